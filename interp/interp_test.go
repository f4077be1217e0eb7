package interp_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"sync"
	"testing"

	"github.com/lockstep-lang/lockstep/interp"
	"github.com/lockstep-lang/lockstep/lang"
	"github.com/lockstep-lang/lockstep/runtime/lts"
	"github.com/lockstep-lang/lockstep/runtime/relation"
)

func run(t *testing.T, options interp.Options, script string) []interp.Result {
	t.Helper()
	results, err := interp.New(options).Run(t.Context(), "test.lks", script)
	if err != nil {
		t.Fatal(err)
	}
	return results
}

func TestCancellingKeepsTheDefinitions(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	in := interp.New(interp.Options{Limits: lts.Limits{Progress: func(string, int) { cancel() }}})
	if _, err := in.Enter(ctx, "typed", "Count(k) = up.Count(k + 1); states Count(0)"); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
	if results, err := in.Enter(t.Context(), "typed", "steps Count(4)"); err != nil || results[0].Steps[0].To != "Count(5)" {
		t.Fatalf("got %v, %v", results, err)
	}
}

func TestInterpretersRunConcurrently(t *testing.T) {
	var group sync.WaitGroup
	for n := range 4 {
		group.Go(func() {
			results, err := interp.New(interp.Options{}).Run(t.Context(), "test.lks", fmt.Sprintf("use tpl; timeout(0, (%d).a.0) ~ (3).a.0;", n))
			if err != nil || (results[0].Answer.Verdict == relation.Holds) != (n == 2) {
				t.Errorf("with %d: %v, %v", n, results, err)
			}
		})
	}
	group.Wait()
}

func TestNothingIsWrittenUnlessAllowed(t *testing.T) {
	_, err := interp.New(interp.Options{}).Run(t.Context(), "test.lks", `export a.0 to "a.aut";`)
	if err == nil || !strings.Contains(err.Error(), "not been allowed") {
		t.Fatalf("got %v", err)
	}
}

func TestTermsThatDeepenEndInUnknown(t *testing.T) {
	const pile = "calculus k extends ccs { op f(P); op g(P); rule f(P) -tau-> f(g(P)); } use k;"
	for script, cause := range map[string]string{
		"use ccs; X = a.(X | b.0); states X;":          "deeper than any definition; the term X keeps growing",
		`use ccs; X = a.(X \ {b})[c/d]; states X;`:     "the term X keeps growing",
		"use ccs; X = a.(X | X); states X | b.0;":      "the term X | b.0 keeps growing",
		pile + "states f(0);":                          "keeps growing",
		"X(k) = a.X(k + 1); states X(0) | (1).$0;":     "the parameters of X keep growing",
		"use ccs; states par i in 1..30: a[i].b[i].0;": "each of the 30 components is finite",
	} {
		results := run(t, interp.Options{Limits: lts.Limits{MaxStates: 30_000}}, script)
		if !strings.Contains(results[0].Unknown, cause) {
			t.Errorf("%s gives %q", script, results[0].Unknown)
		}
	}
}

func TestLargeTextsRun(t *testing.T) {
	var chain strings.Builder
	for i := range 20_000 {
		fmt.Fprintf(&chain, "P%d = P%d;\n", i, i+1)
	}
	for name, test := range map[string]struct {
		script string
		states int
	}{
		"prefixes":            {"states " + strings.Repeat("a.", 20_000) + "0;", 20_001},
		"choice":              {"states sum i in 1..20000: a[i].b[i].0;", 20_002},
		"choice by recursion": {"C(i) = if i == 0 then 0 else a[i].b[i].0 + C(i - 1); states C(20000);", 20_002},
		"names for names":     {chain.String() + "P20000 = a.P0; states P0;", 1},
		"nested operators":    {"states " + strings.Repeat("$(a.0 + ", 3_000) + "0" + strings.Repeat(")", 3_000) + ";", 2},
	} {
		if size := run(t, interp.Options{}, test.script)[0].Size; size == nil || size.States != test.states {
			t.Errorf("%s: got %v, want %d states", name, size, test.states)
		}
	}
}

func TestMistakesThatMultiplyAreToldOnce(t *testing.T) {
	squares := "const c0 = 10;"
	for i := range 60 {
		squares += fmt.Sprintf("const c%d = c%d * c%[2]d;", i+1, i)
	}
	for script, want := range map[string]string{
		"X(n) = if n == 0 then a.0 | X(n) else 0; X(0) ~ X(0);": "unguarded recursion: X(0) -> X(0);",
		squares:                           "more than 1000 digits",
		"Y = b.0 + c.0 + X; X = a.0 + X;": "unguarded recursion: X -> X;",
		"C(i) = a[i].0 + C(if i < 5 then i + 1 else 3); states C(1);":   "unguarded recursion: C(3) -> C(4) -> C(5) -> C(3);",
		"C(i) = a[i].0 + C(if i < 99 then i + 1 else 50); states C(1);": "unguarded recursion: C(50)",
	} {
		_, err := interp.New(interp.Options{}).Run(t.Context(), "test.lks", script)
		if mistakes := lang.Errors(err); len(mistakes) != 1 || !strings.Contains(mistakes[0].Message, want) {
			t.Errorf("%.40s: got %v, want %s", script, err, want)
		}
	}
}

// Each of these laws is false in the extension, which must not inherit it.
func TestAnExtensionDoesNotInheritFalseLaws(t *testing.T) {
	for _, script := range []string{
		`calculus k extends teccs { op two(P, Q); rule two(P, Q) ~> P; rule two(P, Q) ~> Q; } use k;
		 X = two(a.0, b.0); check not X + X ~ X;`,
		`calculus k extends tccs { op lazy(P); rule P -a-> P' => lazy(P) -a-> P'; rule lazy(P) ~> lazy(P); } use k;
		 check not lazy(tau.0) | 0 ~ lazy(tau.0);`,
		`calculus k extends ccs { op idle; rule idle ~> idle; } use k; check not idle + 0 ~ idle;`,
		`calculus k extends ccs { op first(P, Q); rule P -a-> P' => first(P, Q) -a-> P'; law first(P, Q) = Q; } use k;
		 check not first(a.0, b.0) ~ b.0;`,
	} {
		if r := run(t, interp.Options{}, script)[0]; r.Failed() || r.Undecided() {
			t.Errorf("%s: %v", script, r.Answer.Lines())
		}
	}
}

// The law P | 0 = P of tccs is false of a system that can both tick and take a silent step.
func TestLawsLeaveForeignSystemsAlone(t *testing.T) {
	in := interp.New(interp.Options{})
	in.Define("Lazy", &lts.Graph{First: []uint32{0, 2}, Steps: []lts.Step{{Label: lts.Tau}, {Label: lts.Tick}}, Names: make([]string, 2)})
	results, err := in.Run(t.Context(), "test.lks", "use tccs; Lazy | 0 ~ Lazy;")
	if err != nil || results[0].Answer.Verdict != relation.Fails {
		t.Fatalf("got %v, %v", results, err)
	}
}

func TestEachLimitHasASetting(t *testing.T) {
	for _, test := range []struct {
		options       interp.Options
		script, cause string
	}{
		{interp.Options{Syntax: lang.Limits{FileSize: 10}}, "steps a.b.c.0;", "the limit is 10"},
		{interp.Options{Syntax: lang.Limits{Nesting: 2}}, "steps (((0)));", "more than 2"},
		{interp.Options{Syntax: lang.Limits{Digits: 3}}, "steps (1234).0;", "the limit is 3"},
		{interp.Options{MaxWidth: 5}, "steps sum i in 1..6: a[i].0;", "the limit is 5 members"},
		{interp.Options{MaxClocks: 2}, "automaton A { clock x[3]; initial location L; }", "more than 2 clocks"},
		{interp.Options{ImportDepth: 3, Open: func(path string) (io.ReadCloser, error) {
			return io.NopCloser(strings.NewReader(`import "x` + path + `";`)), nil
		}}, `import "a.lks";`, "more than 3 deep"},
	} {
		if _, err := interp.New(test.options).Run(t.Context(), "test.lks", test.script); err == nil || !strings.Contains(err.Error(), test.cause) {
			t.Errorf("%s gives %v", test.script, err)
		}
	}
	small := interp.Options{Limits: lts.Limits{MaxBytes: 1 << 20}}
	if unknown := run(t, small, "X(k) = a.X(k + 1); states X(0);")[0].Unknown; !strings.Contains(unknown, "limit of 1 MB") {
		t.Errorf("a counter gives %q", unknown)
	}
}

func TestIncompleteArgumentsAreErrors(t *testing.T) {
	in, zero := interp.New(interp.Options{}), &lang.Op{Symbol: lang.Nil}
	for name, s := range map[string]lang.Statement{
		"no statement": nil,
		"no body":      &lang.Definition{Name: "P"},
		"no argument":  &lang.Definition{Name: "P", Body: &lang.Op{Symbol: lang.Parallel, Args: []lang.Process{zero, nil}}},
		"no side":      &lang.Ask{Query: &lang.Compare{Left: zero}},
	} {
		if _, err := in.RunTree(t.Context(), s); err == nil || !strings.Contains(err.Error(), "statement 1 is not well formed") {
			t.Errorf("%s: got %v", name, err)
		}
	}
	if _, err := in.Compare(t.Context(), interp.System{}, in.System(nil), relation.Question{}); err == nil || !strings.Contains(err.Error(), "is empty") {
		t.Errorf("no system: got %v", err)
	}
}
