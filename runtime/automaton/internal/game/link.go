package game

import (
	"encoding/binary"
	"slices"

	"github.com/lockstep-lang/lockstep/runtime/automaton/internal/machine"
	"github.com/lockstep-lang/lockstep/runtime/automaton/internal/zone"
)

// A link leads to a node. Its update gives the node's clocks in terms of some earlier ones, and lasts
// only until the next link is made.
type link struct {
	to     *node
	update []zone.Term
}

// A layout says which clocks of two states are equal. Many nodes have one.
type layout struct {
	views   [2][]zone.Term // the clocks of each state, in terms of the node's
	opening bool           // no action has been played, and the rules care
	clocks  int
	id      int32
}

type nodeKey struct{ left, right, layout int32 }

// An index finds nodes, and makes those that are new.
type index struct {
	nodes   map[nodeKey]*node
	all     []*node
	layouts map[string]*layout

	// Room for one link.
	clocks [2][]zone.Term
	update []zone.Term
	key    []byte
}

// share lists in x.update the different terms among the clocks of two states, and notes in x.key
// which one each clock is.
func (x *index) share(clocks [2][]zone.Term) {
	x.update, x.key = append(x.update[:0], zone.Term{}), x.key[:0]
	for _, terms := range clocks {
		for _, t := range terms[1:] {
			i := slices.Index(x.update[1:], t)
			if i < 0 {
				i, x.update = len(x.update)-1, append(x.update, t)
			}
			x.key = binary.AppendUvarint(x.key, uint64(i+1))
		}
		x.key = append(x.key, 0)
	}
}

// link returns the way to a pair of states whose clocks get the given values.
func (g *Game) link(states [2]*machine.State, clocks [2][]zone.Term, opening bool) link {
	if g.share(clocks); opening {
		g.key = append(g.key, 0)
	}
	l := g.layouts[string(g.key)]
	if l == nil {
		l = &layout{opening: opening, clocks: len(g.update) - 1, id: int32(len(g.layouts))}
		for side, terms := range clocks {
			l.views[side] = make([]zone.Term, len(terms))
			for x := 1; x < len(terms); x++ {
				l.views[side][x].Clock = 1 + slices.Index(g.update[1:], terms[x])
			}
		}
		g.layouts[string(g.key)] = l
	}
	key := nodeKey{int32(states[0].ID), int32(states[1].ID), l.id}
	n := g.nodes[key]
	if n == nil {
		n = &node{states: states, layout: l}
		g.Store(1, len(g.update), 2)
		g.nodes[key], g.all = n, append(g.all, n)
	}
	return link{n, g.update}
}
