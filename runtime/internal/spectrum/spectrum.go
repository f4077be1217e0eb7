// Package spectrum answers for every relation at once, with the decider of any engine.
package spectrum

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/lockstep-lang/lockstep/runtime/lts"
	"github.com/lockstep-lang/lockstep/runtime/relation"
)

// A Decider answers a question about two systems that it knows. Once it has spent the budget, in
// units of about one step looked at, it should answer Unknown. So may it by a deadline of its own.
type Decider func(ctx context.Context, q relation.Question, budget int64) (relation.Answer, error)

// Options say what is known of the systems, and what a row may cost.
type Options struct {
	// EveryStateAccepts lets bisimilarities settle languages.
	EveryStateAccepts bool
	// Budget is the work allowed for each row; by default, DefaultBudget.
	Budget int64
}

// DefaultBudget is the work of a few tenths of a second.
const DefaultBudget = 20_000_000

// Fill answers for every relation whether two systems are equivalent. It asks the cheap
// questions first, and none that the answers so far settle. Rows left at a deadline are Unknown.
func Fill(ctx context.Context, decide Decider, options Options) ([]relation.Row, error) {
	all := relation.All()
	rows := make([]relation.Row, len(all))
	order := make([]*relation.Row, len(rows))
	for i, r := range all {
		rows[i].Relation, order[i] = r, &rows[i]
	}
	slices.SortStableFunc(order, func(a, b *relation.Row) int { return turn(a.Relation) - turn(b.Relation) })
	for _, row := range order {
		if row.Implied {
			continue
		}
		err := ctx.Err()
		if err == nil {
			row.Answer, err = decide(ctx, relation.Question{Relation: row.Relation}, cmp.Or(options.Budget, DefaultBudget))
		}
		if cause := lts.Cause(err); cause != "" {
			row.Answer = relation.Answer{Reason: cause}
		} else if err != nil {
			return nil, err
		}
		for i := range rows {
			if other := &rows[i]; other.Answer.Verdict == relation.Unknown && settles(row, other, options) {
				other.Implied = true
				other.Answer = relation.Answer{Verdict: row.Answer.Verdict, Reason: fmt.Sprintf("%v %v", row.Relation, row.Answer.Verdict)}
			}
		}
	}
	for i := range rows {
		row := &rows[i]
		row.Border = row.Answer.Verdict != relation.Unknown && !slices.ContainsFunc(order, func(other *relation.Row) bool {
			return other.Relation != row.Relation && settles(other, row, options)
		})
	}
	return rows, nil
}

// settles reports whether the verdict of a row gives that of another.
func settles(row, other *relation.Row, options Options) bool {
	return row.Answer.Verdict == relation.Holds && row.Relation.Implies(other.Relation, options.EveryStateAccepts) ||
		row.Answer.Verdict == relation.Fails && other.Relation.Implies(row.Relation, options.EveryStateAccepts)
}

// turn ranks relations by when to ask about them: the cheap ones first, then the coarsest, whose
// failure would settle most, and then those that are costly and may be settled by then.
func turn(r relation.Relation) int {
	switch {
	case r.Match == relation.Bisimulation && r.Moves != relation.Fused:
		return 0
	case r == relation.Relation{Moves: relation.Fused, Silence: relation.Weak, Time: relation.Untimed(), Match: relation.Language}:
		return 1
	case r.Match == relation.Bisimulation && r.Silence == relation.Strong:
		return 2
	case r.Match != relation.Bisimulation:
		return 3
	}
	return 4
}
