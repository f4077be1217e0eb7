package certify

import (
	"errors"
	"fmt"
	"slices"

	"github.com/lockstep-lang/lockstep/interp/internal/calculus"
	"github.com/lockstep-lang/lockstep/interp/internal/verify"
	"github.com/lockstep-lang/lockstep/runtime/automaton"
	"github.com/lockstep-lang/lockstep/runtime/automaton/network"
	"github.com/lockstep-lang/lockstep/runtime/relation"
)

// A flat is a network of one process, without integers.
type flat struct {
	*network.Network
	initial []int
}

func (s *script) addAutomaton(name string, a *automaton.Automaton) error {
	net, err := a.Flatten(s.ctx, name, s.limits)
	if err != nil {
		return err
	}
	f, written := &flat{Network: net}, verify.Automaton{Name: name, Clocks: network.Elements(net.Clocks)}
	for i, l := range net.Processes[0].Locations {
		invariant := zonesOf(l.Invariant, written.Clocks)[0]
		written.Locations = append(written.Locations, verify.Location{Name: l.Name, Initial: l.Initial, Urgent: l.Urgent, Invariant: invariant})
		if l.Initial {
			f.initial = append(f.initial, i)
		}
	}
	for _, e := range net.Processes[0].Edges {
		sets := map[string]string{}
		for _, do := range e.Do { // each reads only clocks that have not been set yet
			sets[written.Clocks[do.Target.Var]] = spell(do.Value, written.Clocks)
		}
		for _, guard := range zonesOf(e.Guard, written.Clocks) {
			written.Locations[e.From].Edges = append(written.Locations[e.From].Edges, verify.Edge{Action: e.Event, To: e.To, Guard: guard, Sets: sets})
		}
	}
	s.flats[name], s.Automata = f, append(s.Automata, written)
	return nil
}

// flatOf returns the automaton that a state of the checker is, or nil.
func (s *script) flatOf(t *calculus.Term) *flat {
	if t.Kind != calculus.Name {
		return nil
	}
	return s.flats[t.Def.Name]
}

// zonesOf takes apart a disjunction of conjunctions.
func zonesOf(e *network.Expr, clocks []string) []verify.Zone {
	switch {
	case e == nil:
		return []verify.Zone{nil}
	case e.Op == network.Constant: // false
		return nil
	case e.Op == network.Or:
		return append(zonesOf(e.Args[0], clocks), zonesOf(e.Args[1], clocks)...)
	case e.Op == network.And:
		return []verify.Zone{append(zonesOf(e.Args[0], clocks)[0], zonesOf(e.Args[1], clocks)[0]...)}
	}
	return []verify.Zone{{spell(e, clocks)}}
}

var symbols = map[network.Op]string{
	network.Add: "+", network.Subtract: "-",
	network.Less: "<", network.AtMost: "<=", network.Equal: "==", network.AtLeast: ">=", network.Greater: ">",
}

func spell(e *network.Expr, clocks []string) string {
	switch e.Op {
	case network.Constant:
		return e.Value.String()
	case network.Clock:
		return clocks[e.Var]
	}
	return fmt.Sprintf("%s %s %s", spell(e.Args[0], clocks), symbols[e.Op], spell(e.Args[1], clocks))
}

// from returns the automaton that starts in one of some locations.
func (f *flat) from(initial ...int) (*automaton.Automaton, error) {
	net, p := *f.Network, f.Processes[0]
	p.Locations = slices.Clone(p.Locations)
	for i := range p.Locations {
		p.Locations[i].Initial = slices.Contains(initial, i)
	}
	net.Processes = []network.Process{p}
	return automaton.New(&net)
}

// zones returns a bisimulation. For a relation that has none in this form, it tries a finer one.
func (m *maker) zones(left, right *flat, q relation.Question) (zones []verify.Related, _ error) {
	r := q.Relation
	if r.Moves == relation.BarbedStrict {
		r.Moves = relation.Barbed
	} else if r != (relation.Relation{Moves: r.Moves}) {
		r = relation.Relation{}
	}
	clocks := []string{""}
	for side, f := range []*flat{left, right} {
		for _, clock := range network.Elements(f.Clocks) {
			clocks = append(clocks, relation.Side(side).String()+"."+clock)
		}
	}
	for _, l := range left.initial {
		for _, other := range right.initial {
			a, leftErr := left.from(l)
			b, rightErr := right.from(other)
			if err := errors.Join(leftErr, rightErr); err != nil {
				return nil, err
			}
			pairs, answer, err := automaton.Bisimulation(m.ctx, a, b, r, m.limits)
			if err == nil && answer.Verdict == relation.Unknown {
				err = errors.New(answer.Reason)
			}
			if err != nil {
				return nil, err
			}
			zones = appendRelated(zones, pairs, clocks)
		}
	}
	if len(zones) == 0 {
		return nil, m.noForm(q)
	}
	return zones, nil
}

func appendRelated(all []verify.Related, pairs []automaton.Pair, clocks []string) []verify.Related {
	for _, pair := range pairs {
		for _, bounds := range pair.Zones {
			related := verify.Related{Locations: [2]int{pair.Left, pair.Right}}
			for _, b := range bounds {
				left, op, limit := clocks[b.X], "<", b.Limit
				if b.X == 0 {
					left, op, limit = clocks[b.Y], ">", limit.Neg()
				} else if b.Y != 0 {
					left += " - " + clocks[b.Y]
				}
				if !b.Strict {
					op += "="
				}
				related.Where = append(related.Where, fmt.Sprintf("%s %s %v", left, op, limit))
			}
			all = append(all, related)
		}
	}
	return all
}

// unmatchedStart adds a formula that is true where one side may start, and nowhere that the other may.
func (m *maker) unmatchedStart(f *formulas, sides [2]*flat, q relation.Question) error {
	for side, own := range sides {
		for _, start := range own.initial {
			differences, err := m.against(own, start, sides[1-side], q)
			if err != nil {
				return err
			}
			if differences == nil {
				continue
			}
			var parts []int
			for _, d := range differences {
				id, err := f.difference(d)
				if err != nil {
					return err
				}
				parts = append(parts, f.unless(d.Side != relation.Left, id))
			}
			f.and(parts...)
			return nil
		}
	}
	return errors.New("no initial location was found that lacks a partner")
}

// against returns how one start, as the left, differs from each of another automaton; or nil.
func (m *maker) against(own *flat, start int, other *flat, q relation.Question) (differences []*relation.Difference, _ error) {
	for _, partner := range other.initial {
		a, leftErr := own.from(start)
		b, rightErr := other.from(partner)
		if err := errors.Join(leftErr, rightErr); err != nil {
			return nil, err
		}
		answer, err := automaton.Compare(m.ctx, a, b, q, m.limits)
		if answer.Verdict != relation.Fails {
			return nil, err
		}
		differences = append(differences, answer.Difference)
	}
	return differences, nil
}
