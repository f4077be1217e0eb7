package play

import (
	"fmt"
	"slices"

	"github.com/lockstep-lang/lockstep/runtime/relation"
)

// attacking completes a turn in which the tool has moved and the user replies, or has lost.
func attacking(t *Turn, side relation.Side, move relation.Move, to string) *Turn {
	next := "Your reply on the %v:"
	if len(t.Choices) == 0 {
		next = "The %v has no reply. I win."
	}
	t.Asks = fmt.Sprintf("I play on the %v: %s  ->  %s\n"+next, side, Spell(move), to, side.Other())
	return t
}

// turn plays the best attack of a node. Ticks that leave the user no choice are played as one delay.
func (s *solver) turn(n *node, told ...string) (*Turn, error) {
	t := &Turn{Told: told, States: s.describe(n.position)}
	side := n.best.side
	var move relation.Move
	var forced []relation.Move
	for {
		replies, err := s.allReplies(n.position, n.best)
		if err != nil {
			return nil, err
		}
		move = relation.Move{Wait: move.Wait.Add(n.best.Wait), Action: n.best.Action}
		if len(replies) == 1 && move.Action == "" && !s.branching() {
			if next := s.next(n, replies[0]); next.best.Action == "" && next.best.side == side {
				n, forced = next, append(forced, replies[0].moves()...)
				continue
			}
		}
		for _, r := range replies {
			t.Choices = append(t.Choices, s.systems[side.Other()].choice(side.Other(), r.to, slices.Concat(forced, r.moves()), func() (*Turn, error) {
				if next := s.next(n, r); next.position != s.after(n.position, n.best, r)[0] {
					return s.turn(next, "I take back my move, and the last step of your reply.")
				}
				return s.turn(s.next(n, r))
			}))
		}
		return attacking(t, side, move, s.systems[side].Describe(n.best.To)), nil
	}
}

// follow plays a strategy that a decider of dense time has found, and checked.
func follow(s *relation.Strategy, states [2]string) *Turn {
	t := &Turn{States: []string{"left:  " + states[0], "right: " + states[1]}}
	for _, r := range s.Replies {
		next := states
		next[s.Side], next[s.Side.Other()] = s.To, r.To
		t.Choices = append(t.Choices, Choice{s.Side.Other(), r.Moves, Spell(r.Moves...), r.To, func() (*Turn, error) { return follow(r.Then, next), nil }})
	}
	return attacking(t, s.Side, s.Move, s.To)
}
