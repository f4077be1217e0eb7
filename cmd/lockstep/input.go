package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/chzyer/readline"
	"golang.org/x/text/transform"

	"github.com/lockstep-lang/lockstep/lang"
)

// An input is where the lines of the REPL, and the choices of a simulation or a game, come from.
type input struct {
	editor *readline.Instance // on a terminal
	screen io.Writer          // where to ask for pasted text to be marked
	pipe   *bufio.Reader      // elsewhere
	lines  int                // read so far
	// complete returns the word before the cursor, and what it may become.
	complete func(before string) (word string, candidates []string)
}

func (a *app) onTerminal() bool { return isTerminal(a.stdin) && isTerminal(a.stdout) }

func (a *app) openInput() (*input, error) {
	if !a.onTerminal() {
		return &input{pipe: bufio.NewReader(lang.NewDecoder(a.stdin))}, nil
	}
	in := &input{screen: io.Discard}
	config := &readline.Config{
		HistoryFile: historyFile(), HistoryLimit: 5000, HistorySearchFold: true, InterruptPrompt: "^C", EOFPrompt: "\n", AutoComplete: in,
	}
	if takesEscapes(a.stdout) && runtime.GOOS != "windows" { // there the editor reads keys, and not text
		in.screen, config.Stdin = a.stdout, readline.NewCancelableStdin(transform.NewReader(a.stdin, &pasteFilter{}))
	}
	var err error
	in.editor, err = readline.NewEx(config)
	return in, err
}

func (in *input) close() {
	if in.editor != nil {
		_ = in.editor.Close() // nothing is left to save
	}
}

// readLine returns readline.ErrInterrupt for Ctrl-C, and io.EOF at the end.
func (in *input) readLine(prompt string) (line string, err error) {
	if in.editor != nil {
		in.editor.SetPrompt(prompt)
		fmt.Fprint(in.screen, markPastes)
		line, err = in.editor.Readline()
		fmt.Fprint(in.screen, stopMarkingPastes)
	} else if line, err = in.pipe.ReadString('\n'); line != "" && errors.Is(err, io.EOF) {
		err = nil
	}
	if err == nil {
		in.lines++
	}
	return strings.TrimRight(line, "\r\n"), err
}

// Do completes the word before the cursor, for the editor.
func (in *input) Do(line []rune, cursor int) (endings [][]rune, typed int) {
	if in.complete == nil {
		return nil, 0
	}
	word, candidates := in.complete(string(line[:cursor]))
	for _, candidate := range starting(word, candidates) {
		endings = append(endings, []rune(candidate[len(word):]))
	}
	return endings, len([]rune(word))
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
