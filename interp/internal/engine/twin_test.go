package engine_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/lockstep-lang/lockstep/lang"
	"github.com/lockstep-lang/lockstep/runtime/discrete"
	"github.com/lockstep-lang/lockstep/runtime/lts"
	"github.com/lockstep-lang/lockstep/runtime/relation"
)

// shapes numbers the trees that systems unfold to, so that two states get one number exactly when
// they are bisimilar up to some depth.
type shapes map[string]int

func (all shapes) of(system lts.System, depth int, between func()) (int, error) {
	type key struct {
		state lts.State
		depth int
	}
	known := map[key]int{}
	var shape func(lts.State, int) (int, error)
	shape = func(state lts.State, depth int) (int, error) {
		if n, ok := known[key{state, depth}]; ok || depth == 0 {
			return n, nil
		}
		between()
		steps, err := system.AppendSteps(nil, state)
		var branches []string
		for i := 0; i < len(steps) && err == nil; i++ {
			name := "~"
			if steps[i].Label != lts.Tick {
				name = system.ActionName(steps[i].Label)
			}
			var below int
			below, err = shape(steps[i].To, depth-1)
			branches = append(branches, fmt.Sprint(name, ":", below))
		}
		slices.Sort(branches)
		text := strings.Join(slices.Compact(branches), " ")
		if all[text] == 0 {
			all[text] = len(all) + 1
		}
		known[key{state, depth}] = all[text]
		return all[text], err
	}
	return shape(system.Initial(), depth)
}

func TestEngineAgreesWithItsTwin(t *testing.T) {
	for _, d := range discreteDialects {
		t.Run(d.name, func(t *testing.T) {
			b, all, compared := newBench(t, d, true), shapes{}, 0
			const cases = 250
			for range cases {
				b.redefine()
				term, twin, e := b.read(b.pick("X", "X", "X | Y")), b.twin(), b.engine()
				want, err := all.of(twin.System(must(twin.Close(term, nil))(b)), 4, func() {})
				if err != nil {
					continue // look-ahead can meet unguarded recursion late
				}
				forgetful := func() {
					if b.IntN(4) == 0 {
						e.Forget()
					}
				}
				if got := must(all.of(e.System(must(e.Load(term, nil))(b)), 4, forgetful))(b); got != want {
					t.Fatalf("%s: the engine and its twin differ on %v", b.script, term)
				}
				compared++
			}
			if compared < cases*9/10 || len(all) < cases/2 {
				t.Errorf("only %d cases were compared, with %d shapes", compared, len(all))
			}
		})
	}
}

func TestMergedRulesDeriveWhatTheWrittenOnesDo(t *testing.T) {
	for _, d := range discreteDialects {
		t.Run(d.name, func(t *testing.T) {
			b, all := newBench(t, d, false), shapes{}
			for range 150 {
				b.script = b.term(4, false)
				var got [2]int
				for i, literal := range []bool{false, true} {
					twin := b.twin()
					twin.Literal = literal
					got[i] = must(all.of(twin.System(must(twin.Close(b.read(b.script), nil))(b)), 4, func() {}))(b)
				}
				if got[0] != got[1] {
					t.Fatalf("merging the rules changes %s", b.script)
				}
			}
		})
	}
}

func TestVectorsAgreeWithSteps(t *testing.T) {
	for _, d := range discreteDialects[:len(discreteDialects)-1] {
		t.Run(d.name, func(t *testing.T) {
			b, compared := newBench(t, d, false), 0
			var static []string
			for _, form := range []string{"P | P", "P | P", `P \ {a}`, "P[a/b, tau/c]", "prio(P)", "urgent[b](P)", "P & P"} {
				if slices.Contains(d.forms, form) {
					static = append(static, form)
				}
			}
			for range 100 {
				b.script = "P | P"
				for range 3 {
					b.script = strings.Replace(b.script, "P", "("+b.pick(static...)+")", 1)
				}
				b.script = fmt.Sprintf(b.pick("%s", "%s", "a.(%s)", "b.a.0 + tau.c.(%s)"), b.script)
				for strings.Contains(b.script, "P") {
					b.script = strings.Replace(b.script, "P", "("+b.term(2, false)+")", 1)
				}
				e := b.engine()
				start := must(e.Load(b.read(b.script), nil))(b)
				vectors := must(e.ExploreAsVectors(t.Context(), start, lts.Limits{}))(b)
				if vectors == nil {
					continue
				}
				steps := must(lts.Walk(t.Context(), e.System(start), lts.Limits{}))(b)
				if answer := must(discrete.Compare(t.Context(), vectors, steps, relation.Question{}, lts.Limits{}))(b); answer.Verdict != relation.Holds {
					t.Fatalf("%s: %+v", b.script, answer.Difference)
				}
				terms := map[string]bool{}
				for state := range lts.State(steps.States()) {
					terms[steps.Describe(state)] = true
				}
				for state := range lts.State(vectors.States()) {
					if !terms[vectors.Describe(state)] {
						t.Fatalf("%s: state %d is said to be %s", b.script, state, vectors.Describe(state))
					}
					if from := vectors.From(state); slices.ContainsFunc(from, func(s lts.Step) bool { return slices.Contains(from[slices.Index(from, s)+1:], s) }) {
						t.Fatalf("%s: state %d repeats a step", b.script, state)
					}
				}
				compared++
			}
			if compared < 50 {
				t.Errorf("only %d terms had a network", compared)
			}
		})
	}
}

func TestExploringDoesNotDependOnTheWorkers(t *testing.T) {
	b := newBench(t, dialect{header: `use ccs;
		Cycler(i) = go[i].Started(i);
		Started(i) = a[i].(b[i].'go[(i + 1) % 10].Cycler(i) + 'go[(i + 1) % 10].b[i].Cycler(i));
		Idle(i) = never.Idle((i + 1) % 1000);`}, false)
	// The idle components make a state longer than one word.
	term := must(lang.ParseProcess("", `((par i in 1..5: Idle(i)) | Started(0) | par i in 1..9: Cycler(i)) \ {go, never}`))(b)
	var graphs []*lts.Graph
	for _, workers := range []int{1, 2, 7} {
		e := b.engine()
		read, vars, err := b.world().Reader(b.module).Term(term)
		start := must(e.Load(must(read, err)(b), vars))(b)
		graph := must(lts.Explore(t.Context(), e.System(start), lts.Limits{Workers: workers}))(b)
		if want := 3 * 10 << 9; graph.States() != want {
			t.Fatalf("%d workers find %d states, not %d", workers, graph.States(), want)
		}
		if graphs = append(graphs, graph); !slices.Equal(graph.Steps, graphs[0].Steps) || !slices.Equal(graph.First, graphs[0].First) {
			t.Fatalf("%d workers number the states differently", workers)
		}
	}
}
