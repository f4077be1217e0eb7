package regions

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/lockstep-lang/lockstep/runtime/exact"
	"github.com/lockstep-lang/lockstep/runtime/lts"
	"github.com/lockstep-lang/lockstep/runtime/relation"
)

// An Oracle knows where the attacker wins the game of a relation. It is asked about concrete
// positions that real moves lead to from the initial one.
type Oracle struct {
	// Rounds returns a rank, or false if the attacker is not known to win. Any well-founded measure
	// will do, such as the pass of a fixed point in which the position was lost: from a position
	// with a rank, the attacker must have a move of the relation after which every reply leads to
	// a smaller rank. The closer it is to the number of rounds, the shorter the strategy.
	Rounds func(Position) (rank int, wins bool)
	// Waits, if not nil, returns the delays from a position at which the merit of a move may change,
	// in any order. The attacker then tries only 0, these, one between each two and one after the
	// last, so the work does not grow with the constants. If it is nil, or none of them wins, the
	// attacker tries each region in turn.
	Waits func(Position) []exact.Number
	// Side is the side that attacks in a simulation. Under a bisimilarity both do.
	Side relation.Side
}

// Explain answers a question about a bisimilarity or a simulation that is known to fail: it builds
// the attacker's strategy with the help of the oracle, replays it and tells it. It is an error if the
// oracle leads to no strategy. If the strategy outgrows the limits, the answer is unknown.
func Explain(ctx context.Context, left, right System, q relation.Question, oracle Oracle, limits lts.Limits) (relation.Answer, error) {
	m, err := newMatch(ctx, left, right, q, limits)
	if err != nil {
		return relation.Answer{}, err
	}
	if q.Relation.Match != relation.Bisimulation {
		m = m.from(oracle.Side)
	}
	return m.conclude(m.explain(oracle))
}

func (m match) explain(oracle Oracle) relation.Answer {
	c := coach{m, oracle, map[Position]*relation.Strategy{}}
	strategy := c.strategy(m.start(), [2]exact.Number{}, 0)
	if m.err != nil {
		return relation.Answer{}
	}
	return m.fails(&relation.Difference{Side: strategy.Side, Strategy: strategy})
}

// fails returns the answer for a difference, once it has been replayed.
func (m match) fails(d *relation.Difference) relation.Answer {
	if err := m.replay(d); err != nil {
		m.ok(fmt.Errorf("a difference was found that does not replay: %w", err))
	}
	return m.tell(d)
}

func (r rules) tell(d *relation.Difference) relation.Answer {
	d.Story = r.story(d)
	return relation.Answer{Verdict: relation.Fails, Reason: r.summary(d), Difference: d}
}

// maxRounds bounds the depth of a strategy, and so of the recursion over it.
const maxRounds = 50_000

// A coach builds the attacker's strategy. Equal positions share theirs.
type coach struct {
	match
	oracle Oracle
	known  map[Position]*relation.Strategy
}

// A plan is an attack, all the replies to it, and a bound above the ranks that they lead to.
type plan struct {
	attack
	replies []*trail[partial]
	bound   int
}

func (p *plan) better(than *plan) bool {
	return cmp.Or(cmp.Compare(p.bound, than.bound), cmp.Compare(len(p.replies), len(than.replies)),
		p.move.Wait.Rat().Denom().Cmp(than.move.Wait.Rat().Denom())) < 0
}

// strategy takes the time that has passed on each side, so as to choose simple instants.
func (c coach) strategy(at Position, now [2]exact.Number, depth int) *relation.Strategy {
	if s := c.known[at]; s != nil || !c.within(len(c.known)) {
		return s
	}
	if depth > maxRounds {
		c.ok(&lts.LimitError{Cause: fmt.Sprintf("the attacker's strategy has more than %d rounds", maxRounds)})
		return nil
	}
	best := c.choose(at, now)
	if best == nil {
		c.ok(errors.New("the attacker has no winning move in a position that was found to be won"))
		return nil
	}
	defender := best.side.Other()
	s := &relation.Strategy{Side: best.side, Move: best.move, To: c.players[best.side].describe(best.to)}
	now[best.side] = now[best.side].Add(best.move.Wait)
	for _, t := range best.replies {
		now[defender] = t.now
		s.Replies = append(s.Replies, relation.Reply{
			Moves: t.moves(),
			To:    c.players[defender].describe(t.state.config),
			Then:  c.strategy(c.after(at, best.attack, t.state.config), now, depth+1),
		})
	}
	c.known[at] = s
	return s
}

// choose returns the attack that wins soonest, or nil.
func (c coach) choose(at Position, now [2]exact.Number) *plan {
	rank, wins := c.oracle.Rounds(at)
	if !wins {
		return nil
	}
	var best *plan
	// try reports whether to look further.
	try := func(side relation.Side, d exact.Number, waited Config) bool {
		for _, a := range c.attacksAfter(side, d, waited, at.Opening) {
			if p := c.weigh(at, a, now[side.Other()], rank); p != nil && (best == nil || p.better(best)) {
				best, rank = p, p.bound
			}
		}
		// After a win within a region, its boundary may still be a simpler instant.
		return best == nil || len(best.replies) > 0 || d == best.move.Wait && !d.IsInt()
	}
	if c.oracle.Waits != nil {
		for _, side := range c.attackers {
			for _, d := range around(c.oracle.Waits(at), now[side]) {
				if (c.waits || d.Sign() == 0) && !try(side, d, c.players[side].wait(at.Configs[side], d)) {
					break
				}
			}
		}
		if best != nil {
			return best
		}
	}
	c.sweep(at, now, true, try)
	if best == nil && c.weak && !c.untimed {
		// A weak reply can branch off early, and so tell apart delays that lead to the same pair.
		c.sweep(at, now, false, func(side relation.Side, d exact.Number, waited Config) bool {
			return try(side, d, waited) && best == nil
		})
	}
	return best
}

// sweep offers the delays of all attackers in turn, short ones first, until try wants no more. If
// hurried, it passes over lulls, and stops where the pair comes round again.
func (c coach) sweep(at Position, now [2]exact.Number, hurried bool, try func(relation.Side, exact.Number, Config) bool) {
	type walk struct {
		side   relation.Side
		next   func() (exact.Number, [2]Config, bool)
		passed map[[2]Config]int
	}
	var walks []walk
	for _, side := range c.attackers {
		next, stop := iter.Pull2(c.delays(at.Configs, side, now[side], hurried || c.fused))
		defer stop()
		walks = append(walks, walk{side, next, map[[2]Config]int{}})
	}
	// One pass through a region may meet it before, at and after each instant that delays marks.
	pass := 2*len(c.clocks(at.Configs[:1], at.Configs[1:])) + 3
	for wanted := true; wanted && len(walks) > 0; {
		walks = slices.DeleteFunc(walks, func(w walk) bool {
			d, waited, more := w.next()
			if !more || !wanted {
				return true
			}
			wanted = try(w.side, d, waited[w.side])
			key := c.region(waited)
			w.passed[key]++
			return hurried && w.passed[key] > pass
		})
	}
}

// weigh returns the plan of an attack if every reply leads to a rank below the given one.
func (c coach) weigh(at Position, a attack, now exact.Number, below int) *plan {
	p := &plan{attack: a}
	for t := range c.answers(at, a, now) {
		if c.ends(a.move.Action) {
			return nil
		}
		rank, wins := c.oracle.Rounds(c.after(at, a, t.state.config))
		if !wins || rank >= below {
			return nil
		}
		p.replies, p.bound = append(p.replies, t), max(p.bound, rank+1)
	}
	return p
}

// around returns 0, the positive delays given, one between each two and one after the last.
func around(delays []exact.Number, now exact.Number) []exact.Number {
	all := []exact.Number{{}}
	var last exact.Number
	for _, d := range slices.SortedFunc(slices.Values(delays), exact.Number.Cmp) {
		if d.Cmp(last) > 0 {
			all = append(all, last.Add(upTo(d.Sub(last), now.Add(last))[0]), d)
			last = d
		}
	}
	return append(all, now.Add(last).Floor().Add(exact.Int(1)).Sub(now))
}
