package engine

import (
	"context"
	"errors"
	"slices"

	"github.com/lockstep-lang/lockstep/interp/internal/vector"
	"github.com/lockstep-lang/lockstep/runtime/lts"
)

const (
	// smallSystem is the size up to which terms are explored as they are, with every law applied.
	smallSystem = 2_000
	// componentStates bounds the states of all components, each explored alone. One may be infinite
	// alone, yet finite beside the others.
	componentStates = 1 << 20
)

// A system is explored as a vector of components where it can be, and step by step otherwise.
type system struct {
	stepwise
	// Once the system is known to be large, network is set if it has one.
	large   bool
	network *network
}

// A network is a term seen as components under static operators.
type network struct {
	vector.Network
	terms [][]Term // of each component, by state
}

func (s *system) Explore(ctx context.Context, limits lts.Limits) (*lts.Graph, error) {
	graph, n, err := s.exploreUnlessLarge(ctx, limits)
	if n == nil {
		return graph, err
	}
	return s.exploreNetwork(ctx, n, limits)
}

func (s *system) exploreNetwork(ctx context.Context, n *network, limits lts.Limits) (*lts.Graph, error) {
	space, err := n.Explore(ctx, limits, true)
	if err != nil {
		return nil, err
	}
	graph := &lts.Graph{First: space.First, Steps: space.Steps, Names: make([]string, len(s.e.actions))}
	for label, action := range s.e.actions {
		graph.Names[label] = action.String()
	}
	term := func(state lts.State) (_ Term, err error) {
		defer s.e.guard(&err)
		var leaves []Term
		for component, local := range space.Vector(state) {
			leaves = append(leaves, n.terms[component][local])
		}
		t, _ := s.e.withLeaves(s.initial, leaves)
		return t, nil
	}
	graph.Origin = func(state lts.State) string {
		t, err := term(state)
		if err != nil {
			return "..."
		}
		return s.e.Describe(t)
	}
	for state := 0; s.e.hasForeign && state < space.States; state++ {
		accepts := true
		for component, local := range space.Vector(lts.State(state)) {
			accepts = accepts && s.e.accepts(n.terms[component][local])
		}
		graph.Accepts = append(graph.Accepts, accepts)
	}
	return graph, nil
}

func (s *system) Count(ctx context.Context, limits lts.Limits) (states, transitions int, err error) {
	graph, n, err := s.exploreUnlessLarge(ctx, limits)
	if err != nil {
		return 0, 0, err
	}
	if n == nil {
		return graph.States(), len(graph.Steps), nil
	}
	space, err := n.Explore(ctx, limits, false)
	if err != nil {
		return 0, 0, err
	}
	return space.States, space.Transitions, nil
}

// exploreUnlessLarge returns the graph of the system or, if it is large and has one, its network.
func (s *system) exploreUnlessLarge(ctx context.Context, limits lts.Limits) (*lts.Graph, *network, error) {
	if !s.large && limits.States() > smallSystem {
		small := limits
		small.MaxStates = smallSystem
		graph, err := lts.Walk(ctx, s.stepwise, small)
		if s.large = errors.As(err, new(*lts.LimitError)); !s.large {
			return graph, nil, err
		}
		// Whatever keeps a component from being explored alone may not happen in its context.
		s.network, _ = s.e.network(s.initial)
	}
	if s.network != nil {
		return nil, s.network, nil
	}
	graph, err := lts.Walk(ctx, s.stepwise, limits)
	return graph, nil, err
}

// network explores each component of t alone, and derives how they move together.
func (e *Engine) network(t Term) (_ *network, err error) {
	defer e.guard(&err)
	leaves := e.leaves(nil, t)
	if len(leaves) < 2 {
		return nil, nil
	}
	n, s, budget := &network{}, &synchroniser{e: e}, componentStates
	for i, leaf := range leaves {
		if same := slices.Index(leaves, leaf); same < i {
			n.Components, n.terms, s.alphabets = append(n.Components, n.Components[same]), append(n.terms, n.terms[same]), append(s.alphabets, s.alphabets[same])
			continue
		}
		graph, terms := e.component(leaf, budget)
		budget -= len(terms)
		n.Components, n.terms, s.alphabets = append(n.Components, graph), append(n.terms, terms), append(s.alphabets, e.alphabet(graph))
	}
	n.Moves = s.moves(t)
	return n, nil
}

// component explores one term, and keeps the engine's labels and the term of each state.
func (e *Engine) component(initial Term, maxStates int) (*lts.Graph, []Term) {
	graph, terms := &lts.Graph{First: []uint32{0}}, []Term{e.resolve(initial)}
	number := func(t Term) *lts.State { // plus one
		if int(t) >= len(e.stateOf) {
			e.stateOf = append(e.stateOf, make([]lts.State, 2*int(t)+1-len(e.stateOf))...)
		}
		return &e.stateOf[t]
	}
	*number(terms[0]) = 1
	defer func() {
		for _, t := range terms {
			e.stateOf[t] = 0
		}
	}()
	for next := 0; next < len(terms); next++ {
		if len(terms) > maxStates || len(graph.Steps) > 8*maxStates {
			exceed("a component is too large to explore alone")
		}
		var err error
		graph.Steps, err = e.appendSteps(roomy(e, graph.Steps, 8), terms[next])
		check(err)
		for i := int(graph.First[next]); i < len(graph.Steps); i++ {
			target := Term(graph.Steps[i].To)
			known := number(target)
			if *known == 0 {
				terms = append(roomy(e, terms, 1), target)
				*known = lts.State(len(terms))
			}
			graph.Steps[i].To = *known - 1
		}
		graph.First = append(roomy(e, graph.First, 1), uint32(len(graph.Steps)))
	}
	return graph, terms
}

// alphabet returns the labels that a component uses, in order.
func (e *Engine) alphabet(graph *lts.Graph) (labels []lts.Label) {
	used := make([]bool, len(e.actions))
	for _, step := range graph.Steps {
		if !used[step.Label] {
			used[step.Label], labels = true, append(labels, step.Label)
		}
	}
	slices.Sort(labels)
	return labels
}
