package verify

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/lockstep-lang/lockstep/interp/internal/calculus"
	"github.com/lockstep-lang/lockstep/interp/internal/direct"
	"github.com/lockstep-lang/lockstep/interp/internal/value"
	"github.com/lockstep-lang/lockstep/lang"
	"github.com/lockstep-lang/lockstep/runtime/exact"
)

const maxClocks = 512

// An automaton numbers its clocks from 1. Clock 0 is always 0.
type automaton struct {
	clocks    []string
	locations []location
	initial   []int
}

type location struct {
	urgent    bool
	invariant []bound
	edges     []transition
}

type transition struct {
	action  value.Action
	to      int
	enabled []bound // the guard, and the invariant of the target after the update
	update  []sum   // by clock
}

// A bound says that clock x minus clock y is below a limit, or at most that.
type bound struct {
	x, y   int
	limit  exact.Number
	strict bool
}

// A sum is a clock plus a number.
type sum struct {
	clock int
	plus  exact.Number
}

// substitute returns the bounds that are true where others would be, if each clock had its sum.
func substitute(bounds []bound, sums []sum) []bound {
	return each(bounds, func(b bound) bound {
		return bound{sums[b.x].clock, sums[b.y].clock, b.limit.Sub(sums[b.x].plus).Add(sums[b.y].plus), b.strict}
	})
}

// renumber returns the sums that leave clock 0 as it is, and move the others up.
func renumber(clocks, by int) []sum {
	sums := make([]sum, clocks+1)
	for x := 1; x <= clocks; x++ {
		sums[x].clock = x + by
	}
	return sums
}

func (b bound) admits(difference exact.Number) bool {
	c := difference.Cmp(b.limit)
	return c < 0 || c == 0 && !b.strict
}

func satisfy(clocks []exact.Number, bounds []bound) bool {
	return !slices.ContainsFunc(bounds, func(b bound) bool { return !b.admits(clocks[b.x].Sub(clocks[b.y])) })
}

var (
	clockForm      = regexp.MustCompile(`^[\pL\pN_]+$`)
	constraintForm = regexp.MustCompile(`^(\S+)(?: - (\S+))? (<|<=|==|>=|>) (\S+)$`)
)

func clockNumber(clocks []string, name string) int {
	x := slices.Index(clocks, name)
	require(x >= 0 || name == "", "there is no clock %.40q", name)
	return x + 1
}

func readZone(z Zone, clocks []string) (bounds []bound) {
	for _, text := range z {
		parts := constraintForm.FindStringSubmatch(text)
		require(parts != nil, "%.80q is not a constraint on clocks", text)
		x, y, op, n := clockNumber(clocks, parts[1]), clockNumber(clocks, parts[2]), parts[3], parseNumber(parts[4])
		if op[0] != '>' {
			bounds = append(bounds, bound{x, y, n, op == "<"})
		}
		if op[0] != '<' {
			bounds = append(bounds, bound{y, x, n.Neg(), op == ">"})
		}
	}
	return bounds
}

func readAutomaton(written Automaton) *automaton {
	a := &automaton{clocks: written.Clocks}
	require(len(a.clocks) <= maxClocks, "an automaton may have at most %d clocks", maxClocks)
	for x, name := range a.clocks {
		require(clockForm.MatchString(name) && slices.Index(a.clocks, name) == x, "%.40q is not a new name for a clock", name)
	}
	for i, l := range written.Locations {
		a.locations = append(a.locations, location{urgent: l.Urgent, invariant: readZone(l.Invariant, a.clocks)})
		if l.Initial {
			require(satisfy(make([]exact.Number, len(a.clocks)+1), a.locations[i].invariant), "an initial invariant is false at time 0")
			a.initial = append(a.initial, i)
		}
	}
	require(len(a.initial) > 0, "the automaton %.80s has no initial location", written.Name)
	for i, l := range written.Locations {
		a.locations[i].edges = each(l.Edges, a.readEdge)
	}
	return a
}

func (a *automaton) readEdge(e Edge) transition {
	update := renumber(len(a.clocks), 0)
	for _, name := range slices.Sorted(maps.Keys(e.Sets)) {
		source, plus, copies := strings.Cut(e.Sets[name], " + ")
		if !copies {
			source, plus = "", source
		}
		s := sum{clockNumber(a.clocks, source), parseNumber(plus)}
		require(name != "" && s.plus.Sign() >= 0, "a clock cannot be set to %.40q", e.Sets[name])
		update[clockNumber(a.clocks, name)] = s
	}
	after := substitute(at(a.locations, e.To, "location").invariant, update)
	return transition{value.ParseAction(e.Action), e.To, append(readZone(e.Guard, a.clocks), after...), update}
}

// starts returns the states that a side may start in. Only an automaton can have several. Its state
// is its location, and then the values of its clocks.
func (w *World) starts(t *calculus.Term) []*calculus.Term {
	a, ok := w.leaves[t.Def].(*automaton)
	if !ok {
		return []*calculus.Term{t}
	}
	return each(a.initial, func(l int) *calculus.Term { return w.configuration(t.Def, l, make([]exact.Number, len(a.clocks)+1)) })
}

func (w *World) configuration(def *calculus.Definition, location int, clocks []exact.Number) *calculus.Term {
	return w.leafState(def, append([]exact.Number{exact.Int(int64(location))}, clocks[1:]...)...)
}

func (a *automaton) steps(w *World, state *calculus.Term, kind lang.StepKind, delay exact.Number) (steps []*direct.Step) {
	if len(state.Values) == 0 {
		require(len(a.initial) == 1, "an automaton under an operator must have one initial location")
		state = w.starts(state)[0]
	}
	clocks := numbersOf(state)
	here, _ := clocks[0].Int64()
	clocks[0] = exact.Number{}
	if kind == lang.ActionStep {
		for _, e := range a.locations[here].edges {
			if satisfy(clocks, e.enabled) {
				after := each(e.update, func(s sum) exact.Number { return clocks[s.clock].Add(s.plus) })
				steps = append(steps, &direct.Step{From: state, To: w.configuration(state.Def, e.to, after), Kind: kind, Label: e.action})
			}
		}
		return steps
	}
	for x := 1; x < len(clocks); x++ {
		clocks[x] = clocks[x].Add(delay)
	}
	if l := a.locations[here]; l.urgent || !satisfy(clocks, l.invariant) { // it is convex, so it holds in between too
		return nil
	}
	return []*direct.Step{{From: state, To: w.configuration(state.Def, int(here), clocks), Kind: kind, Label: value.Number{Number: delay}}}
}
