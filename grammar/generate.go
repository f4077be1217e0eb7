//go:build ignore

// Generate runs ANTLR on Lockstep.g4, and tidies its output so that go vet accepts it.
package main

import (
	"bytes"
	"fmt"
	"go/format"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
)

const (
	generator = "antlr4ng-cli@2.0.0"
	target    = "../lang/internal/parser"
)

// ANTLR ends each rule with a jump that is never reached, in case its label has no other use.
// The jump does that as well just before the label.
var unreachable = regexp.MustCompile(`(?s)\n(errorExit:.*?)\s*goto errorExit // Trick[^\n]*`)

func main() {
	if err := generate(); err != nil {
		log.Fatal(err)
	}
}

func generate() error {
	scratch, err := os.MkdirTemp("", "grammar")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)

	antlr := exec.Command("npx", "--yes", generator, "-Dlanguage=Go", "-Werror", "-encoding", "UTF-8",
		"-no-listener", "-no-visitor", "-package", "parser", "-o", scratch, "Lockstep.g4")
	antlr.Stdout, antlr.Stderr = os.Stdout, os.Stderr
	if err := antlr.Run(); err != nil {
		return fmt.Errorf("running %s, which needs Node and Java: %w", generator, err)
	}
	for _, name := range []string{"lockstep_parser.go", "lockstep_lexer.go"} {
		code, err := os.ReadFile(filepath.Join(scratch, name))
		if err != nil {
			return err
		}
		if bytes.Contains(code, []byte("AdaptivePredict")) {
			return fmt.Errorf("a decision in Lockstep.g4 needs more than one token of look-ahead")
		}
		code = unreachable.ReplaceAll(code, []byte("\ngoto errorExit\n$1"))
		if code, err = format.Source(code); err != nil {
			return err
		}
		if err := os.WriteFile(filepath.Join(target, name), code, 0o644); err != nil {
			return err
		}
	}
	return nil
}
