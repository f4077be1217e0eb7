package main

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/lockstep-lang/lockstep/interp"
	"github.com/lockstep-lang/lockstep/lang"
	"github.com/lockstep-lang/lockstep/runtime/relation"
)

// show prints a result, and notes what it means for the exit code.
func (a *app) show(r interp.Result) {
	a.progress.pause()
	a.failed, a.unknown = a.failed || r.Failed(), a.unknown || r.Undecided()
	if a.json {
		a.report(writeJSON(a.stdout, r))
		return
	}
	heading, body := describe(r)
	// In the REPL and in a subcommand, the user has just typed the heading of a command.
	if r.Answer == nil && (r.Pos.Source == nil || r.Pos.Source.Name == typedInput) {
		heading = ""
	}
	var text strings.Builder
	margin := ""
	if heading != "" {
		text.WriteString(heading + "\n")
		margin = "  "
	}
	for _, line := range body {
		text.WriteString(strings.TrimRight(margin+line, " ") + "\n")
	}
	if _, err := fmt.Fprint(a.stdout, text.String()); err != nil {
		a.report(err)
	}
}

func describe(r interp.Result) (heading string, body []string) {
	if r.Answer == nil {
		body = r.Lines
		if r.Unknown != "" {
			body = append(body, "unknown: "+r.Unknown)
		}
		if r.Failure != "" {
			body = append([]string{"FAILED" + where(r) + ": " + r.Failure}, body...)
		}
		return r.Text, body
	}
	verdict := r.Answer.Verdict.String()
	switch {
	case r.Failed():
		verdict += ", but the check" + where(r) + " claims otherwise"
	case r.Claim == lang.ClaimFails && r.Answer.Verdict == relation.Fails:
		verdict += ", as claimed"
	}
	return verdict + ": " + r.Text, r.Answer.Lines()
}

func where(r interp.Result) string {
	if r.Pos.Source == nil || r.Pos.Source.Name == typedInput {
		return ""
	}
	return fmt.Sprintf(" at %s:%d", r.Pos.Source.Name, r.Pos.Line)
}

// report prints the mistakes of an error, if there is one.
func (a *app) report(err error) {
	if err == nil {
		return
	}
	a.progress.pause()
	if errors.Is(err, context.Canceled) {
		a.interrupted = true
		fmt.Fprintln(a.stderr, "interrupted")
		return
	}
	a.badInput = true
	for _, mistake := range lang.Errors(err) {
		if mistake.Pos.Source == nil {
			fmt.Fprint(a.stderr, "lockstep: ")
		}
		fmt.Fprintln(a.stderr, mistake.Detail())
	}
}

func (a *app) warn(warning *lang.Error) {
	a.progress.pause()
	fmt.Fprintln(a.stderr, lang.Errorf(warning.Pos, "note: %s", warning.Message))
}
