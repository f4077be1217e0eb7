package certify

import (
	"context"
	"fmt"
	"slices"

	"github.com/lockstep-lang/lockstep/interp/internal/calculus"
	"github.com/lockstep-lang/lockstep/interp/internal/constraint"
	"github.com/lockstep-lang/lockstep/interp/internal/kernel"
	"github.com/lockstep-lang/lockstep/interp/internal/prove"
	"github.com/lockstep-lang/lockstep/interp/internal/scope"
	"github.com/lockstep-lang/lockstep/interp/internal/verify"
	"github.com/lockstep-lang/lockstep/runtime/relation"
)

// fromRules proves a closed equation without the engines, or returns nil.
func fromRules(ctx context.Context, w *scope.World, e kernel.Equation) *kernel.Theorem {
	if e.Cond == nil {
		e.Cond = constraint.Truth(true)
	}
	return prove.FromRules(ctx, w.Calculus, w.Domain, e)
}

// A plan lists theorems, each after those that it rests on.
type plan struct {
	*script
	order []*kernel.Theorem
	// instead has each theorem that was met, or else a proof of one that was decided, where that
	// has no certificate form.
	instead map[*kernel.Theorem]*kernel.Theorem
}

func (s *script) newPlan() *plan {
	return &plan{script: s, instead: map[*kernel.Theorem]*kernel.Theorem{}}
}

// add lists a theorem, and declares all that it names.
func (p *plan) add(original *kernel.Theorem) error {
	if p.instead[original] != nil {
		return nil
	}
	t, e := original, original.Equation()
	if t.Proof() == nil && p.noForm(e.Question) != nil {
		if proved := fromRules(p.ctx, p.world, e); proved != nil {
			t = proved
		}
	}
	p.instead[original] = t
	terms := []*calculus.Term{e.Left, e.Right}
	if proof := t.Proof(); proof != nil {
		terms = append(terms, proof.Chain...)
		lemmas, hints := slices.Clone(proof.Lemmas), slices.Concat(proof.Hints...)
		for _, pair := range proof.Pairs {
			terms, hints = append(terms, pair.Left, pair.Right), append(hints, slices.Concat(pair.Hints...)...)
		}
		for _, hint := range hints {
			for _, rewrite := range slices.Concat(hint.Rewrites[:]...) {
				lemmas = append(lemmas, rewrite.Lemma)
			}
		}
		for _, lemma := range lemmas {
			if err := p.add(lemma); err != nil {
				return err
			}
		}
	}
	p.order = append(p.order, original)
	return p.declare(terms...)
}

// claim writes a theorem whose lemmas have been written.
func (p *plan) claim(original *kernel.Theorem) (verify.Claim, error) {
	t := p.instead[original]
	e, proof := t.Equation(), t.Proof()
	claim := verify.Claim{Verdict: relation.Holds.String(), By: verify.ByProof}
	if proof == nil {
		e.Cond = nil
		claim.Statement, _ = p.statement(e, 0)
		if err := p.showHolds([2]*script{p.script, p.script}, &claim); err != nil {
			return claim, fmt.Errorf("the step %.200s: %w", claim.Text, err)
		}
		return claim, nil
	}
	claim.Proof = &verify.Proof{UpToContext: proof.UpToContext, Hints: p.hints(proof.Hints)}
	claim.Statement, claim.Proof.Chain = p.statement(e, len(e.Vars), proof.Chain...)
	for _, lemma := range proof.Lemmas {
		claim.Proof.Lemmas = append(claim.Proof.Lemmas, p.numbers[lemma])
	}
	for _, pair := range proof.Pairs {
		written, _ := p.statement(pair.Equation, len(pair.Vars))
		claim.Proof.Pairs = append(claim.Proof.Pairs, verify.Pair{Statement: written, Hints: p.hints(pair.Hints)})
	}
	return claim, nil
}

// hints lists the different ways in which results are rewritten.
func (p *plan) hints(byGoal [][]kernel.Hint) (written []verify.Hint) {
	seen := map[string]bool{}
	for _, hint := range slices.Concat(byGoal...) {
		h := verify.Hint{{}, {}}
		for side, rewrites := range hint.Rewrites {
			for _, r := range rewrites {
				h[side] = append(h[side], verify.Rewrite{Path: r.Path, Lemma: p.numbers[r.Lemma], Backwards: r.Backwards})
			}
		}
		if key := fmt.Sprint(h); !seen[key] {
			seen[key], written = true, append(written, h)
		}
	}
	return written
}

// write adds theorems to the script as lemmas.
func (p *plan) write(theorems []*kernel.Theorem) error {
	for _, t := range theorems {
		claim, err := p.claim(t)
		if err != nil {
			return err
		}
		p.numbers[t], p.Lemmas = len(p.Lemmas), append(p.Lemmas, claim)
	}
	return nil
}

// addProof adds all that a theorem rests on, and returns its claim.
func (s *script) addProof(theorem *kernel.Theorem) (verify.Claim, error) {
	p := s.newPlan()
	err := p.add(theorem)
	if err == nil && slices.ContainsFunc(p.order, func(t *kernel.Theorem) bool { return p.instead[t].Proof() == nil }) {
		err = s.addLaws()
	}
	if err == nil {
		err = p.write(p.order[:len(p.order)-1])
	}
	if err != nil {
		return verify.Claim{}, err
	}
	return p.claim(theorem)
}

// addLaws adds the laws that the engine applies, with their proofs, as the first lemmas.
func (s *script) addLaws() error {
	if s.world == nil || len(s.Graphs)+len(s.Automata) > 0 {
		return nil
	}
	options, err := s.world.EngineOptions(s.ctx)
	if err != nil {
		return err
	}
	for i, theorem := range prove.LawTheorems(s.ctx, s.world.Calculus, s.domain, options.Laws) {
		if theorem == nil {
			continue
		}
		p := s.newPlan()
		if err := p.add(theorem); err != nil {
			return err
		}
		if err := p.write(p.order); err != nil {
			return err
		}
		law, lemma := slices.Index(s.laws, options.Laws[i]), &s.Lemmas[len(s.Lemmas)-1]
		lemma.Statement, lemma.Law = verify.Statement{}, &law
	}
	s.lastLaw = len(s.Lemmas)
	return s.ctx.Err()
}
