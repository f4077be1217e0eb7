// Package prove proves laws and theorems from the rules in force.
package prove

import (
	"context"

	"github.com/lockstep-lang/lockstep/interp/internal/calculus"
	"github.com/lockstep-lang/lockstep/interp/internal/report"
	"github.com/lockstep-lang/lockstep/lang"
	"github.com/lockstep-lang/lockstep/runtime/exact"
	"github.com/lockstep-lang/lockstep/runtime/lts"
	"github.com/lockstep-lang/lockstep/runtime/relation"
)

// An Env is the place in a script where a claim stands.
type Env struct {
	calculus.Reader
	Limits lts.Limits
	// Lookup returns the earlier theorem of a name, or nil if none was proved.
	Lookup func(name string) *Proved
	// Theorems lists the names that Lookup knows, for suggestions.
	Theorems []string
	// Decide compares two terms without free variables, by the fast engines. Vars are those that a
	// sum or par in them binds. A limit that is reached gives Unknown, not an error.
	Decide func(ctx context.Context, left, right *calculus.Term, vars calculus.Vars, q relation.Question, limits lts.Limits) (relation.Answer, error)
}

// A Proved is a theorem with its proof.
type Proved struct{}

// Forall answers a law.
func Forall(context.Context, Env, *lang.Forall) (report.Report, error) { return report.Report{}, nil }

// Theorem checks a theorem. Proved is nil unless it holds.
func Theorem(context.Context, Env, *lang.Theorem) (report.Report, *Proved, error) {
	return report.Report{}, nil, nil
}

// Laws returns those of the candidates that it proves in c.
func Laws(context.Context, *calculus.Calculus, exact.Domain, []*calculus.Law) []*calculus.Law {
	return nil
}
