package main

import (
	"context"
	"errors"
	"io"
	"os"
	"os/signal"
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
	in      *interp.Interpreter
	pending string   // the lines of a statement that is not complete
	files   []string // that have been loaded, or tried
	saved   string   // the file of the last save
}

func (a *app) repl(ctx context.Context, paths []string) (err error) {
	s := &session{app: a, in: a.interpreter()}
	if a.input, err = a.openInput(); err != nil {
		return err
	}
	defer a.input.close()
	if a.input.complete = s.complete; a.onTerminal() {
		a.print(`Lockstep. Try "steps $a.(2).b.0", or "help". Tab completes, Ctrl-C stops a query, Ctrl-D leaves.` + "\n")
	}
	for _, path := range paths {
		s.interruptibly(ctx, func(ctx context.Context) error { return s.load(ctx, path) })
	}
	err = s.loop(ctx)
	if a.onTerminal() { // a person has seen each outcome
		a.failed, a.badInput, a.unknown = false, false, false
	}
	return err
}

func (s *session) loop(ctx context.Context) error {
	// A line for the REPL itself, unless it is a statement that starts with such an action.
	directive := regexp.MustCompile(`^\s*:?(help|quit|exit|load|reload|list|save)(?:\s+(.*?))?\s*;?\s*$`)
	for {
		shown := prompt
		if s.pending != "" {
			shown = continuationPrompt
		}
		line, err := s.input.readLine(bold.on(s.stdout, shown))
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
		switch words := directive.FindStringSubmatch(line); {
		case words == nil || s.pending != "" || isStatement(line):
			if s.pending += line + "\n"; lang.Complete(s.pending) {
				s.enter(ctx)
			}
		case words[1] == "quit" || words[1] == "exit":
			return nil
		default:
			s.interruptibly(ctx, func(ctx context.Context) error { return s.direct(ctx, words[1], words[2]) })
		}
	}
}

func isStatement(line string) bool {
	_, err := lang.ParseInput(typedInput, line)
	return err == nil
}

// enter runs the pending lines, numbered as they came.
func (s *session) enter(ctx context.Context) {
	if strings.TrimSpace(s.pending) != "" {
		text := strings.Repeat("\n", s.input.lines-strings.Count(s.pending, "\n")) + strings.TrimSuffix(s.pending, "\n")
		s.interruptibly(ctx, func(ctx context.Context) error {
			_, err := s.in.Enter(ctx, typedInput, text)
			return err
		})
	}
	s.pending = ""
}

// interruptibly does some work that Ctrl-C stops, without ending the program.
func (a *app) interruptibly(ctx context.Context, work func(context.Context) error) {
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt)
	defer stop()
	a.report(work(ctx))
	a.progress.pause()
	a.interrupted = false
}
