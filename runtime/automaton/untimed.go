package automaton

import (
	"errors"
	"fmt"

	"github.com/lockstep-lang/lockstep/runtime/automaton/internal/machine"
	"github.com/lockstep-lang/lockstep/runtime/automaton/internal/quotient"

	"github.com/lockstep-lang/lockstep/runtime/lts"
	"github.com/lockstep-lang/lockstep/runtime/relation"
)

// An untimed relation does not see how long a delay is, so it is decided on the time-abstract
// quotients of the two sides, by the engine for discrete time.
//
// The defender of an untimed game may wait for any time, so concrete evidence has a reply for each
// region. These bound the work on it; beyond them the evidence stays that of the quotients.
const (
	strategyWork = 20_000_000
	replaySteps  = 100_000
)

func (c *comparison) onQuotients(side relation.Side, starts [2][]*machine.State) (relation.Answer, [2]*quotient.Quotient, error) {
	var graphs [2]*quotient.Quotient
	for i, m := range c.machines {
		var err error
		if graphs[i], err = quotient.New(machine.NewMeter(c.ctx, c.limits, "refining zones"), m, starts[i]...); err != nil {
			return relation.Answer{}, graphs, err
		}
	}
	if graphs[0].Faulty || graphs[1].Faulty {
		if err := c.faults(); err != nil {
			return relation.Answer{}, graphs, err
		}
	}
	answer, err := c.oneWay(side, func(q relation.Question, first relation.Side) (relation.Answer, error) {
		return relation.Answer{}, nil // PENDING
	})
	answer.Reason = fmt.Sprintf("on the time-abstract quotients (%d and %d states), where a tick is any delay: %s",
		graphs[0].States(), graphs[1].States(), answer.Reason)
	return answer, graphs, err
}

// matchUntimed decides an untimed bisimilarity or simulation.
func (c *comparison) matchUntimed(side relation.Side, starts statePair) (relation.Answer, error) {
	answer, _, err := c.onQuotients(side, [2][]*machine.State{{starts[0]}, {starts[1]}})
	if err != nil || answer.Verdict != relation.Fails {
		return answer, err
	}
	concrete, err := c.onRegions(side, starts, atMost(c.limits, strategyWork))
	switch {
	case err == nil && concrete.Verdict == relation.Unknown:
		return answer, nil
	case concrete.Verdict == relation.Holds:
		return relation.Answer{}, errors.New("zones found a difference that regions do not confirm")
	}
	return concrete, err
}

// includeUntimed decides whether the untimed words of an initial state are among the other side's.
func (c *comparison) includeUntimed(side relation.Side, start *machine.State) (relation.Answer, error) {
	var starts [2][]*machine.State
	starts[side], starts[side.Other()] = []*machine.State{start}, c.machines[side.Other()].Starts
	answer, graphs, err := c.onQuotients(side, starts)
	if err != nil || answer.Verdict != relation.Fails || answer.Difference.Word == nil {
		return answer, err
	}
	var actions []string
	for _, move := range answer.Difference.Word.Moves {
		if move.Action != "" {
			actions = append(actions, move.Action)
		}
	}
	moves, found := graphs[side].Time(actions, c.q.Relation.Silence != relation.Strong, c.q.Relation.Match == relation.Language)
	if !found {
		return relation.Answer{}, errors.New("a word was found that has no run")
	}
	answer = c.failsBy(side, moves)
	for _, other := range starts[side.Other()] {
		var pair statePair
		pair[side], pair[side.Other()] = start, other
		if err, limit := c.replay(pair, answer.Difference, replaySteps), (*lts.LimitError)(nil); err != nil && !errors.As(err, &limit) {
			return relation.Answer{}, fmt.Errorf("a word was found that does not replay: %w", err)
		}
	}
	return answer, nil
}
