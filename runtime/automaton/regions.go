package automaton

import (
	"strings"

	"github.com/lockstep-lang/lockstep/runtime/dense"
	"github.com/lockstep-lang/lockstep/runtime/internal/regions"
	"github.com/lockstep-lang/lockstep/runtime/lts"
	"github.com/lockstep-lang/lockstep/runtime/relation"
)

// onRegions hands a question to the region engine.
func (c *comparison) onRegions(side relation.Side, starts statePair, limits lts.Limits) (relation.Answer, error) {
	systems := c.systems(starts)
	return c.oneWay(side, func(q relation.Question, below relation.Side) (relation.Answer, error) {
		return dense.Compare(c.ctx, systems[below], systems[below.Other()], q, limits)
	})
}

// oneWay asks an engine about a bisimilarity, or whether one side is below the other. An engine only
// knows left below right, so for the right the systems are exchanged, and the answer is turned back.
func (c *comparison) oneWay(side relation.Side, ask func(q relation.Question, first relation.Side) (relation.Answer, error)) (relation.Answer, error) {
	if c.q.Relation.Match == relation.Bisimulation {
		return ask(c.q, relation.Left)
	}
	answer, err := ask(relation.Question{Relation: c.q.Relation, Preorder: true}, side)
	if side == relation.Left {
		return answer, err
	}
	exchange := strings.NewReplacer("the left", "the right", "the right", "the left")
	answer.Reason = exchange.Replace(answer.Reason)
	if d := answer.Difference; d != nil {
		d.Side = side
		for i, line := range d.Story {
			d.Story[i] = exchange.Replace(line)
		}
		for todo := []*relation.Strategy{d.Strategy}; len(todo) > 0; todo = todo[1:] {
			if s := todo[0]; s != nil && s.Side != side {
				s.Side = side
				for _, reply := range s.Replies {
					todo = append(todo, reply.Then)
				}
			}
		}
	}
	return answer, err
}

// replay checks a difference on the concrete semantics. If budget is not 0, it gives up with a
// *lts.LimitError after looking at the steps of so many configurations.
func (c *comparison) replay(starts statePair, d *relation.Difference, budget int) error {
	systems := c.systems(starts)
	return regions.Replay(c.ctx, &rationed{systems[0], budget}, &rationed{systems[1], budget}, c.q, d)
}

type rationed struct {
	dense.System
	left int
}

func (r *rationed) Steps(c dense.Config) ([]dense.Step, error) {
	if r.left--; r.left == 0 {
		return nil, &lts.LimitError{Cause: "there are too many regions to replay"}
	}
	return r.System.Steps(c)
}
