package regions

import (
	"context"

	"github.com/lockstep-lang/lockstep/runtime/logic"
	"github.com/lockstep-lang/lockstep/runtime/lts"
	"github.com/lockstep-lang/lockstep/runtime/relation"
)

// Compare settles small questions at a glance, so the tests need their own way to the rest.

func BySketch(left, right System, rel relation.Relation) (proved bool, err error) {
	m, err := newMatch(context.Background(), left, right, relation.Question{Relation: rel}, lts.Limits{})
	if err != nil {
		return false, err
	}
	if proved, _ = m.sketches(pairing, glance); !proved {
		proved, _ = m.sketches(phasing, glance)
	}
	return proved, m.err
}

func OnRegionGraphs(left, right System, rel relation.Relation) (relation.Answer, error) {
	m, err := newMatch(context.Background(), left, right, relation.Question{Relation: rel}, lts.Limits{})
	if err != nil {
		return relation.Answer{}, err
	}
	return m.conclude(m.onRegionGraphs(rel))
}

// Shortcuts returns what the rests, a guessed word and the twins each make of a question, one way.
func Shortcuts(left, right System, rel relation.Relation, side relation.Side, twins Twins) (answers [3]relation.Answer, err error) {
	m, err := newMatch(context.Background(), left, right, relation.Question{Relation: rel}, lts.Limits{MaxWork: 4_000_000})
	if err != nil {
		return answers, err
	}
	if m.twins = twins; rel.Match != relation.Bisimulation {
		m = m.from(side)
	}
	answers[2] = m.askTwins(rel)
	if m.untimed {
		m.attempt(glance, func() { answers[1] = m.guessWord(rel) })
		if m.players[0].shrink() && m.players[1].shrink() {
			answers[0] = m.onRegionGraphs(rel)
		}
	}
	return answers, m.err
}

func ByForecast(s System, f logic.Formula) (proved bool, err error) {
	p := newRun(context.Background(), lts.Limits{}).player(s)
	return p.forecasts(f), p.err
}
