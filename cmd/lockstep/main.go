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
	"syscall"
	"time"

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
	a := &app{stdin: os.Stdin, stdout: os.Stdout, stderr: os.Stderr}
	os.Exit(a.execute(os.Args[1:]))
}

func (a *app) execute(args []string) int {
	if len(args) > 0 && args[0] == completeVerb {
		for _, candidate := range completeCommandLine(args[1:]) {
			a.print(candidate + "\n")
		}
		return exitOK
	}
	command, operands, err := a.parse(args)
	switch {
	case errors.Is(err, pflag.ErrHelp):
		a.print(command.usage())
		return exitOK
	case err != nil:
		fmt.Fprintf(a.stderr, "lockstep: %v\nsee \"%s --help\"\n", err, command.invocation())
		return exitBadInput
	case a.version:
		a.print("lockstep " + version() + "\n")
		return exitOK
	}
	a.progress = newProgress(a.stderr, a.stats)
	defer a.progress.finish()
	ctx := context.Background()
	if command.name != "" { // the REPL goes on after Ctrl-C, and so handles it itself
		ctx = a.untilSignal(ctx)
	}
	a.report(command.run(a, ctx, operands))
	return a.exitCode()
}

// untilSignal returns a context that Ctrl-C or SIGTERM cancels, so that the work can remove a file
// that it has half written. What cannot notice that, such as a read from a pipe, is ended soon after.
func (a *app) untilSignal(ctx context.Context) context.Context {
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, func() {
		stop() // a second signal ends the process at once
		time.Sleep(time.Second / 2)
		fmt.Fprintln(a.stderr, "interrupted")
		os.Exit(exitInterrupted)
	})
	return ctx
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
