package verify

import (
	"math/big"

	"github.com/lockstep-lang/lockstep/interp/internal/calculus"
	"github.com/lockstep-lang/lockstep/interp/internal/value"
	"github.com/lockstep-lang/lockstep/runtime/exact"
	"github.com/lockstep-lang/lockstep/runtime/relation"
)

// A view is two systems as one bisimilarity sees them: a graph, some of whose nodes are at rest, and
// some of whose edges have a letter. A move is a path from rest to rest, of which only the letters are
// seen. Two nodes at rest are related if every move of one is answered by a move of the other with the
// same letters, to related nodes. Under branching bisimilarity the nodes on the way matter too.
type view struct {
	relation.Relation
	*World // the left, which also pays for the view
	worlds [2]*World

	barbed, fused, branching, exact bool

	nodes   []node
	numbers map[node]int
	edges   [][]edge // with ticks of 1, of the nodes that have been asked
	actions map[value.Value]int32
}

type node struct {
	term  *calculus.Term
	side  int8
	phase phase
	seen  letter // of a fused move under way: its visible action so far, and its duration in the quotient
}

type phase int8

const (
	resting phase = iota
	opening       // at rest, before the first action of a rooted or strict relation
	over          // at rest, after a visible action of a barbed relation
	waited        // within a move, after a tick
	acted         // within a move, after an action
)

func (n node) atRest() bool { return n.phase <= over }

// A letter is an action or one of the constants, and for a fused move its class of durations.
type letter struct{ action, duration int32 }

const (
	tau int32 = iota
	tick
	none // no letter
	barb // any visible action
	firstAction
)

type edge struct {
	letter
	to int
}

func newView(worlds [2]*World, r relation.Relation) *view {
	v := &view{Relation: r, World: worlds[0], worlds: worlds, numbers: map[node]int{}, actions: map[value.Value]int32{value.Tau: tau, nil: tick}}
	v.barbed, v.exact = r.Moves == relation.Barbed || r.Moves == relation.BarbedStrict, r.Time == relation.Time{}
	v.fused, v.branching = v.barbed || r.Moves == relation.Fused, r.Silence == relation.Branching || r.Silence == relation.DivBranching
	require(v.domain != exact.Dense || v.exact && r.Silence == relation.Strong, "in dense time, no formula can be checked under %v", r)
	return v
}

func (v *view) number(n node) int {
	i, known := v.numbers[n]
	if !known {
		v.spend(160)
		i, v.numbers[n] = len(v.nodes), len(v.nodes)
		v.nodes, v.edges = append(v.nodes, n), append(v.edges, nil)
	}
	return i
}

// start returns the node at which a side begins.
func (v *view) start(side int, t *calculus.Term) int {
	if v.Silence == relation.RootedWeak || v.Moves == relation.BarbedStrict {
		return v.number(node{term: t, side: int8(side), phase: opening})
	}
	return v.number(node{term: t, side: int8(side)})
}

func (v *view) action(a value.Value) int32 {
	if _, known := v.actions[a]; !known {
		v.actions[a] = firstAction + int32(len(v.actions))
	}
	if v.barbed && v.actions[a] >= firstAction {
		return barb
	}
	return v.actions[a]
}

// class returns the least duration that the quotient takes for d.
func (v *view) class(d *big.Int) int32 {
	index := big.NewInt(int64(v.Time.Index))
	if d.Cmp(index) > 0 {
		d.Add(index, d.Mod(d.Sub(d, index), big.NewInt(int64(v.Time.Period))))
	}
	return int32(d.Int64())
}

// from returns the edges of a node. A tick is a wait of one unit or, if that is 0, there is none.
func (v *view) from(i int, unit exact.Number) (edges []edge) {
	if unit == exact.Int(1) && v.edges[i] != nil {
		return v.edges[i]
	}
	n, spell := v.nodes[i], v.splitStep
	add := func(l letter, to node) { to.side = n.side; edges = append(edges, edge{l, v.number(to)}) }
	if v.fused {
		spell = v.fusedStep
	}
	if v.fused && v.Silence == relation.Weak && n.phase != waited { // a weak move ends in an action, or is empty
		add(n.seen, node{term: n.term})
	}
	visit := func(action value.Value, to *calculus.Term) { spell(n, v.action(action), to, add) }
	if n.phase != over && v.Moves != relation.TimeOnly {
		v.worlds[n.side].Steps(n.term, exact.Number{}, visit)
	}
	if n.phase != over && v.Moves != relation.ActionOnly && unit.Sign() > 0 {
		v.worlds[n.side].Steps(n.term, unit, visit)
	}
	if v.spend(48 * len(edges)); unit == exact.Int(1) {
		v.edges[i] = edges
	}
	return edges
}

// splitStep spells one step where actions and ticks are separate moves.
func (v *view) splitStep(n node, action int32, to *calculus.Term, add func(letter, node)) {
	switch {
	case n.phase == opening && action == tick:
		add(letter{action: tick}, node{term: to, phase: opening})
	case n.phase == opening && action == tau: // a move of its own, or the way to a visible action
		add(letter{action: tau}, node{term: to})
		add(letter{action: none}, node{term: to, phase: acted})
	case n.phase == acted && action == tau:
		add(letter{action: none}, node{term: to, phase: acted})
	case n.phase == acted && action == tick:
	case action == tau && v.Silence != relation.Strong, action == tick && !v.exact:
		add(letter{action: none}, node{term: to})
	default:
		add(letter{action: action}, node{term: to})
	}
}

// fusedStep spells one step where a move is its ticks, if time is exact, and then one letter.
func (v *view) fusedStep(n node, action int32, to *calculus.Term, add func(letter, node)) {
	switch {
	case action == tick && v.exact:
		add(letter{action: tick}, node{term: to, phase: waited, seen: n.seen})
	case action == tick:
		n.seen.duration = v.class(big.NewInt(int64(n.seen.duration) + 1))
		add(letter{action: none}, node{term: to, phase: waited, seen: n.seen})
	case v.Moves == relation.BarbedStrict && n.phase == resting:
	case action == barb:
		add(letter{action: barb}, node{phase: over})
	case v.Silence == relation.Strong:
		add(letter{action, n.seen.duration}, node{term: to})
	case action == tau || n.seen.action == tau:
		add(letter{action: none}, node{term: to, phase: acted, seen: letter{max(action, n.seen.action), n.seen.duration}})
	}
}

// diverges reports whether edges without a letter can go on for ever from a node, through those inside.
func (v *view) diverges(i int, inside func(int) bool, known map[int]bool) bool {
	if !inside(i) {
		return false
	}
	if result, met := known[i]; met {
		return result
	}
	defer v.descend()()
	v.spend(32)
	known[i] = true // to meet it again while it is being searched is to close a cycle
	for _, e := range v.from(i, exact.Int(1)) {
		if e.action == none && v.diverges(e.to, inside, known) {
			return true
		}
	}
	known[i] = false
	return false
}
