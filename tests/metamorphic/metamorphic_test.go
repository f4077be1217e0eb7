// Package metamorphic asks the same questions about random systems that are written in different ways,
// and expects the same verdicts. That needs no second implementation, and covers the whole path from
// text to verdict. A long run, with other seeds:
//
//	go test ./tests/metamorphic -v -timeout 0 -first 1000 -times 50
package metamorphic

import (
	"bytes"
	"flag"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/lockstep-lang/lockstep/interp"
	"github.com/lockstep-lang/lockstep/runtime/lts"
	"github.com/lockstep-lang/lockstep/runtime/relation"
)

var (
	first = flag.Uint64("first", 0, "the first seed")
	times = flag.Uint64("times", 1, "how many times as many pairs to try")
)

// A family is a kind of random system.
type family struct {
	name, setting string
	draw          func(pen) string
	seeds         uint64
	large         bool // enough for the parallel explorer
}

func (f family) dense() bool { return strings.Contains(f.setting, "dense") }

func (f family) hasAutomata() bool {
	return strings.HasSuffix(f.name, "automata") || strings.HasSuffix(f.name, "networks")
}

func families() []family {
	all := []family{
		{name: "dense teccs", setting: "time dense;", draw: processes("teccs", 2, 0), seeds: 1},
		{name: "dense tccs", setting: "time dense;", draw: processes("tccs", 2, 0), seeds: 1},
		{name: "dense automata", setting: "time dense;", draw: automata(1), seeds: 3},
		{name: "dense networks", setting: "time dense;", draw: automata(2), seeds: 1},
		{name: "discrete automata", setting: "time discrete;", draw: automata(1), seeds: 3},
		{name: "discrete networks", setting: "time discrete;", draw: automata(2), seeds: 2},
		{name: "graphs", draw: graphs(8), seeds: 6},
		{name: "large graphs", draw: graphs(5000), seeds: 1, large: true},
	}
	calculi := []string{"ccs", "teccs", "tccs", "tpl", "atp"}
	for _, calculus := range calculi {
		all = append(all, family{name: calculus, draw: processes(calculus, 3, 0), seeds: 2})
	}
	anyCalculus := func(p pen) string { return processes(pick(p.Rand, calculi...), 2, 7)(p) }
	return append(all, family{name: "large processes", draw: anyCalculus, seeds: 1, large: true})
}

func TestVerdictsDoNotDependOnHowSystemsAreWritten(t *testing.T) {
	for _, f := range families() {
		t.Run(f.name, func(t *testing.T) {
			t.Parallel()
			var total tally
			for seed := *first; seed < *first+f.seeds**times && !t.Failed(); seed++ {
				newTrial(t, f, seed, &total).run()
			}
			t.Logf("%s: %+v", f.name, total)
			if total.holds == 0 || total.fails == 0 || total.unknown > total.holds+total.fails {
				t.Error("too few verdicts of some kind were compared")
			}
		})
	}
}

// A tally counts the pairs of systems, and the comparisons of verdicts by their outcome.
type tally struct{ pairs, holds, fails, unknown, implications int }

// A trial is all that is asked about one pair of systems, A and B.
type trial struct {
	*testing.T
	family
	*tally
	seed      uint64
	chance    *rand.Rand
	questions []relation.Question
	files     map[string]string
}

func newTrial(t *testing.T, f family, seed uint64, total *tally) *trial {
	tr := &trial{T: t, family: f, tally: total, seed: seed, chance: rand.New(rand.NewPCG(seed, uint64(len(f.name))<<8)), files: map[string]string{}}
	relations := relation.All()
	more := []string{"weak actiononly", "branching actiononly", "timeonly simulation", "weak actiononly traces"}
	if !f.dense() {
		more = append(more, "modulo(0,2)", "modulo(1,2)", "weak modulo(1,2)", "modulo(2,1) language", "weak modulo(0,2) language")
	}
	for _, name := range more {
		r, err := relation.Parse(name)
		if err != nil {
			t.Fatal(err)
		}
		relations = append(relations, r)
	}
	for _, r := range relations {
		if r != (relation.Relation{}) && (f.large && tr.chance.IntN(5) > 0 || f.dense() && tr.chance.IntN(2) > 0) {
			continue // these are slow, so each pair gets some of the relations
		}
		tr.questions = append(tr.questions, relation.Question{Relation: r})
		if r.Match != relation.Bisimulation {
			tr.questions = append(tr.questions, relation.Question{Relation: r, Preorder: true})
		}
	}
	return tr
}

func (tr *trial) run() {
	original := tr.ask(plain(), "")
	tr.pairs++
	tr.expectImplications(original)
	tr.expectSame("renaming", original, tr.ask(renamed(tr.chance), ""))
	tr.expectSame("reordering", original, tr.ask(reordered(tr.chance), ""))
	tr.expectSymmetry(original)
	if tr.dense() {
		tr.expectSame("scaling", original, tr.ask(scaled(tr.chance), ""))
	} else {
		tr.expectSameAfterReducing(original)
	}
	if tr.hasAutomata() {
		tr.execute(original.script + `export A to "C.tck";`)
		tr.expectSame("exporting", original, tr.ask(plain(), "import \"C.tck\" as C;\n"))
	}
	if !tr.large && !tr.dense() {
		tr.expectSameInSpectrum(original)
	}
}

func (tr *trial) pen(s style, stream uint64) pen {
	return pen{style: s, Rand: rand.New(rand.NewPCG(tr.seed, stream))}
}

// definitions defines A and B in a style.
func (tr *trial) definitions(s style) string {
	left, right := tr.pen(s, 1), tr.pen(s, 1)
	left.side, right.side, right.flaws = "A", "B", rand.New(rand.NewPCG(tr.seed, 2))
	script := tr.setting + "\n"
	for _, p := range []pen{left, right} {
		text := tr.draw(p)
		if strings.HasPrefix(text, "des") {
			tr.files[p.side+".aut"], text = text, fmt.Sprintf(`import "%s.aut" as %[1]s;`, p.side)
		}
		script += text + "\n"
	}
	return script
}

func (tr *trial) interpreter() *interp.Interpreter {
	// The limits only leave out the hard cases.
	limits, timeout := lts.Limits{MaxStates: 3_000}, time.Second/4
	if tr.large {
		limits.MaxStates, timeout = 100_000, 2*time.Second
	}
	return interp.New(interp.Options{
		Limits: limits, Timeout: timeout,
		Open: func(path string) (io.ReadCloser, error) {
			if text, found := tr.files[path]; found {
				return io.NopCloser(strings.NewReader(text)), nil
			}
			return nil, os.ErrNotExist
		},
		Write: func(path string, content func(io.Writer) error) error {
			var text bytes.Buffer
			err := content(&text)
			tr.files[path] = text.String()
			return err
		},
	})
}

func (tr *trial) execute(script string) []interp.Result {
	results, err := tr.interpreter().Run(tr.Context(), "trial.lks", script)
	if err != nil {
		tr.Fatalf("seed %d: %v\n%s", tr.seed, err, script)
	}
	return results
}

// An inquiry is a script, and its results: one for each question, and then one for each formula.
type inquiry struct {
	script  string
	results []interp.Result
}

const formulas = 6

// ask puts all the questions about A and B, and checks the formulas on A. A stand-in defines a C that
// takes the place of A.
func (tr *trial) ask(s style, standIn string) inquiry {
	script, left := tr.definitions(s)+standIn, "A"
	if standIn != "" {
		left = "C"
	}
	queries := tr.comparisons(left, "B")
	for p, i := tr.pen(s, 3), 0; i < formulas; i++ {
		queries += left + " |= " + p.formula(4, 0) + ";\n"
	}
	return inquiry{script, tr.execute(script + queries)}
}

func (tr *trial) comparisons(left, right string) (queries string) {
	for _, q := range tr.questions {
		queries += fmt.Sprintf("%s %s %s under %v;\n", left, map[bool]string{false: "~", true: "<="}[q.Preorder], right, q.Relation)
	}
	return queries
}
