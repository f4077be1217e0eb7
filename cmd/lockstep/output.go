package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/lockstep-lang/lockstep/interp"
	"github.com/lockstep-lang/lockstep/lang"
	"github.com/lockstep-lang/lockstep/runtime/relation"
)

// show prints a result, notes what it means for the exit code, and lets the user play it.
func (a *app) show(r interp.Result) {
	a.progress.pause()
	a.failed, a.unknown = a.failed || r.Failed(), a.unknown || r.Undecided()
	if a.page != nil {
		a.page.addResult(r)
	}
	if a.json {
		a.printJSON(jsonResultOf(r))
	} else {
		a.print(resultText(a.stdout, r))
	}
	a.report(a.keepCertificate(r))
	if r.Play != nil {
		a.drive(r.Play, strings.Fields(r.Text)[0])
	}
}

// say shows the output of something that is no statement.
func (a *app) say(command, text string) {
	a.show(interp.Result{Text: command, Lines: strings.Split(strings.TrimSuffix(text, "\n"), "\n")})
}

func (a *app) print(text string) {
	_, err := io.WriteString(a.stdout, text)
	a.checkPrinted(err)
}

func (a *app) printJSON(line any) {
	encoder := json.NewEncoder(a.stdout)
	encoder.SetEscapeHTML(false)
	a.checkPrinted(encoder.Encode(line))
}

// checkPrinted ends the run if its results would be lost.
func (a *app) checkPrinted(err error) {
	if err != nil {
		fmt.Fprintln(a.stderr, "lockstep: cannot write the output:", withoutPath(err))
		os.Exit(exitBadInput)
	}
}

// resultText returns a result for a person to read, in the colours that w takes.
func resultText(w io.Writer, r interp.Result) string {
	heading, body := describe(r)
	var text strings.Builder
	margin := "  "
	switch verdict, query, _ := strings.Cut(heading, ": "); {
	case r.Answer != nil && r.Failed():
		text.WriteString(red.on(w, verdict) + ": " + query + "\n")
	case r.Answer != nil && r.Claim != lang.NoClaim && !r.Undecided():
		text.WriteString(green.on(w, verdict) + ": " + query + "\n")
	case r.Answer != nil:
		text.WriteString(verdictColours[verdict].on(w, verdict) + ": " + query + "\n")
	case r.Pos.Source == nil || r.Pos.Source.Name == typedInput: // the user has just typed the heading
		margin = ""
	default:
		text.WriteString(bold.on(w, heading) + "\n")
	}
	for i, line := range body {
		if i < len(r.Spectrum) {
			line = withVerdictColumn(w, line, r.Spectrum[i].Answer.Verdict.String())
		}
		text.WriteString(strings.TrimRight(margin+line, " ") + "\n")
	}
	return text.String()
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
		text := mistake.Detail()
		if a.page != nil {
			a.page.addMistake(text)
		}
		if mistake.Pos.Source == nil {
			text = "lockstep: " + text
		}
		first, _, _ := strings.Cut(text, "\n")
		fmt.Fprintln(a.stderr, red.on(a.stderr, first)+text[len(first):])
	}
}

func (a *app) warn(warning *lang.Error) {
	a.progress.pause()
	fmt.Fprintln(a.stderr, yellow.on(a.stderr, lang.Errorf(warning.Pos, "note: %s", warning.Message).Error()))
}
