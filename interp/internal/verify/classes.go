package verify

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/lockstep-lang/lockstep/interp/internal/calculus"
	"github.com/lockstep-lang/lockstep/runtime/exact"
	"github.com/lockstep-lang/lockstep/runtime/relation"
)

// A partition gives a class to each node at rest. It is a bisimulation if, for each class and each
// sequence of letters, the nodes that have such a move into the class make up whole classes.
type partition struct {
	*view
	class   []int    // by node; -1 within a move
	members [][]int  // by class
	into    [][]edge // by node: the edges that end there, turned round

	marked  []bool // by node, and hits by class: zero between uses
	hits    []int
	checked map[string]bool // sets of nodes within a move
}

func (v *view) checkClasses(sides [2]*calculus.Term, c Claim) {
	require(v.domain != exact.Dense, "classes of terms show nothing in dense time")
	p := &partition{view: v, members: make([][]int, len(c.Classes)+len(c.Opening)+1), checked: map[string]bool{}}
	left, right := v.start(0, sides[0]), v.start(1, sides[1])
	p.explore(c)
	require(p.class[left] == p.class[right], "the two sides are in different classes")
	p.marked, p.hits = make([]bool, len(v.nodes)), make([]int, len(p.members))
	for class, members := range p.members {
		p.checkMovesInto(class)
		if v.Silence == relation.DivBranching {
			known := map[int]bool{}
			inside := func(i int) bool { return p.class[i] == class }
			p.requireWhole(slices.DeleteFunc(slices.Clone(members), func(i int) bool { return !v.diverges(i, inside, known) }), class)
		}
	}
}

// explore builds all that the two sides reach, and finds the class of each node.
func (p *partition) explore(c Claim) {
	given := map[node]int{{phase: over}: len(p.members) - 1, {phase: over, side: 1}: len(p.members) - 1}
	for class, sides := range slices.Concat(c.Classes, c.Opening) {
		for side, w := range p.worlds {
			for _, row := range sides[side] {
				n := node{term: w.normal(at(w.terms, row, "term"), true), side: int8(side)}
				if class >= len(c.Classes) {
					n.phase = opening
				}
				given[n] = class
			}
		}
	}
	for i := 0; i < len(p.nodes); i++ {
		class := -1
		if n := p.nodes[i]; n.atRest() {
			var listed bool
			class, listed = given[n]
			require(listed, "the %v reaches a state that is in no class", relation.Side(n.side))
			p.members[class] = append(p.members[class], i)
		}
		p.class = append(p.class, class)
		edges := p.from(i, exact.Int(1))
		p.into = append(p.into, make([][]edge, len(p.nodes)-len(p.into))...)
		for _, e := range edges {
			p.into[e.to] = append(p.into[e.to], edge{e.letter, i})
		}
	}
}

// checkMovesInto goes backwards from a class, letter by letter. What lies before a node at rest is
// left to that node's own class.
func (p *partition) checkMovesInto(class int) {
	first := p.withUnseen(p.members[class])
	p.requireWhole(first, class)
	for todo := [][]int{first}; len(todo) > 0; todo = todo[1:] {
		for _, sources := range p.byLetter(todo[0]) {
			sources = p.withUnseen(sources)
			p.requireWhole(sources, class)
			within := slices.DeleteFunc(sources, func(i int) bool { return p.class[i] >= 0 })
			if len(within) == 0 {
				continue
			}
			slices.Sort(within)
			if key := fmt.Sprint(within); !p.checked[key] {
				p.spend(64 + 2*len(key))
				p.checked[key], todo = true, append(todo, within)
			}
		}
	}
}

// unseen reports whether an edge into a node adds nothing to a move. Under branching bisimilarity a
// silent step to another class is a move of its own.
func (p *partition) unseen(back edge, i int) bool {
	return back.action == none && (!p.branching || p.class[back.to] == p.class[i])
}

// byLetter returns, for each letter, the nodes with such an edge into a set.
func (p *partition) byLetter(set []int) (groups [][]int) {
	var edges []edge
	for _, i := range set {
		for _, back := range p.into[i] {
			if !p.unseen(back, i) {
				edges = append(edges, back)
			}
		}
	}
	slices.SortFunc(edges, func(a, b edge) int { return int(cmp.Or(a.action-b.action, a.duration-b.duration)) })
	for j, back := range edges {
		if j == 0 || back.letter != edges[j-1].letter {
			groups = append(groups, nil)
		}
		groups[len(groups)-1] = append(groups[len(groups)-1], back.to)
	}
	return groups
}

// withUnseen returns the nodes that get to a set by unseen edges alone, each once.
func (p *partition) withUnseen(set []int) (all []int) {
	p.spend(0)
	add := func(i int) {
		if !p.marked[i] {
			p.marked[i], all = true, append(all, i)
		}
	}
	for _, i := range set {
		add(i)
	}
	for j := 0; j < len(all); j++ {
		for _, back := range p.into[all[j]] {
			if p.unseen(back, all[j]) {
				add(back.to)
			}
		}
	}
	for _, i := range all {
		p.marked[i] = false
	}
	return all
}

// requireWhole rejects a set that has only a part of some class.
func (p *partition) requireWhole(set []int, target int) {
	for _, i := range set {
		if class := p.class[i]; class >= 0 {
			p.hits[class]++
		}
	}
	for _, i := range set {
		if class := p.class[i]; class >= 0 && p.hits[class] > 0 {
			if p.hits[class] != len(p.members[class]) {
				reject("a state of class %d has a move to class %d that another cannot answer", class, target)
			}
			p.hits[class] = 0
		}
	}
}
