// Lockstep runs timed processes from their rules and compares them. See "lockstep --help".
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"slices"

	"github.com/spf13/pflag"

	"github.com/lockstep-lang/lockstep/interp"
)

// The exit codes.
const (
	exitOK          = 0
	exitFailed      = 1
	exitBadInput    = 2
	exitUnknown     = 3
	exitInterrupted = 130
)

// An app is one run of the command.
type app struct {
	flags
	stdin          io.Reader
	stdout, stderr io.Writer
	progress       *progress
	input          *input          // in the REPL
	page           *page           // with --report
	certified      map[string]bool // the names that --certificates has used

	failed, badInput, unknown, interrupted bool
}

func main() {
	useHugePages()
	os.Exit(execute(os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

func execute(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	if len(args) > 0 && args[0] == completeVerb {
		for _, candidate := range completeCommandLine(args[1:]) {
			fmt.Fprintln(stdout, candidate)
		}
		return exitOK
	}
	a := &app{stdin: stdin, stdout: stdout, stderr: stderr}
	command, operands, err := a.parse(args)
	switch {
	case errors.Is(err, pflag.ErrHelp):
		fmt.Fprint(stdout, a.usage(command))
		return exitOK
	case err != nil:
		fmt.Fprintf(stderr, "lockstep: %v\nsee \"%s --help\"\n", err, command.invocation())
		return exitBadInput
	case a.version:
		fmt.Fprintln(stdout, "lockstep", version())
		return exitOK
	}
	a.progress = newProgress(stderr, a.stats)
	defer a.progress.finish()
	ctx := context.Background()
	if command.name != "" { // the REPL goes on after Ctrl-C, and so handles it itself
		var stop context.CancelFunc
		ctx, stop = signal.NotifyContext(ctx, os.Interrupt)
		defer stop()
		context.AfterFunc(ctx, stop) // a second Ctrl-C ends the process at once
	}
	a.report(command.run(a, ctx, operands))
	return a.exitCode()
}

func (a *app) exitCode() int {
	switch {
	case a.interrupted:
		return exitInterrupted
	case a.badInput:
		return exitBadInput
	case a.failed:
		return exitFailed
	case a.unknown:
		return exitUnknown
	}
	return exitOK
}

func (a *app) interpreter() *interp.Interpreter {
	options := a.options
	options.Open, options.Certificates = a.open, a.certificate != "" || a.certificates != ""
	options.Write = func(path string, content func(io.Writer) error) error {
		a.progress.update("writing", 0)
		return writeWhole(path, content)
	}
	options.Limits.Progress = a.progress.update
	options.OnResult, options.OnWarning = a.show, a.warn
	return interp.New(options)
}

// standardInput is the name by which "-" is known in messages.
const standardInput = "<stdin>"

func fileOrInput(operand string) string {
	if operand == "-" {
		return standardInput
	}
	return operand
}

func (a *app) open(path string) (io.ReadCloser, error) {
	a.progress.update("reading", 0)
	if path == standardInput {
		return io.NopCloser(a.stdin), nil
	}
	return os.Open(path)
}

func version() string {
	info, ok := debug.ReadBuildInfo()
	if !ok {
		return "(unknown version)"
	}
	if i := slices.IndexFunc(info.Settings, func(s debug.BuildSetting) bool { return s.Key == "vcs.revision" }); i >= 0 && info.Main.Version == "(devel)" {
		return fmt.Sprintf("(devel) %.12s", info.Settings[i].Value)
	}
	return info.Main.Version
}
