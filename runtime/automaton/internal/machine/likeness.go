package machine

import (
	"fmt"
	"maps"
	"math/bits"
	"slices"

	"github.com/lockstep-lang/lockstep/runtime/automaton/network"
)

// This file guesses which process of one model plays the part of which in another. Searches use the
// guess to choose what to try first, and no verdict rests on it.

// maxMovers is the number of bits in Edge.Movers. Later processes share them.
const maxMovers = 64

// traits is a set of things that a process has, most of which survive a renaming.
type traits map[string]bool

func traitsOf(net *network.Network) []traits {
	all := make([]traits, min(len(net.Processes), maxMovers))
	for i := range all {
		p := &net.Processes[i]
		t := traits{"process " + p.Name: true}
		for _, l := range p.Locations {
			t["location "+l.Name] = true
			t.note(net, "while", l.Invariant)
		}
		for _, e := range p.Edges {
			t["event "+e.Event] = true
			t.note(net, "when", e.Guard)
			for _, s := range e.Do {
				t.note(net, "set", s.Target)
				t.note(net, "to", s.Value)
			}
		}
		all[i] = t
	}
	for _, sync := range net.Syncs {
		var events []string
		for _, party := range sync.Parties {
			events = append(events, party.Event)
		}
		action := network.Action(events...)
		for _, party := range sync.Parties {
			all[party.Process%maxMovers]["sync "+action] = true
		}
	}
	return all
}

// note adds the constants of an expression, each with what is done to it, and its integers.
func (t traits) note(net *network.Network, use string, e *network.Expr) {
	switch {
	case e == nil:
	case e.Op == network.Constant:
		t[use+" "+e.Value.String()] = true
	default:
		if e.Op == network.Int {
			t["int "+net.Ints[e.Var].Name] = true
		}
		for _, arg := range e.Args {
			t.note(net, fmt.Sprint(e.Op), arg)
		}
	}
}

func allTraits(m *Model) traits {
	all := traits{}
	for _, t := range m.traits {
		maps.Copy(all, t)
	}
	return all
}

// A Pairing has, for each process of one model, the bit of its likely counterpart in another.
type Pairing [maxMovers]uint64

// Pair matches the processes of two models, the most alike first.
func Pair(from, to *Model) *Pairing {
	type match struct{ from, to, distance int }
	var matches []match
	for i, mine := range from.traits {
		for j, theirs := range to.traits {
			distance := len(mine) + len(theirs)
			for trait := range mine {
				if theirs[trait] {
					distance -= 2
				}
			}
			matches = append(matches, match{i, j, distance})
		}
	}
	slices.SortStableFunc(matches, func(a, b match) int { return a.distance - b.distance })
	var pairing Pairing
	var taken uint64
	for _, m := range matches {
		if bit := uint64(1) << m.to; pairing[m.from] == 0 && taken&bit == 0 {
			pairing[m.from], taken = bit, taken|bit
		}
	}
	return &pairing
}

// Counterparts translates the Movers of an edge.
func (p *Pairing) Counterparts(movers uint64) (others uint64) {
	for ; movers != 0; movers &= movers - 1 {
		others |= p[bits.TrailingZeros64(movers)]
	}
	return others
}

// Mix scatters the bits of a number, for hashes.
func Mix(n uint64) uint64 {
	n = (n + 1) * 0x9e3779b97f4a7c15
	return (n ^ n>>29) * 0xbf58476d1ce4e5b9
}

// hint hashes the values of integers, in any order.
func hint(values []int32) (sum uint32) {
	for _, v := range values {
		sum += uint32(Mix(uint64(v)) >> 32)
	}
	return sum
}
