package prove

import (
	"context"

	"github.com/lockstep-lang/lockstep/interp/internal/calculus"
	"github.com/lockstep-lang/lockstep/interp/internal/kernel"
	"github.com/lockstep-lang/lockstep/runtime/exact"
	"github.com/lockstep-lang/lockstep/runtime/lts"
	"github.com/lockstep-lang/lockstep/runtime/relation"
)

// LawTheorems returns the theorem of each of some normal-form laws, or nil for one that it does not prove.
func LawTheorems(ctx context.Context, c *calculus.Calculus, domain exact.Domain, laws []*calculus.Law) []*kernel.Theorem {
	p := newProver(ctx, Env{Reader: calculus.Reader{Calculus: c, Domain: domain}})
	theorems := make([]*kernel.Theorem, len(laws))
	for i, law := range laws {
		theorems[i] = p.law(law)
	}
	return theorems
}

// FromRules proves an equation in which nothing is left to the engines, or returns nil.
func FromRules(ctx context.Context, c *calculus.Calculus, domain exact.Domain, claim kernel.Equation) *kernel.Theorem {
	undecided := func(context.Context, *calculus.Term, *calculus.Term, calculus.Vars, relation.Question, lts.Limits) (relation.Answer, error) {
		return relation.Answer{}, nil
	}
	p := newProver(ctx, Env{Reader: calculus.Reader{Calculus: c, Domain: domain}, Decide: undecided})
	theorem, _ := p.automatically(claim, nil, rewriter{})
	if theorem == nil {
		theorem, _ = p.automatically(claim, nil, rewriter{extra: p.ownLaws(), unfolds: true})
	}
	return theorem
}
