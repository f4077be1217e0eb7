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

// A transitionList gathers transitions in any order. If they come in order of their sources, as they
// mostly do, they are already where the graph needs them.
type transitionList struct {
	steps   []Step
	sources []source
	// announced and announcedStates are what the file claims to have.
	announced, announcedStates uint64
	unordered                  bool
}

// A source is where the steps from start on come from, up to the next source.
type source struct {
	state State
	start uint32
}

func (l *transitionList) add(from State, step Step) {
	if last := len(l.sources) - 1; last < 0 || l.sources[last].state != from {
		l.unordered = l.unordered || last >= 0 && from < l.sources[last].state
		l.sources = append(grow(l.sources, min(l.announced, l.announcedStates)), source{from, uint32(len(l.steps))})
	}
	l.steps = append(grow(l.steps, l.announced), step)
}

// grow makes room for one more element. It heads for the announced length, but never by more than
// a constant factor beyond what has been seen.
func grow[T any](s []T, announced uint64) []T {
	const factor = 16
	if len(s) < cap(s) || uint64(len(s)) >= announced {
		return table.Grow(s, 1)
	}
	for announced > factor*uint64(len(s)+factor) {
		announced /= factor
	}
	return append(make([]T, 0, announced+factor), s...)
}

// each visits the sources, and the steps of each, until the context ends.
func (l *transitionList) each(ctx context.Context, visit func(from *State, steps []Step)) {
	for i := range l.sources {
		if i%pollEvery == 0 && ctx.Err() != nil {
			return
		}
		steps := l.steps[l.sources[i].start:]
		if i+1 < len(l.sources) {
			steps = l.steps[l.sources[i].start:l.sources[i+1].start]
		}
		visit(&l.sources[i].state, steps)
	}
}

// graph sorts the transitions by their source. The number of states is a claim of the file, and is
// believed only if there are transitions enough to mention most of them.
func (l *transitionList) graph(ctx context.Context, initial State, names []string, limits Limits) (*Graph, error) {
	const slack = 1 << 10
	g := &Graph{Start: initial, Names: names, Steps: l.steps}
	states := int(l.announcedStates)
	if l.announcedStates > 2*uint64(len(l.steps))+slack {
		states = l.renumber(ctx, g)
	}
	if states > limits.States() {
		return nil, limits.TooManyStates(g, initial)
	}
	g.First = make([]uint32, states+1)
	l.each(ctx, func(from *State, steps []Step) { g.First[*from+1] += uint32(len(steps)) })
	for s := range states {
		g.First[s+1] += g.First[s]
	}
	if l.unordered {
		next := slices.Clone(g.First)
		g.Steps = make([]Step, len(l.steps))
		l.each(ctx, func(from *State, steps []Step) { next[*from] += uint32(copy(g.Steps[next[*from]:], steps)) })
	}
	if err := g.dropRepeats(ctx); err != nil {
		return nil, err
	}
	return g, nil
}

// renumber numbers the states that are mentioned without gaps, and returns how many they are.
func (l *transitionList) renumber(ctx context.Context, g *Graph) int {
	old := new(table.Keys)
	number := func(s *State) {
		id, _ := old.Add(uint64(*s))
		*s = State(id)
	}
	number(&g.Start)
	l.each(ctx, func(from *State, steps []Step) {
		number(from)
		for i := range steps {
			number(&steps[i].To)
		}
	})
	l.unordered = true
	g.Origin = func(s State) string { return numbered(State(old.Key(uint32(s)))) }
	return old.Len()
}

func (g *Graph) dropRepeats(ctx context.Context) error {
	var keys []uint64
	var sorter table.Sorter
	kept := g.Steps[:0]
	for s := range State(g.States()) {
		if s%pollEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		keys = keys[:0]
		for _, step := range g.From(s) {
			keys = append(keys, table.Pair(step.Label, step.To))
		}
		g.First[s] = uint32(len(kept))
		for _, key := range sorter.Set(keys) {
			kept = append(kept, Step{Label(key >> 32), State(key)})
		}
	}
	g.First[g.States()], g.Steps = uint32(len(kept)), kept
	return nil
}
