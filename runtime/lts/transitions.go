package lts

import (
	"context"
	"slices"

	"github.com/lockstep-lang/lockstep/runtime/internal/table"
)

// A Transition is a step with its source.
type Transition struct {
	From State
	Step
}

// A transitionList gathers transitions in any order. It grows by chunks, and so never copies them.
type transitionList struct {
	chunks  [][]Transition
	count   int
	highest State
}

func (l *transitionList) add(from State, step Step) {
	const minChunk, maxChunk = 1 << 6, 1 << 16
	last := len(l.chunks) - 1
	if last < 0 || len(l.chunks[last]) == cap(l.chunks[last]) {
		l.chunks = append(l.chunks, make([]Transition, 0, min(max(l.count, minChunk), maxChunk)))
		last++
	}
	l.chunks[last] = append(l.chunks[last], Transition{from, step})
	l.count++
	l.highest = max(l.highest, from, step.To)
}

// each visits the chunks until the context ends.
func (l *transitionList) each(ctx context.Context, visit func([]Transition)) {
	for _, chunk := range l.chunks {
		if ctx.Err() == nil {
			visit(chunk)
		}
	}
}

// graph sorts the transitions by their source. The number of states is a claim of the file, and is
// believed only if there are transitions enough to mention most of them.
func (l *transitionList) graph(ctx context.Context, initial State, claimed uint64, names []string, limits Limits) (*Graph, error) {
	const slack = 1 << 10
	g := &Graph{Start: initial, Names: names}
	states := int(claimed)
	if claimed > 2*uint64(l.count)+slack {
		states = l.renumber(ctx, g)
	}
	if states > limits.States() {
		return nil, limits.TooManyStates(g, initial)
	}
	// Until the steps are placed, next[s+1] is where the next step of s goes.
	next := make([]uint32, states+2)
	l.each(ctx, func(chunk []Transition) {
		for _, t := range chunk {
			next[int(t.From)+2]++
		}
	})
	for s := 1; s < len(next); s++ {
		next[s] += next[s-1]
	}
	g.Steps = make([]Step, l.count)
	l.each(ctx, func(chunk []Transition) {
		for _, t := range chunk {
			g.Steps[next[t.From+1]] = t.Step
			next[t.From+1]++
		}
	})
	g.First = next[:states+1]
	if err := g.dropRepeats(ctx); err != nil {
		return nil, err
	}
	return g, nil
}

// renumber numbers the states that are mentioned without gaps, and returns how many they are.
func (l *transitionList) renumber(ctx context.Context, g *Graph) int {
	old := new(table.Keys)
	number := func(s State) State {
		id, _ := old.Add(uint64(s))
		return State(id)
	}
	g.Start = number(g.Start)
	l.each(ctx, func(chunk []Transition) {
		for i, t := range chunk {
			chunk[i].From, chunk[i].To = number(t.From), number(t.To)
		}
	})
	g.Origin = func(s State) string { return numbered(State(old.Key(uint32(s)))) }
	return old.Len()
}

func (g *Graph) dropRepeats(ctx context.Context) error {
	var keys []uint64
	kept := g.Steps[:0]
	for s := range State(g.States()) {
		if s%pollEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		keys = keys[:0]
		for _, step := range g.From(s) {
			keys = append(keys, table.Pair(step.Label, step.To))
		}
		slices.Sort(keys)
		g.First[s] = uint32(len(kept))
		for _, key := range slices.Compact(keys) {
			kept = append(kept, Step{Label(key >> 32), State(key)})
		}
	}
	g.First[g.States()], g.Steps = uint32(len(kept)), kept
	return nil
}
