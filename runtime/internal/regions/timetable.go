package regions

import (
	"math/bits"
	"slices"

	"github.com/lockstep-lang/lockstep/runtime/exact"
	"github.com/lockstep-lang/lockstep/runtime/lts"
)

// A system that has only timers is often a timed automaton, and zones are far fewer than regions.
// This file runs such a system to find that automaton, and network.go writes it down.
//
// The timers that one action starts share a clock, and so do those that start when they run out. Each
// timer is then a clock and a deadline. Its value decides nothing, so it is free to spell out just
// that: the deadline in its whole part, and the clock in its phase. A configuration so written, as an
// action leaves it, is a location.
//
// Running out is not an edge, so a location goes through scenes: an instant at which some clocks are
// at a deadline, a stretch in which none is, and so on. All orders are tried. If the scene turns out
// to depend only on where each clock stands among its own deadlines, the scenes are boxes of clock
// values, and those give the guards and the invariant. If not, or if time alone goes on starting
// timers, there is no timetable.
type timetable struct {
	*player
	locations  numbering[Config]
	unfoldings map[Config]*unfolding
	met        int // scenes in all
}

const (
	// Clock 0 has no timers. Every action resets it, since a term may change as soon as time passes.
	maxClocks = 9
	// started is the clock of a timer that has none yet.
	started = 0

	maxScenes    = 1 << 14
	maxLocations = 1 << 14
)

var errNoTimetable = &lts.LimitError{Cause: "the system is not known to be a timed automaton"}

// deadlines has one for each clock, in units of time; 0 stands for none.
type deadlines [maxClocks]int64

// A moment says which deadline each clock has reached last, and the set of those that are still at it.
type moment struct {
	passed  deadlines
	instant uint
}

// A scene is what a location is at a moment, until some clock gets to its deadline ahead.
type scene struct {
	moment
	config Config
	ahead  deadlines
	stops  bool // time cannot pass
}

// timetable returns one that has only the first location so far.
func (p *player) timetable() *timetable {
	t := &timetable{player: p, unfoldings: map[Config]*unfolding{}}
	if t.require(p.timers) {
		t.locations.number(t.jump(Step{To: p.Initial()}).to)
	}
	return t
}

func (t *timetable) require(condition bool) bool {
	return t.err == nil && (condition || t.ok(errNoTimetable))
}

func (t *timetable) spell(clock int, deadline int64) exact.Number {
	return exact.Int(deadline).Add(exact.Fraction(int64(clock), maxClocks)).Mul(t.unit).Neg()
}

func (t *timetable) read(timer exact.Number) (clock int, deadline int64) {
	n, whole := timer.Div(t.unit).Mul(exact.Int(-maxClocks)).Int64()
	if !t.require(whole && maxClocks <= n && n < 1<<48) {
		return started, 1
	}
	return int(n % maxClocks), n / maxClocks
}

func (t *timetable) rewrite(c Config, change func(clock int, deadline int64) exact.Number) Config {
	return t.warp(c, func(timer exact.Number) exact.Number { return change(t.read(timer)) })
}

// A jump is an action, the location that it leads to, and for each clock there the one whose value it
// takes over: started if it is reset, or unused.
type jump struct {
	action  string
	to      Config
	sources [maxClocks]int
}

const unused = -1

// jump returns the plainest for a step: it numbers the clocks of the target as they come. If they
// are too many, the location is stuck.
func (t *timetable) jump(step Step) jump {
	sources := []int{unused}
	for _, timer := range t.clocks(step.To) {
		if clock, _ := t.read(timer); !slices.Contains(sources, clock) {
			sources = append(sources, clock)
		}
	}
	j := jump{action: step.Action}
	copy(j.sources[:], append(sources, slices.Repeat([]int{unused}, maxClocks)...))
	j.to = t.renumber(step.To, j)
	return j
}

// renumber writes a configuration with the clocks that a jump leads to. It is stuck if one is missing.
func (t *timetable) renumber(c Config, j jump) Config {
	whole := true
	c = t.rewrite(c, func(clock int, deadline int64) exact.Number {
		i := slices.Index(j.sources[:], clock)
		whole = whole && i > 0
		return t.spell(max(i, 0), deadline)
	})
	if !whole {
		return stuck
	}
	return c
}

// serves reports whether a jump that was made for an earlier scene makes this step from a later one,
// by entering its location midway. Then timers that run out elsewhere in the term split no edge.
func (t *timetable) serves(j jump, from scene, step Step) bool {
	if j.action != step.Action {
		return false
	}
	u := t.unfold(j.to)
	if !u.stable {
		return false
	}
	var at moment
	for clock, source := range j.sources {
		if first := u.scenes[0].ahead[clock]; source > started && from.passed[source] >= first {
			at.passed[clock] = from.passed[source]
			at.instant |= from.instant >> source & 1 << clock
		}
	}
	i, met := u.moments[at]
	if !met {
		return false
	}
	// The clocks must be inside that scene, though it may have dropped a timer whose deadline bounds it.
	to := u.scenes[i]
	for clock := range members(to.ahead.clocks() &^ to.instant) {
		if source := j.sources[clock]; source != started && (from.ahead[source] == 0 || from.ahead[source] > to.ahead[clock]) {
			return false
		}
	}
	return t.renumber(step.To, j) == to.config
}

// firstDeadlines returns where each clock next has a timer run out. Every timer must have a clock.
func (t *timetable) firstDeadlines(c Config) (first deadlines) {
	for _, timer := range t.clocks(c) {
		if clock, deadline := t.read(timer); t.require(clock != started) && (first[clock] == 0 || deadline < first[clock]) {
			first[clock] = deadline
		}
	}
	return first
}

// pass lets time pass until the clocks of a set reach their deadlines, and no other does.
func (t *timetable) pass(c Config, set uint, at deadlines) Config {
	return t.wait(t.rewrite(c, func(clock int, deadline int64) exact.Number {
		if set>>clock&1 == 1 && deadline == at[clock] {
			return t.unit.Neg()
		}
		return t.spell(clock, deadline+1)
	}), t.unit)
}

// expire returns the instant at which a set of clocks ends a stretch. The first of them times what
// starts then. If time stops just short of it, the scene is stuck.
func (t *timetable) expire(s scene, set uint) scene {
	for clock := range members(set) {
		s.passed[clock] = s.ahead[clock]
	}
	after, first := t.pass(s.config, set, s.ahead), bits.TrailingZeros(set)
	s.instant, s.config = set, t.rewrite(after, func(clock int, deadline int64) exact.Number {
		if clock == started {
			return t.spell(first, s.passed[first]+deadline)
		}
		return t.spell(clock, deadline)
	})
	return s
}

// together writes the timers of a set of clocks on one of them, given values that they had at one instant.
func (t *timetable) together(c Config, set uint, values deadlines) Config {
	return t.rewrite(c, func(clock int, deadline int64) exact.Number {
		if one := bits.TrailingZeros(set); set>>clock&1 == 1 {
			return t.spell(one, deadline-values[clock]+values[one])
		}
		return t.spell(clock, deadline)
	})
}

// An unfolding has all that time makes of a location.
type unfolding struct {
	*timetable
	scenes  []scene
	moments map[moment]int
	// stable is set if the location does not change as soon as time passes. Its first instant is then
	// part of the first stretch.
	stable bool
}

func (t *timetable) unfold(location Config) *unfolding {
	if u := t.unfoldings[location]; u != nil {
		return u
	}
	u := &unfolding{timetable: t, moments: map[moment]int{}}
	t.unfoldings[location] = u
	first := scene{config: location, ahead: t.firstDeadlines(location)}
	if u.stable = t.pass(location, 0, deadlines{}) == location; u.stable {
		u.add(first)
	} else {
		first.instant = 1
		u.arrive(first)
	}
	for size := 1; size < maxClocks; size++ {
		for i := 0; i < len(u.scenes) && t.require(len(u.scenes) < maxScenes); i++ {
			running := u.scenes[i].ahead.clocks()
			for set := running; set != 0 && u.scenes[i].instant == 0; set = (set - 1) & running {
				if bits.OnesCount(set) == size {
					u.arrive(t.expire(u.scenes[i], set))
				}
			}
		}
	}
	return u
}

func (u *unfolding) add(s scene) {
	u.met++
	u.within(u.met)
	u.moments[s.moment], u.scenes = len(u.scenes), append(u.scenes, s)
}

// arrive adds an instant, and the stretch that follows it. A tie must lead where one of its orders does.
func (u *unfolding) arrive(s scene) {
	alike := func(a, b Config) bool {
		return u.together(a, s.instant, s.passed) == u.together(b, s.instant, s.passed)
	}
	for later := (s.instant - 1) & s.instant; later != 0; later = (later - 1) & s.instant {
		// If some come later, each new timer is on its own clock, which keeps the locations few.
		if i, met := u.moments[moment{s.passed, later}]; met && alike(u.scenes[i].config, s.config) {
			s.config = u.scenes[i].config
			break
		}
	}
	after := u.pass(s.config, 0, deadlines{})
	s.stops = after == stuck
	u.add(s)
	switch i, met := u.moments[moment{passed: s.passed}]; {
	case s.stops:
	case met:
		u.require(alike(u.scenes[i].config, after))
	case u.require(bits.OnesCount(s.instant) == 1 && u.pass(after, 0, deadlines{}) == after):
		u.add(scene{moment: moment{passed: s.passed}, config: after, ahead: u.firstDeadlines(after)})
	}
}

// clocks returns the set of those that have a deadline.
func (d deadlines) clocks() (set uint) {
	for clock, deadline := range d {
		if deadline > 0 {
			set |= 1 << clock
		}
	}
	return set
}

func members(set uint) func(func(int) bool) {
	return func(yield func(int) bool) {
		for rest := set; rest != 0 && yield(bits.TrailingZeros(rest)); {
			rest &= rest - 1
		}
	}
}
