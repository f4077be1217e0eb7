// Package direct runs rules as they are written, on terms as trees and with no normal forms.
// It is the slow twin of package engine, short enough to believe, and it keeps each derivation.
package direct

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/lockstep-lang/lockstep/interp/internal/calculus"
	"github.com/lockstep-lang/lockstep/interp/internal/value"
	"github.com/lockstep-lang/lockstep/lang"
	"github.com/lockstep-lang/lockstep/runtime/exact"
	"github.com/lockstep-lang/lockstep/runtime/lts"
)

const (
	maxDepth = 50_000
	maxSteps = 1 << 20 // of one term

	// What Spend is told of a step that is kept, and of a node that is built, which is seldom new.
	stepBytes, nodeBytes = 120, 16
)

// An Interpreter derives the steps of closed terms.
type Interpreter struct {
	// Literal makes it evaluate every premise, even one that decides nothing. Most recursion is
	// then unguarded.
	Literal bool
	// BigSteps makes it use the delay rules in discrete time too, instead of ticks.
	BigSteps bool
	// Brief leaves the premises out of the derivations.
	Brief bool
	// Tidy, if not nil, replaces the target of each rule without premises by a term that behaves the same.
	Tidy func(*calculus.Term) *calculus.Term
	// Given, if not nil, returns the steps of a name without a body. Only a DelayStep has a delay.
	Given func(t *calculus.Term, kind lang.StepKind, delay exact.Number) ([]*Step, error)
	// Spend, if not nil, is told roughly how many bytes are taken, and may stop the work with an error.
	Spend func(bytes int) error

	ctx      context.Context
	calculus *calculus.Calculus
	domain   exact.Domain

	terms    []*calculus.Term
	numbers  map[*calculus.Term]int
	interned map[termKey]*calculus.Term
	values   map[string][]*value.Expr
	chosen   map[occasion][]*calculus.Rule
	merged   map[string][]*calculus.Rule
	derived  map[question][]*Step
	asking   map[question]bool
}

// A Step is a step with its derivation.
type Step struct {
	From, To *calculus.Term
	Kind     lang.StepKind
	Label    value.Value // the action or the delay; nil for a tick and where all actions are denied
	Before   value.Value // of a denial "before d"

	// Rule is nil if the step is that of a name's body, a run of ticks, a delay of 0, or a denial,
	// which has no To.
	Rule     *calculus.Rule
	Premises []*Step
}

// A question asks for the actions of a term, its ticks, or its delays of one length.
type question struct {
	term  *calculus.Term
	kind  lang.StepKind
	delay exact.Number
}

// New returns an interpreter for one calculus and time domain.
func New(ctx context.Context, c *calculus.Calculus, domain exact.Domain) *Interpreter {
	return &Interpreter{
		ctx: ctx, calculus: c, domain: domain,
		numbers: map[*calculus.Term]int{}, interned: map[termKey]*calculus.Term{}, merged: map[string][]*calculus.Rule{},
		values: map[string][]*value.Expr{}, chosen: map[occasion][]*calculus.Rule{},
		derived: map[question][]*Step{}, asking: map[question]bool{},
	}
}

// Actions returns the action steps of a closed term.
func (in *Interpreter) Actions(t *calculus.Term) ([]*Step, error) {
	return in.derive(question{term: t, kind: lang.ActionStep})
}

// Ticks returns the ticks of a closed term, in discrete time.
func (in *Interpreter) Ticks(t *calculus.Term) ([]*Step, error) {
	return in.derive(question{term: t, kind: lang.TickStep})
}

// Delays returns the ways for a closed term to wait d. In discrete time that is d ticks.
func (in *Interpreter) Delays(t *calculus.Term, d exact.Number) ([]*Step, error) {
	steps := []*Step{{From: t, To: t, Kind: lang.DelayStep, Label: value.Number{Number: d}}}
	switch {
	case !in.domain.Contains(d):
		return nil, nil
	case d.Sign() > 0 && (in.domain == exact.Dense || in.BigSteps):
		return in.derive(question{term: t, kind: lang.DelayStep, delay: d})
	}
	for ; d.Sign() > 0 && len(steps) > 0; d = d.Sub(exact.Int(1)) {
		if err := in.spend(len(steps) * stepBytes); err != nil {
			return nil, err
		}
		var longer []*Step
		for _, step := range steps {
			ticks, err := in.Ticks(step.To)
			if err != nil {
				return nil, err
			}
			for _, tick := range ticks {
				longer = append(longer, &Step{From: t, To: tick.To, Kind: step.Kind, Label: step.Label, Premises: append(step.Premises, tick)})
				step.Premises = slices.Clip(step.Premises) // only the first tick may extend the run in place
			}
		}
		steps = distinct(longer)
	}
	return steps, nil
}

func (in *Interpreter) derive(q question) ([]*Step, error) {
	if err := in.ctx.Err(); err != nil {
		return nil, err
	}
	if steps, done := in.derived[q]; done {
		return steps, nil
	}
	if in.asking[q] {
		return nil, unguarded(q.term)
	}
	if len(in.asking) > maxDepth {
		return nil, &lts.LimitError{Cause: fmt.Sprintf("a derivation is more than %d rules deep", maxDepth)}
	}
	in.asking[q] = true
	defer delete(in.asking, q)
	steps, err := in.fire(q, nil, false)
	if err == nil {
		err = in.spend((1 + len(steps)) * stepBytes)
	}
	if err == nil {
		in.derived[q] = steps
	}
	return steps, err
}

func unguarded(t *calculus.Term) error {
	return fmt.Errorf("unguarded recursion: the steps of %v depend on themselves", t)
}

// fire tries every rule or, for a premise about a rule's own source, those that may answer it.
// With patient, premises "before d" about the source are taken as true.
func (in *Interpreter) fire(q question, answering *calculus.Premise, patient bool) (steps []*Step, err error) {
	if q.term.Kind == calculus.Name && q.term.Def.Body == nil && in.Given != nil {
		return in.Given(q.term, q.kind, q.delay)
	}
	if q.term.Kind == calculus.Name {
		body := q
		if body.term, err = in.Unfold(q.term); err != nil {
			return nil, err
		}
		inner, err := in.derive(body)
		for _, step := range inner {
			steps = append(steps, &Step{From: q.term, To: step.To, Kind: step.Kind, Label: step.Label, Premises: []*Step{step}})
		}
		return steps, err
	}
	rules, err := in.rules(q)
	if err != nil {
		return nil, err
	}
	for _, rule := range rules {
		if answering != nil && !rule.MayAnswer(answering) {
			continue
		}
		a := &attempt{in: in, q: q, rule: rule, patient: patient, steps: &steps}
		b := a.start()
		matches, err := in.match(rule.Source, q.term, b)
		if matches {
			err = a.premise(0, b, nil)
		}
		if err != nil {
			return nil, err
		}
	}
	return distinct(steps), nil
}

// An occasion is all that the choice of rules depends on.
type occasion struct {
	root
	kind    lang.StepKind
	delay   exact.Number
	literal bool
}

// rules returns the rules to try for a question about an operator.
func (in *Interpreter) rules(q question) (_ []*calculus.Rule, err error) {
	key := occasion{rootOf(q.term.Op, nil, q.term.Values), q.kind, q.delay, in.Literal}
	rules, done := in.chosen[key]
	if !done {
		if rules, err = in.choose(q); err == nil {
			in.chosen[key] = rules
		}
	}
	return rules, err
}

func (in *Interpreter) choose(q question) ([]*calculus.Rule, error) {
	all := in.calculus.TimeRules(q.term.Op, in.domain)
	switch q.kind {
	case lang.ActionStep:
		all = in.calculus.ActionRules(q.term.Op)
	case lang.DelayStep:
		all = in.calculus.TimeRules(q.term.Op, exact.Dense)
	}
	var applicable []*calculus.Rule
	var key []byte
	for _, rule := range all {
		b := (&attempt{q: q, rule: rule}).start()
		for i, e := range rule.Source.Values {
			b.values[e.Var] = q.term.Values[i].Value
		}
		holds, err := holdAll(rule.Conds, b, rule.IsStatic)
		if err != nil {
			return nil, err
		}
		if holds {
			applicable, key = append(applicable, rule), fmt.Appendf(key, "%p", rule)
		}
	}
	if in.Literal {
		return applicable, nil
	}
	if _, done := in.merged[string(key)]; !done {
		in.merged[string(key)] = calculus.Merge(applicable)
	}
	return in.merged[string(key)], nil
}

// LooksAt reports whether the next step of a closed term, with an operator at its root, can depend on
// the steps of one of its arguments.
func (in *Interpreter) LooksAt(t *calculus.Term, arg int) (bool, error) {
	for _, kind := range []lang.StepKind{lang.ActionStep, lang.TickStep} {
		rules, err := in.rules(question{term: t, kind: kind})
		if err != nil {
			return false, err
		}
		for _, r := range rules {
			if slices.ContainsFunc(r.Premises, func(p *calculus.Premise) bool { return !r.OnOwnSource(p) && p.From.Count(r.Source.Args[arg].Var) > 0 }) {
				return true, nil
			}
		}
	}
	return false, nil
}

// spend ends the work if it has been cancelled, or has taken too much.
func (in *Interpreter) spend(bytes int) error {
	if in.Spend != nil {
		return in.Spend(bytes)
	}
	return in.ctx.Err()
}

func holdAll(conds []*value.Expr, b bindings, ready func(*value.Expr) bool) (bool, error) {
	for _, cond := range conds {
		if !ready(cond) {
			continue
		}
		if holds, err := cond.Eval(b.values); holds != value.Bool(true) {
			return false, unlessComplement(err)
		}
	}
	return true, nil
}

// unlessComplement drops the error of 'tau, which only keeps a rule from applying.
func unlessComplement(err error) error {
	if errors.Is(err, value.ErrNoComplement) {
		return nil
	}
	return err
}

// distinct drops the steps that repeat an earlier label and target.
func distinct(steps []*Step) []*Step {
	const few = 32
	type outcome struct {
		label value.Value
		to    *calculus.Term
	}
	kept, seen := steps[:0], map[outcome]bool{}
	for _, s := range steps {
		if len(steps) <= few && slices.ContainsFunc(kept, func(old *Step) bool { return old.To == s.To && old.Label == s.Label }) || seen[outcome{s.Label, s.To}] {
			continue
		}
		if kept = append(kept, s); len(steps) > few {
			seen[outcome{s.Label, s.To}] = true
		}
	}
	return kept
}
