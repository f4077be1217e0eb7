package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/pflag"

	"github.com/lockstep-lang/lockstep/interp"
	"github.com/lockstep-lang/lockstep/lang"
	"github.com/lockstep-lang/lockstep/runtime/exact"
	"github.com/lockstep-lang/lockstep/runtime/lts"
	"github.com/lockstep-lang/lockstep/runtime/relation"
)

// A command is a subcommand or, without a name, the REPL.
type command struct {
	name, operands       string
	summary, description string
	examples             []string
	least, most          int // operands; most is 0 if there is no limit
	flags                func(*flags, *pflag.FlagSet)
	run                  func(*app, context.Context, []string) error
}

func (c *command) invocation() string { return strings.TrimSpace("lockstep " + c.name) }

const aboutSystems = `A system is FILE:Name, or a FILE that holds only one. Files end in .lks, .caal, .ccs, .tccs,
.aut or .tck. A process keeps the calculus and the time domain in force where it is defined.`

func commands() []*command {
	under := func(f *flags, set *pflag.FlagSet) {
		set.StringVar(&f.under, "under", "timed", "the relation `R`, such as weak-timed")
	}
	time := func(f *flags, set *pflag.FlagSet) {
		set.StringVar(&f.time, "time", "", "run in the time `DOMAIN` discrete, dense or trivial, whatever the files say")
	}
	return []*command{{
		operands: "[FILE...]", summary: "the REPL, after loading the files", run: (*app).repl,
		examples: []string{"lockstep", "lockstep run examples/protocol.lks", "lockstep compare --help"},
	}, {
		name: "run", operands: "FILE...", summary: "run scripts; - is standard input", least: 1, run: (*app).runScripts,
		description: "Runs each script by itself, or answers the properties stored in a .caal file. - is standard input.",
		examples:    []string{"lockstep run examples/fischer.lks", "lockstep run examples/protocol.lks --report protocol.html", "echo 'check (1).(2).a.0 ~ (3).a.0;' | lockstep run -"},
		flags: func(f *flags, set *pflag.FlagSet) {
			set.StringVar(&f.output, "report", "", "also write the results, with pictures, as one HTML page to `OUT`")
			set.StringVar(&f.certificates, "certificates", "", "write a certificate for each answer that has one into the folder `DIR`")
		},
	}, {
		name: "compare", operands: "A B [--under R]", summary: "decide whether two systems are related", least: 2, most: 2, run: (*app).compare,
		description: "Decides whether two systems are related, and shows how they differ if not.\n\n" + aboutSystems,
		examples:    []string{"lockstep compare examples/protocol.lks:Protocol examples/protocol.lks:Service --under weak-untimed", "lockstep compare a.aut b.aut --preorder --under weak-traces", "lockstep compare examples/protocol.lks:Hasty examples/protocol.lks:Service --under weak-untimed -o why.svg"},
		flags: func(f *flags, set *pflag.FlagSet) {
			under(f, set)
			set.BoolVar(&f.preorder, "preorder", false, "ask A <= B, for a simulation, traces or a language")
			set.StringVarP(&f.output, "output", "o", "", "draw both, with their difference marked, to the file `OUT`, ending in .svg")
			set.StringVar(&f.certificate, "certificate", "", "write a certificate of the answer to `FILE`")
			time(f, set)
		},
	}, {
		name: "explore", operands: "A [-o OUT]", summary: "count the states, or write the graph", least: 1, most: 1, run: (*app).explore,
		description: "Counts the states and transitions of a system and, with -o, writes its graph.\n\n" + aboutSystems,
		examples:    []string{"lockstep explore examples/fischer.lks:Safe", "lockstep explore examples/protocol.lks:Protocol -o protocol.svg"},
		flags: func(f *flags, set *pflag.FlagSet) {
			set.StringVarP(&f.output, "output", "o", "", "write to the file `OUT`, ending in .aut, .dot or .svg")
			time(f, set)
		},
	}, {
		name: "reduce", operands: "A [--under R] [-o OUT]", summary: "the same for the quotient under R", least: 1, most: 1, run: (*app).reduce,
		description: "Finds the smallest equivalent of a system and, with -o, writes it.\n\n" + aboutSystems,
		examples:    []string{"lockstep reduce big.aut --under branching -o small.aut"},
		flags: func(f *flags, set *pflag.FlagSet) {
			under(f, set)
			set.StringVarP(&f.output, "output", "o", "", "write to the file `OUT`, ending in .aut, .dot or .svg")
			time(f, set)
		},
	}, verifyCommand(), {
		name: "fmt", operands: "[-w] FILE...", summary: "print scripts in the one style", least: 1, run: (*app).formatScripts,
		description: "Evens out the spacing and indentation of scripts. Comments and meaning stay. - is standard input.",
		examples:    []string{"lockstep fmt -w model.lks", "lockstep fmt --check examples/*.lks"},
		flags: func(f *flags, set *pflag.FlagSet) {
			set.BoolVarP(&f.write, "write", "w", false, "rewrite the files instead of printing them")
			set.BoolVar(&f.checkOnly, "check", false, "only list the files that would change, and exit with 1 if there are any")
		},
	}, {
		name: "completion", operands: "SHELL", summary: "print completion for bash, zsh or fish", least: 1, most: 1, run: (*app).printCompletion,
		description: "Prints a script that completes commands, flags, relations, files and FILE:Name.\nPut the line for your shell into its start-up file.",
		examples:    []string{`eval "$(lockstep completion bash)"`, `eval "$(lockstep completion zsh)"`, "lockstep completion fish | source"},
	}}
}

func (a *app) runScripts(ctx context.Context, paths []string) error {
	if a.output != "" {
		if !endsIn(a.output, ".html") && !endsIn(a.output, ".htm") { // "--report a.lks b.lks" must not cost a script
			return fmt.Errorf("--report writes a page, whose name ends in .html, not %s", a.output)
		}
		a.page, a.options.Pictures = &page{}, true
	}
	for _, path := range paths {
		_, err := a.interpreter().RunFile(ctx, fileOrInput(path))
		if a.report(err); a.interrupted {
			return nil
		}
	}
	if a.page == nil {
		return nil
	}
	return writeText(a.output, a.page.html(strings.Join(paths, ", ")))
}

// splitOperand splits FILE:Name. A file whose own name has a colon in it is taken whole.
func splitOperand(operand string) (path, name string) {
	colon := strings.LastIndexByte(operand, ':')
	if exists(operand) || colon < 0 || strings.ContainsAny(operand[colon:], `/\`) && !exists(operand[:colon]) {
		return operand, ""
	}
	return operand[:colon], operand[colon+1:]
}

func endsIn(path, ending string) bool { return strings.EqualFold(filepath.Ext(path), ending) }

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// load reads the systems of a command. The time limit covers their files too.
func (a *app) load(ctx context.Context, in *interp.Interpreter, operands []string) ([]interp.System, error) {
	if a.options.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, a.options.Timeout)
		defer cancel()
	}
	domain, known := map[string]exact.Domain{"discrete": exact.Discrete, "dense": exact.Dense, "trivial": exact.Trivial}[a.time]
	if a.time != "" && !known {
		return nil, fmt.Errorf("--time is discrete, dense or trivial, not %s", a.time)
	}
	var systems []interp.System
	for _, operand := range operands {
		path, name := splitOperand(operand)
		s, err := in.Load(ctx, fileOrInput(path), name)
		if err != nil {
			return nil, err
		}
		if known {
			s = s.In(domain)
		}
		systems = append(systems, s)
	}
	return systems, nil
}

// onSystems loads the operands and asks something of them. A limit reached on the way is shown as
// the result that stopped would have been.
func (a *app) onSystems(ctx context.Context, operands []string, stopped interp.Result, ask func(*interp.Interpreter, []interp.System) error) error {
	in := a.interpreter()
	systems, err := a.load(ctx, in, operands)
	cause := "the time limit was reached while reading"
	if limit := (*lts.LimitError)(nil); errors.As(err, &limit) {
		cause = limit.Cause
	} else if !errors.Is(err, context.DeadlineExceeded) {
		if err == nil {
			err = ask(in, systems)
		}
		return err
	}
	if stopped.Answer != nil {
		stopped.Answer.Reason = cause
	} else {
		stopped.Unknown = cause
	}
	a.show(stopped)
	return nil
}

func (a *app) compare(ctx context.Context, operands []string) error {
	under, err := relation.Parse(a.under)
	if err != nil {
		return fmt.Errorf("--under: %w", err)
	}
	if a.options.Pictures = a.output != ""; a.options.Pictures && !endsIn(a.output, ".svg") {
		return fmt.Errorf("compare draws to a file whose name ends in .svg, not %s", a.output)
	}
	stopped := interp.Result{Text: "compare " + strings.Join(operands, " "), Answer: &interp.Answer{}}
	return a.onSystems(ctx, operands, stopped, func(in *interp.Interpreter, systems []interp.System) error {
		result, err := in.Compare(ctx, systems[0], systems[1], relation.Question{Relation: under, Preorder: a.preorder})
		a.failed = err == nil && result.Answer.Verdict == relation.Fails
		switch {
		case result.Picture == nil:
			return err
		case result.Picture.SVG == "":
			a.warn(&lang.Error{Message: a.output + " is not written: " + result.Picture.Missing})
			return nil
		}
		return writeText(a.output, result.Picture.SVG)
	})
}

func (a *app) explore(ctx context.Context, operands []string) error {
	return a.onSystems(ctx, operands, interp.Result{Text: "explore " + operands[0]}, func(in *interp.Interpreter, systems []interp.System) error {
		_, err := in.Explore(ctx, systems[0], a.output)
		return err
	})
}

func (a *app) reduce(ctx context.Context, operands []string) error {
	under, err := relation.Parse(a.under)
	if err != nil {
		return fmt.Errorf("--under: %w", err)
	}
	return a.onSystems(ctx, operands, interp.Result{Text: "reduce " + operands[0]}, func(in *interp.Interpreter, systems []interp.System) error {
		_, err := in.Reduce(ctx, systems[0], under, a.output)
		return err
	})
}
