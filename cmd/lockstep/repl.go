package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/chzyer/readline"

	"github.com/lockstep-lang/lockstep/interp"
	"github.com/lockstep-lang/lockstep/lang"
)

// typedInput is the name by which the lines of the REPL are known in messages.
const typedInput = "<input>"

const (
	prompt             = "lockstep> "
	continuationPrompt = "      ... "
)

// A session is the REPL at work.
type session struct {
	*app
	in *interp.Interpreter
	// readLine returns readline.ErrInterrupt for Ctrl-C.
	readLine func(prompt string) (string, error)

	pending   string // the lines of a statement that is not complete
	linesRead int
}

func (a *app) repl(ctx context.Context, paths []string) error {
	s := &session{app: a, in: a.interpreter(), readLine: pipeReader(a.stdin)}
	onTerminal := isTerminal(a.stdin) && isTerminal(a.stdout)
	if onTerminal {
		editor, err := readline.NewEx(&readline.Config{HistoryFile: historyFile(), HistorySearchFold: true, InterruptPrompt: "^C"})
		if err != nil {
			return err
		}
		defer func() { _ = editor.Close() }() // nothing is left to save
		s.readLine = func(prompt string) (string, error) {
			editor.SetPrompt(prompt)
			return editor.Readline()
		}
		fmt.Fprintln(a.stdout, `Lockstep. Try "steps $a.(2).b.0", or "help". Ctrl-C stops a query, Ctrl-D leaves.`)
	}
	for _, path := range paths {
		s.interruptibly(ctx, func(ctx context.Context) ([]interp.Result, error) { return s.in.RunFile(ctx, path) })
	}
	err := s.loop(ctx)
	if onTerminal { // a person has seen each outcome
		a.failed, a.badInput, a.unknown = false, false, false
	}
	return err
}

func pipeReader(r io.Reader) func(string) (string, error) {
	lines := bufio.NewReader(lang.NewDecoder(r))
	return func(string) (string, error) {
		line, err := lines.ReadString('\n')
		if line != "" {
			err = nil
		}
		return strings.TrimRight(line, "\r\n"), err
	}
}

// historyFile returns a file in the user's state folder, or "" if there is none.
func historyFile() string {
	folder := os.Getenv("XDG_STATE_HOME")
	if folder == "" {
		home, err := os.UserHomeDir()
		if err != nil {
			return ""
		}
		folder = filepath.Join(home, ".local", "state")
	}
	if folder = filepath.Join(folder, "lockstep"); os.MkdirAll(folder, 0o700) != nil {
		return ""
	}
	return filepath.Join(folder, "history")
}

// directive matches a line for the REPL itself. An action of the same name would be followed by a dot.
var directive = regexp.MustCompile(`^\s*:?(help|quit|exit)(?:\s+([^;]*?))?\s*;?\s*$`)

func (s *session) loop(ctx context.Context) error {
	for {
		shown := prompt
		if s.pending != "" {
			shown = continuationPrompt
		}
		line, err := s.readLine(shown)
		switch {
		case errors.Is(err, readline.ErrInterrupt):
			s.pending = ""
			continue
		case errors.Is(err, io.EOF):
			s.enter(ctx)
			return nil
		case err != nil:
			return err
		}
		s.linesRead++
		switch words := directive.FindStringSubmatch(line); {
		case words == nil || s.pending != "":
			if s.pending += line + "\n"; lang.Complete(s.pending) {
				s.enter(ctx)
			}
		case words[1] == "help":
			fmt.Fprint(s.stdout, help(words[2]))
		default:
			return nil
		}
	}
}

// enter runs the pending lines, numbered as they came.
func (s *session) enter(ctx context.Context) {
	if strings.TrimSpace(s.pending) != "" {
		text := strings.Repeat("\n", s.linesRead-strings.Count(s.pending, "\n")) + strings.TrimSuffix(s.pending, "\n")
		s.interruptibly(ctx, func(ctx context.Context) ([]interp.Result, error) { return s.in.Enter(ctx, typedInput, text) })
	}
	s.pending = ""
}

// interruptibly does some work that Ctrl-C stops, without ending the session.
func (s *session) interruptibly(ctx context.Context, work func(context.Context) ([]interp.Result, error)) {
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt)
	defer stop()
	_, err := work(ctx)
	s.report(err)
	s.progress.pause()
	s.interrupted = false
}
