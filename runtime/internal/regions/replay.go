package regions

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/lockstep-lang/lockstep/runtime/exact"
	"github.com/lockstep-lang/lockstep/runtime/lts"
	"github.com/lockstep-lang/lockstep/runtime/relation"
)

// Replay checks that a strategy or a word answers a question with "fails". It runs both systems
// from their initial configurations with the exact delays given, and knows nothing of how the
// difference was found. Every reply of the defender must be met; where there are infinitely many,
// one for each region.
func Replay(ctx context.Context, left, right System, q relation.Question, d *relation.Difference) error {
	m, err := newMatch(ctx, left, right, q, lts.Limits{})
	if err != nil {
		return err
	}
	byWord := q.Relation.Match == relation.Traces || q.Relation.Match == relation.Language
	switch {
	case d == nil || byWord && d.Word == nil || !byWord && (d.Strategy == nil || d.Word != nil):
		return errors.New("traces and languages are told apart by a word, other relations by a strategy")
	case !slices.Contains(bothSides, d.Side):
		return errors.New("the difference is on neither side")
	case q.Relation.Match != relation.Bisimulation:
		if q.Preorder && d.Side != relation.Left {
			return errors.New("only the left can show that it is not below the right")
		}
		m = m.from(d.Side)
	}
	m.ok(m.replay(d))
	return m.err
}

func (m match) replay(d *relation.Difference) error {
	if d.Word != nil {
		return m.replayWord(d.Side, d.Word.Moves)
	}
	return referee{m, map[round]error{}}.check(round{d.Strategy, m.start()}, 0)
}

// A round is a strategy in a position.
type round struct {
	strategy *relation.Strategy
	at       Position
}

// A referee checks strategies, each once for each position.
type referee struct {
	match
	judged map[round]error
}

func (r referee) check(now round, depth int) error {
	if now.strategy == nil || depth > maxRounds {
		return errors.New("the strategy does not end in a win")
	}
	if err, done := r.judged[now]; done || !r.within(0) {
		return err
	}
	r.judged[now] = errors.New("the strategy goes round in a circle")
	s := now.strategy
	err := fmt.Errorf("%s and become %s is not a move of the attacker", tell(s.Move), s.To)
	if slices.Contains(r.attackers, s.Side) && s.Move.Wait.Sign() >= 0 && (r.waits || s.Move.Wait.Sign() == 0) {
		p := r.players[s.Side]
		waited := p.wait(now.at.Configs[s.Side], s.Move.Wait)
		// Different configurations may be described alike; then any one of them will do.
		for _, a := range r.attacksAfter(s.Side, s.Move.Wait, waited, now.at.Opening) {
			if err != nil && a.move == s.Move && p.describe(a.to) == s.To {
				err = r.checkReplies(now, a, depth)
			}
		}
	}
	r.judged[now] = err
	return err
}

func (r referee) checkReplies(now round, a attack, depth int) error {
	defender := r.players[a.side.Other()]
	regionOf := func(c Config) Config { return r.regionOfReply(a, c) }
	beaten := map[Config]bool{} // for the region of each reply
	var all []Config
	for t := range r.answers(now.at, a, exact.Number{}) {
		if r.ends(a.move.Action) {
			return fmt.Errorf("%s is answered", tell(a.move))
		}
		beaten[regionOf(t.state.config)], all = false, append(all, t.state.config)
	}
	for _, reply := range now.strategy.Replies {
		err := fmt.Errorf("%s and become %s is not a reply to %s", tellAll(reply.Moves), reply.To, tell(a.move))
		wins := false
		for _, c := range defender.follow([]Config{now.at.Configs[a.side.Other()]}, reply.Moves...) {
			if _, legal := beaten[regionOf(c)]; legal && defender.describe(c) == reply.To && r.fits(a.move, reply.Moves) {
				if err = r.check(round{reply.Then, r.after(now.at, a, c)}, depth+1); err == nil {
					beaten[regionOf(c)], wins = true, true
				}
			}
		}
		if !wins {
			return err
		}
	}
	for _, c := range all {
		if !beaten[regionOf(c)] {
			return fmt.Errorf("after %s the strategy leaves out the reply %s", tell(a.move), defender.describe(c))
		}
	}
	return nil
}

func (m match) regionOfReply(a attack, reply Config) Config {
	return m.frame(a.side, a.to).region(m.players[a.side.Other()], partial{reply, debt{free: m.untimed}}).config
}

// fits reports whether a reply takes as long as the move that it answers, if it must.
func (r rules) fits(move relation.Move, reply []relation.Move) bool {
	return r.untimed || duration(reply) == move.Wait
}

func duration(moves []relation.Move) exact.Number {
	var total exact.Number
	for _, move := range moves {
		total = total.Add(move.Wait)
	}
	return total
}

// follow returns the configurations that exactly these moves lead to, each once.
func (p *player) follow(configs []Config, moves ...relation.Move) []Config {
	for _, move := range moves {
		if move.Wait.Sign() < 0 || !p.within(len(configs)) {
			return nil
		}
		var next numbering[Config]
		for _, c := range configs {
			if c = p.wait(c, move.Wait); move.Action == "" && c != stuck {
				next.number(c)
				continue
			}
			for _, s := range p.steps(c) {
				if s.Action == move.Action {
					next.number(s.To)
				}
			}
		}
		configs = next.values
	}
	return configs
}
