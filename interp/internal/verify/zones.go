package verify

import (
	"slices"

	"github.com/lockstep-lang/lockstep/interp/internal/calculus"
	"github.com/lockstep-lang/lockstep/interp/internal/value"
	"github.com/lockstep-lang/lockstep/runtime/exact"
	"github.com/lockstep-lang/lockstep/runtime/relation"
)

// A zoneRelation relates configurations of two automata. Its clocks are those of the left, those of the
// right, and one more, waited, for the time that the attacker lets pass. Every check is that the
// valuations which satisfy some bounds all satisfy one of some other lists of bounds.
type zoneRelation struct {
	*World
	automata [2]*automaton
	joint    [2][]sum // the clocks of each side, among all
	waited   int
	possible matrix
	related  map[[2]int][][]bound // by locations, within both invariants

	waits, acts, fused, barbed bool
}

func checkZones(worlds [2]*World, sides [2]*calculus.Term, r relation.Relation, zones []Related) {
	z := &zoneRelation{World: worlds[0], related: map[[2]int][][]bound{}, waits: true, acts: true}
	if (r == relation.Relation{Moves: r.Moves}) { // any other is implied by timed, as barbed strict is by barbed
		z.waits, z.acts = r.Moves != relation.ActionOnly, r.Moves != relation.TimeOnly
		z.barbed = r.Moves == relation.Barbed || r.Moves == relation.BarbedStrict
		z.fused = z.barbed || r.Moves == relation.Fused
	}
	var clocks []string
	for side, w := range worlds {
		a, ok := w.leaves[sides[side].Def].(*automaton)
		require(ok, "the %v side is not an automaton", relation.Side(side))
		z.automata[side], z.joint[side] = a, renumber(len(a.clocks), len(clocks))
		clocks = append(clocks, each(a.clocks, func(x string) string { return relation.Side(side).String() + "." + x })...)
	}
	z.waited = len(clocks) + 1
	z.possible = z.everything()
	var pairs [][2]int
	for _, written := range zones {
		pair := written.Locations
		if z.related[pair] == nil {
			pairs = append(pairs, pair)
		}
		z.related[pair] = append(z.related[pair], slices.Concat(readZone(written.Where, clocks), z.invariant(0, pair), z.invariant(1, pair)))
	}
	z.checkStarts()
	for _, pair := range pairs {
		z.checkAttacks(0, pair)
		z.checkAttacks(1, pair)
	}
}

func (z *zoneRelation) invariant(side int, pair [2]int) []bound {
	return substitute(at(z.automata[side].locations, pair[side], "location").invariant, z.joint[side])
}

// stays returns where a side can have waited in its location.
func (z *zoneRelation) stays(side int, pair [2]int) []bound {
	if !z.waits || z.automata[side].locations[pair[side]].urgent {
		return append(z.invariant(side, pair), bound{x: z.waited})
	}
	return z.invariant(side, pair)
}

func (z *zoneRelation) checkStarts() {
	zero := make([]exact.Number, z.waited)
	for side, a := range z.automata {
		for _, own := range a.initial {
			require(slices.ContainsFunc(z.automata[1-side].initial, func(other int) bool {
				var pair [2]int
				pair[side], pair[1-side] = own, other
				return slices.ContainsFunc(z.related[pair], func(bounds []bound) bool { return satisfy(zero, bounds) })
			}), "the initial location %d of the %v is related to none of the other side", own, relation.Side(side))
		}
	}
}

// An attack is possible where it is enabled, and needs one of its answers to be.
type attack struct {
	name    string
	enabled []bound
	answers [][]bound
}

// checkAttacks requires an answer to each move that one side has from a pair of locations.
func (z *zoneRelation) checkAttacks(side int, pair [2]int) {
	var attacks []attack
	var atOnce []bound
	if !z.fused {
		atOnce = []bound{{x: z.waited}}
		follows := func(bounds []bound) []bound { return append(z.stays(1-side, pair), bounds...) }
		attacks = append(attacks, attack{"a delay", nil, each(z.related[pair], follows)})
	}
	for _, e := range z.automata[side].locations[pair[side]].edges {
		if z.acts {
			attacks = append(attacks, attack{"the action " + e.action.String(), append(substitute(e.enabled, z.joint[side]), atOnce...), z.answers(side, pair, e)})
		}
	}
	// A clock had the value x - waited before the wait, so the bounds of that moment have waited for clock 0.
	before := renumber(z.waited, 0)
	before[0].clock = z.waited
	for _, bounds := range z.related[pair] {
		field := z.and(z.possible, append(substitute(bounds, before), z.stays(side, pair)...)...)
		for _, a := range attacks {
			require(z.covered(z.and(field, a.enabled...), a.answers), "at the locations %v, %s of the %v has no answer", pair, a.name, relation.Side(side))
		}
	}
}

// answers returns the valuations at which the other side can answer an edge, and stay in the relation.
func (z *zoneRelation) answers(side int, pair [2]int, e transition) (answers [][]bound) {
	for _, reply := range z.automata[1-side].locations[pair[1-side]].edges {
		enabled := append(z.stays(1-side, pair), substitute(reply.enabled, z.joint[1-side])...)
		if z.barbed && e.action != value.Tau && reply.action != value.Tau {
			answers = append(answers, enabled)
		} else if reply.action == e.action {
			var both [2]transition
			both[side], both[1-side] = e, reply
			update := []sum{{}}
			for s, taken := range both {
				update = append(update, each(taken.update[1:], func(u sum) sum { return sum{z.joint[s][u.clock].clock, u.plus} })...)
			}
			for _, bounds := range z.related[[2]int{both[0].to, both[1].to}] {
				z.spend(len(bounds) + len(enabled))
				answers = append(answers, append(substitute(bounds, update), enabled...))
			}
		}
	}
	return answers
}

// A matrix has the tightest bound on each difference of clocks, where there is one. Nil is the empty zone.
type matrix []entry

const entryBytes = 40

type entry struct {
	limit          exact.Number
	strict, finite bool
}

func (e entry) plus(f entry) entry {
	if !e.finite || !f.finite {
		return entry{}
	}
	return entry{e.limit.Add(f.limit), e.strict || f.strict, true}
}

func (e entry) tighter(than entry) bool {
	if !e.finite || !than.finite {
		return e.finite
	}
	c := e.limit.Cmp(than.limit)
	return c < 0 || c == 0 && e.strict && !than.strict
}

// everything returns the valuations in which 0 <= waited <= x, for each clock x.
func (z *zoneRelation) everything() matrix {
	n := z.waited + 1
	m := make(matrix, n*n)
	for x := range n {
		m[x*n+x].finite, m[x].finite, m[z.waited*n+x].finite = true, true, x > 0
	}
	return m
}

// and returns the part of a zone that satisfies some bounds.
func (z *zoneRelation) and(m matrix, bounds ...bound) matrix {
	n, shared := z.waited+1, true
	for _, b := range bounds {
		added := entry{b.limit, b.strict, true}
		if m == nil || added.plus(m[b.y*n+b.x]).tighter(m[0]) { // a cycle below 0
			return nil
		}
		if !added.tighter(m[b.x*n+b.y]) {
			continue
		}
		if z.spend(len(m) / 8); shared {
			m, shared = slices.Clone(m), false
		}
		for x := range n {
			toY := m[x*n+b.x].plus(added)
			for y := 0; y < n && toY.finite; y++ {
				if through := toY.plus(m[b.y*n+y]); through.tighter(m[x*n+y]) {
					m[x*n+y] = through
				}
			}
		}
	}
	return m
}

// covered reports whether a zone lies within a union. It cuts out the first member that meets the
// zone, and asks the same of each piece that is left.
func (z *zoneRelation) covered(m matrix, union [][]bound) bool {
	defer z.descend()()
	if int64(z.depth)*int64(len(m)) > z.limits.Bytes()/entryBytes { // each level keeps a matrix
		check(z.limits.TooManyBytes("checking zones"))
	}
	for i := 0; m != nil && i < len(union); i++ {
		if z.spend(1); z.and(m, union[i]...) == nil {
			continue
		}
		for _, b := range union[i] {
			if !z.covered(z.and(m, bound{b.y, b.x, b.limit.Neg(), !b.strict}), union[i+1:]) {
				return false
			}
			m = z.and(m, b)
		}
		return true
	}
	return m == nil
}
