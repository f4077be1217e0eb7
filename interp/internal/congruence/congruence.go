// Package congruence decides whether every operator of a calculus preserves a relation.
package congruence

import (
	"context"

	"github.com/lockstep-lang/lockstep/interp/internal/calculus"
	"github.com/lockstep-lang/lockstep/interp/internal/report"
	"github.com/lockstep-lang/lockstep/runtime/exact"
	"github.com/lockstep-lang/lockstep/runtime/lts"
	"github.com/lockstep-lang/lockstep/runtime/relation"
)

// Check answers by a format or by a counterexample.
func Check(context.Context, *calculus.Calculus, exact.Domain, relation.Relation, lts.Limits) (report.Report, error) {
	return report.Report{}, nil
}
