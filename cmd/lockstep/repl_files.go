package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/lockstep-lang/lockstep/lang"
)

// direct carries out one of the REPL's own commands.
func (s *session) direct(ctx context.Context, verb, operand string) error {
	switch path := pathOf(operand); {
	case verb == "help":
		s.say(verb, help(operand))
	case verb == "load" && path != "":
		return s.load(ctx, path)
	case verb == "save" && cmp.Or(path, s.saved) != "":
		return s.save(ctx, cmp.Or(path, s.saved))
	case verb == "load" || verb == "save":
		return fmt.Errorf("%s needs a file, as in: %[1]s work.lks", verb)
	case operand != "":
		return fmt.Errorf(`%s takes nothing after it; see "help %[1]s"`, verb)
	case verb == "list":
		script, err := s.in.Script(ctx, typedInput)
		if err != nil {
			return err
		}
		s.say(verb, cmp.Or(script, "nothing is defined\n"))
	case len(s.files) == 0:
		return errors.New("no file has been loaded yet")
	default:
		for _, path := range slices.Clone(s.files) {
			err := s.load(ctx, path)
			if errors.Is(err, context.Canceled) {
				return err
			}
			s.report(err)
		}
	}
	return nil
}

// pathOf reads a file's name, with or without quotes, as a shell would.
func pathOf(operand string) string {
	if unquoted, err := strconv.Unquote(operand); err == nil {
		operand = unquoted
	}
	if rest, inHome := strings.CutPrefix(operand, "~/"); inHome {
		if home, err := os.UserHomeDir(); err == nil {
			return filepath.Join(home, rest)
		}
	}
	return operand
}

// load runs a file. What was typed exists nowhere else, so it is shown if the file replaces it.
func (s *session) load(ctx context.Context, path string) error {
	if path = filepath.Clean(path); exists(path) {
		s.files = append(slices.DeleteFunc(s.files, func(known string) bool { return known == path }), path)
	}
	type name struct{ kind, name string }
	typed := map[name]lang.Statement{}
	for _, d := range s.in.Definitions() {
		if d.Statement != nil && cmp.Or(d.Statement.Position().Source, &lang.Source{}).Name == typedInput {
			typed[name{d.Kind, d.Name}] = d.Statement
		}
	}
	_, err := s.in.RunFile(ctx, path)
	for _, d := range s.in.Definitions() {
		if was := typed[name{d.Kind, d.Name}]; was != nil && (d.Statement == nil || lang.Print(was) != lang.Print(d.Statement)) {
			s.warn(&lang.Error{Message: fmt.Sprintf("%s replaces %s, which you had typed as: %s", path, d.Name, lang.Print(was))})
		}
	}
	if err == nil && s.onTerminal() {
		s.say("load", "loaded "+path)
	}
	return err
}

func (s *session) save(ctx context.Context, path string) error {
	if filepath.Ext(path) == "" {
		path += ".lks"
	}
	if !endsIn(path, ".lks") {
		return fmt.Errorf("a session is saved as a script, whose name ends in .lks, not %s", path)
	}
	script, err := s.in.Script(ctx, path)
	if err != nil {
		return err
	}
	written := "saved to " + path
	// A file written by hand has comments and queries, which a saved session has not.
	if old, err := os.ReadFile(path); err == nil && path != s.saved && string(old) != script {
		backup := path + ".bak"
		for n := 2; exists(backup); n++ {
			backup = fmt.Sprintf("%s.bak%d", path, n)
		}
		if err := writeText(backup, string(old)); err != nil {
			return err
		}
		written += "; what was there is now " + backup
	}
	if err := writeText(path, script); err != nil {
		return err
	}
	s.saved = path
	s.say("save", written)
	return nil
}
