package quotient

import (
	"slices"

	"github.com/lockstep-lang/lockstep/runtime/automaton/internal/machine"
	"github.com/lockstep-lang/lockstep/runtime/automaton/network"
	"github.com/lockstep-lang/lockstep/runtime/exact"
	"github.com/lockstep-lang/lockstep/runtime/relation"
)

// Time returns a run from the first start that has the given actions, with exact delays. With weak,
// silent steps may come between and are left out of the result; with accept, the run ends in an
// accepting state.
func (q *Quotient) Time(actions []string, weak, accept bool) (run []relation.Move, found bool) {
	type place struct {
		block *block
		done  int
	}
	type visit struct {
		place
		by     arrow
		before *visit
	}
	queue := []*visit{{place: place{q.starts[0], 0}}}
	seen := map[place]bool{}
	for i := 0; i < len(queue); i++ {
		v := queue[i]
		if v.done == len(actions) && (!accept || v.block.state.Accepting) {
			var path []arrow
			for ; v.before != nil; v = v.before {
				path = append(path, v.by)
			}
			slices.Reverse(path)
			return q.follow(v.block.state, path, weak), true
		}
		for _, a := range v.block.arrows {
			next := place{a.to, v.done}
			if a.edge != nil && (!weak || a.edge.Action != network.Tau) {
				if v.done == len(actions) || a.edge.Action != actions[v.done] {
					continue
				}
				next.done++
			}
			if !seen[next] {
				seen[next], queue = true, append(queue, &visit{next, a, v})
			}
		}
	}
	return nil, false
}

// follow takes arrows from a start. Every point of a block can take all of the block's arrows.
func (q *Quotient) follow(start *machine.State, path []arrow, weak bool) []relation.Move {
	var moves []relation.Move
	var waited, d exact.Number
	point := machine.Start(start).Point
	for _, a := range path {
		point, d = a.from(point)
		if waited = waited.Add(d); a.edge != nil && (!weak || a.edge.Action != network.Tau) {
			moves, waited = append(moves, relation.Move{Wait: waited.Mul(q.machine.Unit), Action: a.edge.Action}), exact.Number{}
		}
	}
	return moves
}
