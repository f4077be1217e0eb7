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
// attacker says which cohorts are the next to have a timer run out. Each cohort is written with a phase
// of its own, and with its first timer less than half a unit from the end. But one, the present cohort,
// is known exactly until time passes, so that timers which start now can join it. It is written half a
// unit late, which tells it from those that have just started.
//
// Each real pair is an instance of a sketched one, with the same steps, and a real delay is a finite
// sequence of sketched ones, each up to the next expiry or short of it. A weak reply may take silent
// steps before and after each, but not within.

// A grouping says how much a sketch remembers. To forget is always safe.
type grouping uint8

const (
	unsketched grouping = iota
	// pairing gives a cohort of their own to timers that run out together on both sides, and to those
	// that both sides start in one round. So cohorts rarely merge, and no constant makes the game larger.
	pairing
	// phasing forgets no distance.
	phasing
)

// maxCohorts keeps the sets of cohorts few enough to try.
const maxCohorts = 8

// sketches reports whether a sketch proves the relation, or a timed one that implies it, within so
// many calls; and if not, whether it is lost with any number.
func (m match) sketches(group grouping, calls int64) (proved, lost bool) {
	if !m.players[0].timers || !m.players[1].timers || !m.waits {
		return false, true
	}
	m.untimed = false
	strong := m
	strong.weak = false
	if m.fused && m.weak {
		// A fused reply that has waited must end in an action. It does if each delay renews the root condition.
		m.fused, m.rooted, m.reopens = false, true, true
	}
	lost = m.attempt(calls, func() { proved, _ = strong.solve(group) })
	if !proved && m.weak && (m.players[0].metSilent || m.players[1].metSilent) {
		lost = m.attempt(calls, func() { proved, _ = m.solve(group) }) && lost
	}
	return proved, lost
}

// A cohort is known by its key, and by the timer that runs out first.
type cohort struct{ key, first exact.Number }

type cohorts struct {
	all []cohort
	key func(timer exact.Number) exact.Number
}

func gather(timers []exact.Number, key func(exact.Number) exact.Number) cohorts {
	c := cohorts{key: key}
	for _, t := range timers {
		if i := c.index(t); i < 0 {
			c.all = append(c.all, cohort{key(t), t})
		} else if t.Cmp(c.all[i].first) > 0 {
			c.all[i].first = t
		}
	}
	return c
}

func (c cohorts) index(timer exact.Number) int {
	key := c.key(timer)
	return slices.IndexFunc(c.all, func(c cohort) bool { return c.key == key })
}

// move returns a timer of the i-th cohort, once that is moved so that its first has the given time left.
func (c cohorts) move(timer exact.Number, i int, left exact.Number) exact.Number {
	return timer.Sub(c.all[i].first).Sub(left)
}

// mark returns the phase by which the i-th cohort is told from the others.
func (c cohorts) mark(i int, unit exact.Number) exact.Number {
	return unit.Mul(exact.Fraction(int64(i+1), int64(2*len(c.all)+2)))
}

// isFresh reports whether a timer has started since the pair was last outlined.
func (a *arena) isFresh(timer exact.Number) bool { return timer.Div(a.unit).IsInt() }

// written returns a timer as it is written if it stays in its cohort, or joins the present one.
func (a *arena) written(timer exact.Number) exact.Number {
	if a.isFresh(timer) {
		return timer.Sub(half(a.unit))
	}
	return timer
}

// unpaired returns the timers of each side whose distances the pairing grouping remembers: those that
// do not run out together with one of the other side, if the other side has or may soon have such too.
func (a *arena) unpaired(c [2]Config, timers [2][]exact.Number) (single [2][]exact.Number) {
	// A silent step may be about to start a partner that is missing.
	expecting := func(side int) bool { return a.weak && slices.ContainsFunc(a.players[side].steps(c[side]), silent) }
	// What both sides start in one round belongs together, even if an older timer has the same value.
	together := slices.ContainsFunc(timers[0], a.isFresh) && slices.ContainsFunc(timers[1], a.isFresh)
	count := func(side int, timer exact.Number) (n int) {
		for _, t := range timers[side] {
			if t == timer || !together && a.written(t) == a.written(timer) {
				n++
			}
		}
		return n
	}
	for side := range timers {
		for _, t := range timers[side] {
			if own, other := count(side, t), count(1-side, t); other == 0 || own > other && expecting(1-side) || own < other && expecting(side) {
				single[side] = append(single[side], t)
			}
		}
	}
	for side := range single {
		if len(single[side]) == 0 && (len(single[1-side]) == 0 || !expecting(side)) {
			return [2][]exact.Number{}
		}
	}
	return single
}

// outline returns the one way to write a sketched pair, after a round of actions or after a delay.
func (a *arena) outline(c [2]Config, acted bool) [2]Config {
	timers := [2][]exact.Number{a.players[0].clocks(c[0]), a.players[1].clocks(c[1])}
	linked, apart := timers, false
	if a.sketch == pairing {
		linked = a.unpaired(c, timers)
		apart = acted && slices.ContainsFunc(linked[0], a.isFresh) && slices.ContainsFunc(linked[1], a.isFresh)
	}
	groups := gather(slices.Concat(timers[:]...), func(t exact.Number) exact.Number {
		switch {
		case !slices.Contains(linked[0], t) && !slices.Contains(linked[1], t):
			return a.written(t)
		case apart && a.isFresh(t):
			return exact.Number{}
		}
		return region.Phase(a.written(t), a.unit)
	})
	return a.warp(c, func(t exact.Number) exact.Number {
		i := groups.index(t)
		switch key := groups.all[i].key; {
		case key == half(a.unit):
			return a.written(t)
		case key.Sign() < 0:
			return groups.mark(i, a.unit).Neg()
		}
		return groups.move(t, i, groups.mark(i, a.unit))
	})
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
	groups := gather(a.clocks(at.Configs[:1], at.Configs[1:]), func(t exact.Number) exact.Number { return region.Phase(t, a.unit) })
	concede := spot{configs: over.configs, debt: a.debts.number(debt{action: tau}), turn: replying}
	if len(groups.all) > maxCohorts {
		visit(concede, true)
		return
	}
	for next := range 1 << len(groups.all) {
		later := a.wait(a.warp(at.Configs, func(t exact.Number) exact.Number {
			i := groups.index(t)
			if next>>i&1 == 1 {
				return groups.move(t, i, a.unit)
			}
			return groups.move(t, i, a.unit.Add(groups.mark(i, a.unit)))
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
		after := Position{a.outline(later, false), a.opens(relation.Move{}, at.Opening)}
		for _, side := range sides {
			if a.mayStall(after, side) {
				visit(a.stalling(after, side, replying), true)
			} else {
				visit(spot{configs: after.Configs, opening: after.Opening}, true)
			}
		}
	}
}
