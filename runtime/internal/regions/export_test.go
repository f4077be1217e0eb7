package regions

import (
	"context"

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
