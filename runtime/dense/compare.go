package dense

import (
	"context"
	"fmt"

	"github.com/lockstep-lang/lockstep/runtime/lts"
	"github.com/lockstep-lang/lockstep/runtime/relation"
)

// Compare answers a question about two systems. A "fails" comes with a strategy or a word that has
// been replayed or, if the strategy of an untimed relation is too large, with a formula that has been
// checked. A limit or a deadline makes the answer unknown, and so may a question that has no
// procedure in dense time: branching bisimilarity, and timed traces and languages where the including
// side is not deterministic. A relation that counts time modulo a period is an error.
func Compare(ctx context.Context, left, right System, q relation.Question, limits lts.Limits) (relation.Answer, error) {
	m, err := newMatch(ctx, left, right, q, limits)
	if err != nil {
		return relation.Answer{}, err
	}
	return m.conclude(m.decide(q))
}

// Spectrum answers for every relation whether two systems are equivalent. The questions go to
// Compare, or to decide if that is not nil.
func Spectrum(ctx context.Context, left, right System, limits lts.Limits,
	decide func(context.Context, relation.Question, lts.Limits) (relation.Answer, error)) ([]relation.Row, error) {
	return relation.Spectrum(ctx, func(ctx context.Context, q relation.Question, budget int64) (relation.Answer, error) {
		row := limits
		row.MaxWork = budget
		if decide != nil {
			return decide(ctx, q, row)
		}
		return Compare(ctx, left, right, q, row)
	}, relation.SpectrumOptions{Budget: limits.MaxWork})
}

func (m match) decide(q relation.Question) relation.Answer {
	rel := q.Relation
	if rel.Silence == relation.Branching || rel.Silence == relation.DivBranching {
		return m.branching(rel)
	}
	if rel.Match == relation.Bisimulation {
		return m.play(rel)
	}
	below := func(side relation.Side) relation.Answer {
		if rel.Match == relation.Simulation {
			return m.from(side).play(rel)
		}
		return m.from(side).include(rel)
	}
	if q.Preorder {
		return below(relation.Left)
	}
	// A hard question one way must not hide an easy failure the other way, so both get a glance first.
	var answers [2]relation.Answer
	for _, side := range bothSides {
		if !m.attempt(glance, func() { answers[side] = below(side) }) {
			answers[side] = relation.Answer{}
		} else if answers[side].Verdict == relation.Fails {
			return answers[side]
		}
	}
	for _, side := range bothSides {
		if answers[side].Verdict == relation.Unknown {
			if answers[side] = below(side); answers[side].Verdict == relation.Fails {
				return answers[side]
			}
		}
	}
	switch there, back := answers[relation.Left], answers[relation.Right]; {
	case there.Verdict == relation.Unknown || there == back:
		return there
	case back.Verdict == relation.Unknown:
		return back
	default:
		return holds("%s; the other way, %s", there.Reason, back.Reason)
	}
}

func holds(format string, args ...any) relation.Answer {
	return relation.Answer{Verdict: relation.Holds, Reason: fmt.Sprintf(format, args...)}
}

// glance is the number of calls in the first look at a question, which settles the small ones and
// finds the shallow differences before anything is tried that explores a whole system.
const glance = 40_000

// race gives an exact search and a shortcut ever more calls in turn, and reports which of them ended.
// The shortcut ends only with a proof.
func (m match) race(search func(), shortcut func(calls int64) bool) (searched, proved bool) {
	for _, calls := range []int64{glance, 10 * glance} {
		if m.attempt(calls, search) {
			return true, false
		}
		if shortcut(10 * calls) {
			return false, true
		}
	}
	return false, false
}

// play decides a bisimilarity, or a simulation one way.
func (m match) play(rel relation.Relation) relation.Answer {
	var defended bool
	var oracle Oracle
	solve := func() { defended, oracle = m.solve(nil) }
	solved, sketched := m.race(solve, m.sketches)
	if sketched {
		return holds("every move has an answer, in whatever order the timers run out")
	}
	if !solved && m.untimed {
		// Refinement is faster than the game, but only the game gives a strategy in place of a formula.
		answer := m.onRegionGraphs(rel)
		if answer.Verdict == relation.Fails {
			var told relation.Answer
			if m.attempt(100*glance, func() { solve(); told = m.explain(oracle) }) {
				return told
			}
		}
		return answer
	}
	if !solved {
		solve()
	}
	if defended {
		return holds("every move has an answer, in all the regions that a play can reach")
	}
	return m.explain(oracle)
}

// branching gives the answers that follow from the relations on either side of it.
func (m match) branching(rel relation.Relation) relation.Answer {
	rel.Silence = relation.Weak
	if answer := m.play(rel); answer.Verdict != relation.Holds {
		if answer.Verdict == relation.Fails {
			answer.Reason = fmt.Sprintf("even %v fails: %s", rel, answer.Reason)
		}
		return answer
	}
	m.weak = false
	strong := relation.Relation{Moves: rel.Moves}
	if m.play(strong).Verdict == relation.Holds {
		return holds("%v holds", strong)
	}
	return relation.Answer{Reason: fmt.Sprintf("there is no procedure for branching bisimilarity in dense time; %v holds, and %v fails", rel, strong)}
}

// include decides whether the traces, or the language, of the attacker's side are among the other's.
func (m match) include(rel relation.Relation) relation.Answer {
	owner := m.attackers[0]
	if m.accepting && m.spells(m.players[owner], nil) && !m.spells(m.players[owner.Other()], nil) {
		return m.fails(&relation.Difference{Side: owner, Word: &relation.Word{}})
	}
	simulated := holds("%s simulates %s", sideNames[owner.Other()], sideNames[owner])
	var answer relation.Answer
	search := func() { answer = m.includeTimed() }
	shortcut := func(calls int64) bool { return m.sketches(calls) || m.defends(nil, calls/10) }
	if m.untimed {
		search, shortcut = func() { answer = m.includeUntimed(rel) }, m.sketches
	}
	switch searched, proved := m.race(search, shortcut); {
	case proved:
		return simulated
	case !searched:
		search()
	}
	if answer.Verdict != relation.Unknown {
		return answer
	}
	if defended, _ := m.solve(nil); defended {
		return simulated
	}
	if answer = m.includeUntimed(rel); answer.Verdict == relation.Fails {
		return answer
	}
	return relation.Answer{Reason: fmt.Sprintf("%s is not deterministic, so the question is undecidable in dense time; "+
		"it does not simulate %s, and no word was found that it lacks", sideNames[owner.Other()], sideNames[owner])}
}
