package discrete

import (
	"errors"
	"fmt"

	"github.com/lockstep-lang/lockstep/runtime/internal/proof"
	"github.com/lockstep-lang/lockstep/runtime/logic"
	"github.com/lockstep-lang/lockstep/runtime/lts"
	"github.com/lockstep-lang/lockstep/runtime/relation"
)

var errNoDifference = errors.New("internal error: the evidence does not tell the two systems apart")

func (c *comparison) conclude(q relation.Question, o outcome) (relation.Answer, error) {
	if o.proof == nil {
		return relation.Answer{Verdict: relation.Holds, Reason: o.reason}, nil
	}
	return c.verify(q, o.proof, 0)
}

// verify returns the answer that a proof gives, once its formula has been evaluated on both systems.
func (c *comparison) verify(q relation.Question, p *proof.Proof, budget int64) (relation.Answer, error) {
	words := proof.Vocabulary{Names: c.joint, EveryStateAccepts: c.everyStateAccepts()}
	formula, word := p.Formula(words), p.Word(words)
	ctx, limits := c.meter.Context(), c.meter.Limits
	limits.MaxWork = budget
	for side, system := range c.systems {
		has := relation.Side(side) == p.Side
		holds, err := logic.Holds(ctx, system, formula, limits)
		if err != nil {
			return relation.Answer{}, err
		}
		if holds != has {
			return relation.Answer{}, fmt.Errorf("%w: %.200v", errNoDifference, formula)
		}
		if word == nil {
			continue
		}
		switch result, err := logic.Performs(ctx, system, *word, limits); {
		case err != nil:
			return relation.Answer{}, err
		case result.Verdict == relation.Unknown:
			word = nil
		case has != (result.Verdict == relation.Holds):
			return relation.Answer{}, fmt.Errorf("%w: %.200v", errNoDifference, word)
		}
	}
	difference := &relation.Difference{Side: p.Side, Formula: formula.String(), Word: word, Story: p.Story(words)}
	for _, equation := range formula.Equations {
		difference.Definitions = append(difference.Definitions, equation.String())
	}
	reason := [...]string{
		relation.Bisimulation: "the %v satisfies a formula that the %v does not",
		relation.Simulation:   "the %v is not simulated by the %v",
		relation.Traces:       "the %v has a trace that the %v lacks",
		relation.Language:     "the %v has a word that the %v lacks",
	}[q.Relation.Match]
	return relation.Answer{Verdict: relation.Fails, Reason: fmt.Sprintf(reason, p.Side, p.Side.Other()), Difference: difference}, nil
}

// everyStateAccepts is false if that is not known.
func (c *comparison) everyStateAccepts() bool {
	if c.whole != nil {
		return c.whole.Accepts == nil
	}
	for _, system := range c.systems {
		g, isGraph := system.(*lts.Graph)
		if _, isAcceptor := system.(lts.Acceptor); isAcceptor && (!isGraph || g.Accepts != nil) {
			return false
		}
	}
	return true
}
