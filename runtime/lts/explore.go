package lts

import (
	"context"
	"math"

	"github.com/lockstep-lang/lockstep/runtime/internal/table"
)

const (
	stepBytes = 8
	// Loops look at their context every pollEvery turns, and report every reportEvery.
	pollEvery   = 1 << 6
	reportEvery = 1 << 14
)

// Explore returns the reachable part of a system, or a graph strongly bisimilar to it, by the
// fastest way that the system offers. A Graph whose states are all reachable is returned as it is.
// At a limit the error is a *LimitError.
func Explore(ctx context.Context, system System, limits Limits) (*Graph, error) {
	switch system := system.(type) {
	case Explorer:
		return system.Explore(ctx, limits)
	case *Graph:
		return system.reachablePart(ctx, limits)
	}
	return Walk(ctx, system, limits)
}

// Walk explores a system breadth first, step by step. The initial state is numbered 0.
func Walk(ctx context.Context, system System, limits Limits) (*Graph, error) {
	g := &Graph{First: []uint32{0}, Names: []string{Tau: "tau", Tick: "tick"}}
	var labels table.Keys
	labels.Add(uint64(Tau))
	labels.Add(uint64(Tick))
	states, err := breadthFirst(ctx, system, limits, func(steps []Step) (err error) {
		if len(g.Steps)+len(steps) > mostSteps(limits) {
			return limits.TooManyBytes("exploring")
		}
		for i, step := range steps {
			label, isNew := labels.Add(uint64(step.Label))
			if isNew {
				g.Names = append(g.Names, system.ActionName(step.Label))
			}
			steps[i].Label = Label(label)
		}
		g.Steps, err = table.Append(ctx, g.Steps, steps)
		g.First = table.Push(g.First, uint32(len(g.Steps)))
		return err
	})
	if err != nil {
		return nil, err
	}
	if describer, ok := system.(Describer); ok {
		g.Origin = func(s State) string { return describer.Describe(State(states.Key(uint32(s)))) }
	}
	if acceptor, ok := system.(Acceptor); ok {
		accepts := make([]bool, states.Len())
		for s := range accepts {
			if accepts[s] = acceptor.Accepting(State(states.Key(uint32(s)))); !accepts[s] {
				g.Accepts = accepts
			}
		}
	}
	return g, nil
}

// mostSteps returns how many a graph may have.
func mostSteps(limits Limits) int {
	return int(min(limits.Bytes()/stepBytes, math.MaxUint32, math.MaxInt))
}

// Count returns the size of the graph that Explore gives, without storing its steps where it can.
func Count(ctx context.Context, system System, limits Limits) (states, transitions int, err error) {
	switch system := system.(type) {
	case Counter:
		return system.Count(ctx, limits)
	case *Graph:
		if _, states, transitions, err = system.reach(ctx, limits); err != nil {
			return 0, 0, err
		}
		return states, transitions, nil
	case Explorer:
		g, err := system.Explore(ctx, limits)
		if err != nil {
			return 0, 0, err
		}
		return g.States(), len(g.Steps), nil
	}
	found, err := breadthFirst(ctx, system, limits, func(steps []Step) error {
		transitions += len(steps)
		return nil
	})
	if err != nil {
		return 0, 0, err
	}
	return found.Len(), transitions, nil
}

// breadthFirst numbers the reachable states, and visits the steps of each with their targets renumbered.
func breadthFirst(ctx context.Context, system System, limits Limits, visit func([]Step) error) (*table.Keys, error) {
	states := new(table.Keys)
	states.Add(uint64(system.Initial()))
	var steps []Step
	for next := 0; next < states.Len(); next++ {
		if next%reportEvery == 0 {
			limits.Report("exploring", states.Len())
		}
		err := ctx.Err()
		if err != nil {
			return nil, err
		}
		if steps, err = system.AppendSteps(steps[:0], State(states.Key(uint32(next)))); err != nil {
			return nil, err
		}
		for i, step := range steps {
			to, _ := states.Add(uint64(step.To))
			if states.Len() > limits.States() {
				return nil, limits.TooManyStates(system, step.To)
			}
			steps[i].To = State(to)
		}
		if err := visit(steps); err != nil {
			return nil, err
		}
	}
	return states, nil
}

// reach marks the reachable states, and counts them and their steps.
func (g *Graph) reach(ctx context.Context, limits Limits) (reached []bool, states, transitions int, err error) {
	reached = make([]bool, g.States())
	reached[g.Start] = true
	// A sweep in order of number reads memory in order. The states found behind it wait for the next round.
	behind := make([]State, 0, g.States())
	visit := func(s State, swept int) error {
		if states%pollEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		if states++; states > limits.States() {
			return limits.TooManyStates(g, s)
		}
		transitions += len(g.From(s))
		for _, step := range g.From(s) {
			if !reached[step.To] && int(step.To) < swept {
				behind = append(behind, step.To)
			}
			reached[step.To] = true
		}
		return nil
	}
	for s := 0; s < g.States() && err == nil; s++ {
		if reached[s] {
			err = visit(State(s), s)
		}
	}
	for len(behind) > 0 && err == nil {
		round := behind
		behind = behind[len(round):]
		table.Localize(round, g.States())
		for i := 0; i < len(round) && err == nil; i++ {
			err = visit(round[i], g.States())
		}
	}
	return reached, states, transitions, err
}

// reachablePart drops the states that cannot be reached, and keeps the others in order.
func (g *Graph) reachablePart(ctx context.Context, limits Limits) (*Graph, error) {
	reached, states, transitions, err := g.reach(ctx, limits)
	if err != nil {
		return nil, err
	}
	if states == g.States() {
		return g, nil
	}
	kept, number := make([]State, 0, states), make([]State, g.States())
	for s := range State(g.States()) {
		if number[s] = State(len(kept)); reached[s] {
			kept = append(kept, s)
		}
	}
	room, err := table.Reserve[Step](ctx, transitions)
	if err != nil {
		return nil, err
	}
	part := &Graph{
		Start: number[g.Start], First: make([]uint32, 1, states+1), Steps: room, Names: g.Names,
		Origin: func(s State) string { return g.Describe(kept[s]) },
	}
	for i, s := range kept {
		if i%pollEvery == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		for _, step := range g.From(s) {
			part.Steps = append(part.Steps, Step{step.Label, number[step.To]})
		}
		part.First = append(part.First, uint32(len(part.Steps)))
		if g.Accepts != nil {
			part.Accepts = append(part.Accepts, g.Accepts[s])
		}
	}
	return part, nil
}
