// Package sample makes the systems that tests and benchmarks run on.
package sample

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"github.com/lockstep-lang/lockstep/runtime/lts"
)

// The labels of the actions a, b and c.
const (
	A lts.Label = lts.Tick + 1 + iota
	B
	C
)

var names = []string{lts.Tau: "tau", lts.Tick: "tick", A: "a", B: "b", C: "c"}

// Graph returns the graph with the steps given for each state. It starts in state 0.
func Graph(rows [][]lts.Step) *lts.Graph {
	g := &lts.Graph{First: []uint32{0}, Names: slices.Clone(names)}
	for _, row := range rows {
		for i, step := range row {
			if len(row) > 64 || !slices.Contains(row[:i], step) {
				g.Steps = append(g.Steps, step)
			}
		}
		g.First = append(g.First, uint32(len(g.Steps)))
	}
	return g
}

// Rows returns a copy of the steps of each state.
func Rows(g *lts.Graph) [][]lts.Step {
	rows := make([][]lts.Step, g.States())
	for s := range rows {
		rows[s] = slices.Clone(g.From(lts.State(s)))
	}
	return rows
}

// Paths returns the graph of some paths, such as "0 a 1 tick 2, 0 tau 2".
func Paths(text string) *lts.Graph {
	rows := [][]lts.Step{nil}
	for path := range strings.SplitSeq(text, ",") {
		words := strings.Fields(path)
		for i := 2; i < len(words); i += 2 {
			from, _ := strconv.Atoi(words[i-2])
			to, _ := strconv.Atoi(words[i])
			for len(rows) <= max(from, to) {
				rows = append(rows, nil)
			}
			rows[from] = append(rows[from], lts.Step{Label: lts.Label(slices.Index(names, words[i-1])), To: lts.State(to)})
		}
	}
	return Graph(rows)
}

// Text returns a graph in the form that Paths reads, with its start and acceptance.
func Text(g *lts.Graph) string {
	var paths []string
	for s, row := range Rows(g) {
		for _, step := range row {
			paths = append(paths, fmt.Sprint(s, " ", g.Names[step.Label], " ", step.To))
		}
	}
	return fmt.Sprintf("%q from %d, accepting %v", strings.Join(paths, ", "), g.Start, g.Accepts)
}

// From returns the same graph with another initial state.
func From(g *lts.Graph, start int) *lts.Graph {
	moved := *g
	moved.Start = lts.State(start)
	return &moved
}

// Line returns a chain of steps with one label, and then the steps of a tail.
func Line(label lts.Label, length int, tail *lts.Graph) *lts.Graph {
	g := &lts.Graph{Names: tail.Names}
	for s := range length {
		g.First, g.Steps = append(g.First, uint32(s)), append(g.Steps, lts.Step{Label: label, To: lts.State(s + 1)})
	}
	for _, first := range tail.First {
		g.First = append(g.First, first+uint32(length))
	}
	for _, step := range tail.Steps {
		g.Steps = append(g.Steps, lts.Step{Label: step.Label, To: step.To + lts.State(length)})
	}
	return g
}

// Random returns a graph on some states, in which time need not be deterministic. Each call draws
// its own mix of labels, and may draw accepting states.
func Random(rng *rand.Rand, states int) *lts.Graph {
	labels := [][]lts.Label{
		{lts.Tau, lts.Tick, A, B}, {lts.Tau, lts.Tau, A, B}, {lts.Tick, lts.Tick, A}, {lts.Tau, lts.Tau, lts.Tick, lts.Tick, A},
	}[rng.IntN(4)]
	rows, forwards := make([][]lts.Step, states), rng.IntN(2) == 0
	for s := range rows {
		for range rng.IntN(3) + rng.IntN(2) {
			to := rng.IntN(states)
			if forwards {
				to = min(s+1+rng.IntN(3), states-1)
			}
			rows[s] = append(rows[s], lts.Step{Label: labels[rng.IntN(len(labels))], To: lts.State(to)})
		}
	}
	g := Graph(rows)
	for s, some := 0, rng.IntN(4) == 0; some && s < states; s++ {
		g.Accepts = append(g.Accepts, rng.IntN(2) == 0)
	}
	return g
}

// Mutant returns a graph that differs from g in one small way, which some relations do not see.
func Mutant(rng *rand.Rand, g *lts.Graph) *lts.Graph {
	rows, s, fresh := Rows(g), rng.IntN(g.States()), lts.State(g.States())
	silent := lts.Label(rng.IntN(2))
	switch i, kind := rng.IntN(max(len(rows[s]), 1)), rng.IntN(7); {
	case len(rows[s]) == 0 || kind == 0:
		rows[s] = append(rows[s], lts.Step{Label: lts.Label(rng.IntN(int(C))), To: lts.State(rng.IntN(g.States()))})
	case kind == 1:
		rows[s] = slices.Delete(rows[s], i, i+1)
	case kind == 2:
		rows[s] = append(rows[s], lts.Step{Label: silent, To: lts.State(s)})
	case kind == 3: // a silent step after another
		rows = append(rows, []lts.Step{{Label: silent, To: rows[s][i].To}})
		rows[s][i].To = fresh
	case kind == 4: // a short cut
		for _, next := range rows[rows[s][i].To] {
			rows[s] = append(rows[s], lts.Step{Label: max(rows[s][i].Label, next.Label), To: next.To})
		}
	default: // a way to a part of a state
		target := rows[rows[s][i].To]
		rows = append(rows, slices.Clone(target[:rng.IntN(len(target)+1)]))
		rows[s] = append(rows[s], lts.Step{Label: rows[s][i].Label, To: fresh})
	}
	mutant := Graph(rows)
	if g.Accepts != nil {
		mutant.Accepts = append(slices.Clone(g.Accepts), rng.IntN(2) == 0)[:len(rows)]
	}
	return mutant
}

// Func is a system, perhaps infinite, that starts in state 0 and has the steps that it returns.
type Func func(lts.State) []lts.Step

// Initial returns 0.
func (Func) Initial() lts.State { return 0 }

// AppendSteps calls the function.
func (f Func) AppendSteps(steps []lts.Step, from lts.State) ([]lts.Step, error) {
	return append(steps, f(from)...), nil
}

// ActionName names A, B and C.
func (Func) ActionName(l lts.Label) string { return names[l] }
