package discrete

import (
	"context"

	"github.com/lockstep-lang/lockstep/runtime/internal/lazy"
	"github.com/lockstep-lang/lockstep/runtime/internal/refine"
	"github.com/lockstep-lang/lockstep/runtime/internal/work"
	"github.com/lockstep-lang/lockstep/runtime/lts"
	"github.com/lockstep-lang/lockstep/runtime/relation"
)

// Spectrum answers for every relation of relation.All whether two systems are equivalent. It
// builds each system once. Limits.MaxWork is the budget of each row, so that one which blows up is
// Unknown and delays no other; by default it is relation.DefaultBudget, or more for large systems.
func Spectrum(ctx context.Context, left, right lts.System, limits lts.Limits) ([]relation.Row, error) {
	c := newComparison(ctx, left, right, limits)
	options := relation.SpectrumOptions{Budget: limits.MaxWork}
	// A failure to build is the answer of each row that a search does not settle.
	unbuilt := c.buildReduced()
	if _, unknown := work.Unknown(unbuilt); unbuilt != nil && !unknown {
		return nil, unbuilt
	}
	if unbuilt != nil {
		c.joint, c.roots, c.whole = lazy.Join(c.meter, left, right), []lts.State{0, 1}, nil
	} else if options.Budget == 0 {
		const workPerStep = 200
		options.Budget = max(relation.DefaultBudget, workPerStep*int64(len(c.whole.Steps)))
	}
	options.EveryStateAccepts = c.everyStateAccepts()
	return relation.Spectrum(ctx, func(_ context.Context, q relation.Question, budget int64) (relation.Answer, error) {
		if unbuilt != nil {
			return orUnknown(c.lastResort(q, budget, unbuilt))
		}
		if c.whole.States() > smallStates && q.Relation.Match == relation.Bisimulation && c.roots[0] != c.roots[1] {
			if answer, err := c.search(q, within(nearWork, budget)); !work.AtLimit(err) {
				return orUnknown(answer, err)
			}
		}
		return orUnknown(c.decide(q, budget))
	}, options)
}

// buildReduced builds both systems, keeps their graphs for checking evidence, and reduces the joint
// graph by strong bisimilarity, which every relation respects.
func (c *comparison) buildReduced() (err error) {
	for side, system := range c.systems {
		if c.explored[side], err = lts.Explore(c.meter.Context(), system, c.meter.Limits); err != nil {
			return err
		}
		c.systems[side] = c.explored[side]
	}
	if err := c.build(c.meter.Limits.States()); err != nil {
		return err
	}
	c.whole, c.roots, err = refine.Reduce(c.meter, c.whole, refine.Strong, c.roots)
	c.joint = lazy.Stored{Graph: c.whole}
	return err
}
