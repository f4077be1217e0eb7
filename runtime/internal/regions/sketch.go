package regions

import (
	"slices"

	"github.com/lockstep-lang/lockstep/runtime/exact"
	"github.com/lockstep-lang/lockstep/runtime/internal/regions/internal/region"
	"github.com/lockstep-lang/lockstep/runtime/relation"
)

// A sketch is a much smaller game between two systems that have only timers, in which the attacker
// has more freedom and the defender less. If the defender wins it, the relation holds; if not, nothing
// follows.
//
// Four timers of 10 units lie in well over a million regions, but most proofs need only know which
// timers run out together, or how far apart. So the timers are grouped into cohorts, and a sketch
// remembers the distances within a cohort and nothing between cohorts: whenever time passes, the
// attacker says which cohorts are the next to have a timer run out. Timers that are whole multiples
// of the unit are known exactly until time passes, so those that start now can join them. Any other
// cohort is written with a phase of its own, and with its first timer less than a unit from the end.
//
// Each real pair is an instance of a sketched one, with the same steps, and a real delay is a finite
// sequence of sketched ones, each up to the next expiry or short of it. A weak reply may take silent
// steps before and after each, but not within.

// A grouping maps the timers of one cohort to one key.
type grouping func(timer, unit exact.Number) exact.Number

// The groupings, coarsest first. The first keeps no distances, so no constant makes it larger.
var groupings = []grouping{func(timer, _ exact.Number) exact.Number { return timer }, region.Phase}

// maxCohorts keeps the sets of cohorts few enough to try.
const maxCohorts = 8

// sketches reports whether some sketch proves the relation, or a timed one that implies it,
// within so many calls.
func (m match) sketches(calls int64) bool {
	if !m.players[0].timers || !m.players[1].timers || !m.waits {
		return false
	}
	m.untimed = false
	weaknesses := []bool{false}
	if m.weak && !m.fused {
		weaknesses = append(weaknesses, true)
	}
	for _, group := range groupings {
		for _, m.weak = range weaknesses {
			if m.defends(group, calls) {
				return true
			}
		}
	}
	return false
}

// A cohort is known by its key, and by the timer that runs out first.
type cohort struct{ key, first exact.Number }

func (a *arena) cohorts(timers []exact.Number) []cohort {
	var cohorts []cohort
	for _, t := range timers {
		if i := a.cohortOf(cohorts, t); i < 0 {
			cohorts = append(cohorts, cohort{a.sketch(t, a.unit), t})
		} else if t.Cmp(cohorts[i].first) > 0 {
			cohorts[i].first = t
		}
	}
	return cohorts
}

func (a *arena) cohortOf(cohorts []cohort, timer exact.Number) int {
	key := a.sketch(timer, a.unit)
	return slices.IndexFunc(cohorts, func(c cohort) bool { return c.key == key })
}

// rearrange moves each cohort so that its first timer has the given time left, and no other timer.
func (a *arena) rearrange(c [2]Config, cohorts []cohort, left func(i int) exact.Number) [2]Config {
	return a.warp(c, func(t exact.Number) exact.Number {
		if i := a.cohortOf(cohorts, t); i >= 0 {
			return t.Sub(cohorts[i].first).Sub(left(i))
		}
		return t
	})
}

// mark returns the phase by which the i-th of n cohorts is told from the others.
func (a *arena) mark(i, n int) exact.Number {
	return a.unit.Mul(exact.Fraction(int64(i+1), int64(n+1)))
}

// outline returns the one way to write a sketched pair.
func (a *arena) outline(c [2]Config) [2]Config {
	cohorts := a.cohorts(slices.DeleteFunc(a.clocks(c[:1], c[1:]), func(t exact.Number) bool { return t.Div(a.unit).IsInt() }))
	return a.rearrange(c, cohorts, func(i int) exact.Number { return a.mark(i, len(cohorts)) })
}

// mayStall reports whether the reply to a delay on one side has a silent step to take.
func (a *arena) mayStall(at Position, side relation.Side) bool {
	return a.owed(relation.Move{}, at.Opening).silent && slices.ContainsFunc(a.players[side.Other()].steps(at.Configs[side.Other()]), silent)
}

// stalling returns the spot in which the defender may take silent steps, before or after a delay.
func (a *arena) stalling(at Position, side relation.Side, when turn) spot {
	return spot{at.Configs, a.debts.number(debt{silent: true}), when, uint8(side), at.Opening}
}

func (a *arena) sketchDelays(at Position, sides []relation.Side, visit func(spot, bool)) {
	var ready []relation.Side
	for _, side := range sides {
		if a.mayStall(at, side) {
			visit(a.stalling(at, side, preparing), true)
		} else {
			ready = append(ready, side)
		}
	}
	a.expiries(at, ready, visit)
}

// expiries visits a delay for each set of cohorts that may run out next. The empty set stands for
// the delays that end before any does.
func (a *arena) expiries(at Position, sides []relation.Side, visit func(spot, bool)) {
	cohorts := a.cohorts(a.clocks(at.Configs[:1], at.Configs[1:]))
	concede := spot{configs: over.configs, debt: a.debts.number(debt{action: tau}), turn: replying}
	if len(cohorts) > maxCohorts {
		visit(concede, true)
		return
	}
	for next := range 1 << len(cohorts) {
		later := a.wait(a.rearrange(at.Configs, cohorts, func(i int) exact.Number {
			if next>>i&1 == 1 {
				return a.unit
			}
			return a.unit.Add(a.mark(i, len(cohorts)))
		}), a.unit)
		able := func(side relation.Side) bool { return later[side] != stuck }
		switch {
		case !slices.ContainsFunc(sides, able) && next == 0:
			return
		case !slices.ContainsFunc(sides, able):
			continue
		case !a.fused && slices.Contains(later[:], stuck):
			visit(concede, true)
			return
		}
		after := Position{a.outline(later), a.opens(relation.Move{}, at.Opening)}
		for _, side := range sides {
			if a.mayStall(after, side) {
				visit(a.stalling(after, side, replying), true)
			} else {
				visit(spot{configs: after.Configs, opening: after.Opening}, true)
			}
		}
	}
}
