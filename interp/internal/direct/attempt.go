package direct

import (
	"fmt"
	"slices"

	"github.com/lockstep-lang/lockstep/interp/internal/calculus"
	"github.com/lockstep-lang/lockstep/interp/internal/value"
	"github.com/lockstep-lang/lockstep/lang"
	"github.com/lockstep-lang/lockstep/runtime/exact"
	"github.com/lockstep-lang/lockstep/runtime/lts"
)

// An attempt finds every way to meet the premises of one rule.
type attempt struct {
	in      *Interpreter
	q       question
	rule    *calculus.Rule
	patient bool
	steps   *[]*Step
}

func (a *attempt) start() bindings {
	b := newBindings(a.rule.Vars)
	if a.rule.Kind == lang.DelayStep {
		b.values[a.rule.Label.Var] = value.Number{Number: a.q.delay}
		if a.q.kind == lang.TickStep {
			b.values[a.rule.Label.Var] = value.Int(1)
		}
	}
	return b
}

// premise goes on from premise i, given the steps that met those before it.
func (a *attempt) premise(i int, b bindings, met []*Step) error {
	bound := func(cond *value.Expr) bool { return !cond.Uses(func(v int) bool { return b.values[v] == nil }) }
	if holds, err := holdAll(a.rule.Conds, b, bound); !holds {
		return err
	}
	if i == len(a.rule.Premises) {
		return a.conclude(b, met)
	}
	p := a.rule.Premises[i]
	asked, steps, err := a.ask(p, b)
	switch {
	case err != nil:
		return unlessComplement(err)
	case p.To == nil && len(steps) == 0:
		denial := asked
		return a.premise(i+1, b, a.adding(met, &denial))
	case p.To == nil || len(steps) == 0:
		return nil
	}
	next := newBindings(a.rule.Vars)
	for _, step := range steps {
		copy(next.values, b.values)
		copy(next.terms, b.terms)
		if p.Binds {
			v, complemented := p.Bound()
			if next.values[v] = step.Label; complemented && step.Label == value.Tau {
				continue
			} else if complemented {
				next.values[v] = step.Label.(value.Action).Complement()
			}
		}
		matches, err := a.in.match(p.To, step.To, next)
		if matches {
			err = a.premise(i+1, next, a.adding(met, step))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (a *attempt) adding(met []*Step, step *Step) []*Step {
	if a.in.Brief {
		return nil
	}
	return append(slices.Clip(met), step)
}

// ask returns what a premise asks about, as a step without a target, and the steps that answer it.
func (a *attempt) ask(p *calculus.Premise, b bindings) (asked Step, steps []*Step, err error) {
	asked.Kind = p.Kind
	if asked.From, err = a.in.build(p.From, b); err != nil {
		return asked, nil, err
	}
	if p.Label != nil && !p.Binds {
		if asked.Label, err = p.Label.Eval(b.values); err != nil {
			return asked, nil, err
		}
	}
	own := a.rule.OnOwnSource(p)
	switch {
	case p.Before != nil:
		if asked.Before, err = p.Before.Eval(b.values); err == nil && (!a.patient || !own) {
			steps, err = a.in.actionsBefore(asked.From, asked.Label, asked.Before.(value.Number).Number)
		}
	case p.Kind == lang.DelayStep:
		steps, err = a.in.Delays(asked.From, asked.Label.(value.Number).Number)
	case p.Kind == lang.TickStep:
		steps, err = a.in.Ticks(asked.From)
	case own && a.q.kind == lang.ActionStep:
		steps, err = a.in.fire(a.q, p, false)
		steps = labelled(steps, asked.Label)
	default:
		steps, err = a.in.Actions(asked.From)
		steps = labelled(steps, asked.Label)
	}
	return asked, steps, err
}

func labelled(steps []*Step, action value.Value) (kept []*Step) {
	if action == nil {
		return steps
	}
	for _, step := range steps {
		if step.Label == action {
			kept = append(kept, step)
		}
	}
	return kept
}

func (a *attempt) conclude(b bindings, met []*Step) (err error) {
	step := &Step{From: a.q.term, Kind: a.q.kind, Rule: a.rule, Premises: met}
	if a.q.kind != lang.TickStep {
		if step.Label, err = a.rule.Label.Eval(b.values); err != nil {
			return unlessComplement(err)
		}
	}
	if step.To, err = a.in.build(a.rule.Target, b); err != nil {
		return err
	}
	if a.in.Tidy != nil && len(a.rule.Premises) == 0 {
		step.To = a.in.Tidy(step.To)
	}
	if *a.steps = append(*a.steps, step); len(*a.steps) > maxSteps {
		return &lts.LimitError{Cause: fmt.Sprintf("a term has more than %d steps", maxSteps)}
	}
	return nil
}

// actionsBefore returns steps that t could take at some moment earlier than d, if it waited.
// In dense time it looks at each horizon, and at one moment in between.
func (in *Interpreter) actionsBefore(t *calculus.Term, action value.Value, d exact.Number) ([]*Step, error) {
	if d.Sign() <= 0 {
		return nil, nil
	}
	now, err := in.Actions(t)
	if now = labelled(now, action); len(now) > 0 || err != nil {
		return now, err
	}
	if t, err = in.resolve(t); err != nil {
		return nil, err
	}
	horizon, later := exact.Int(1), []*Step(nil)
	if in.domain == exact.Dense {
		if horizon, err = in.Horizon(t); err != nil {
			return nil, err
		}
		between := d
		if horizon.Sign() > 0 && horizon.Cmp(d) <= 0 {
			between = horizon.Div(exact.Int(2))
		}
		if later, err = in.fire(question{term: t, kind: lang.DelayStep, delay: between}, nil, true); err != nil {
			return nil, err
		}
		for _, step := range later {
			then, err := in.Actions(step.To)
			if then = labelled(then, action); len(then) > 0 || err != nil {
				return then, err
			}
		}
	}
	if horizon.Sign() == 0 || horizon.Cmp(d) >= 0 {
		return nil, nil
	}
	if later, err = in.Delays(t, horizon); err != nil {
		return nil, err
	}
	for _, step := range later {
		if then, err := in.actionsBefore(step.To, action, d.Sub(horizon)); len(then) > 0 || err != nil {
			return then, err
		}
	}
	return nil, nil
}

// Horizon returns the shortest delay after which a timer of a closed term runs out, or a comparison
// of one changes. It is 0 if that never happens.
func (in *Interpreter) Horizon(t *calculus.Term) (exact.Number, error) {
	return in.horizon(t, map[*calculus.Term]bool{})
}

func (in *Interpreter) horizon(t *calculus.Term, seen map[*calculus.Term]bool) (exact.Number, error) {
	t, err := in.resolve(t)
	if err != nil || seen[t] {
		return exact.Number{}, err
	}
	seen[t] = true
	timing := in.calculus.Timing(t.Op)
	horizon := timing.Horizon(t.Constants())
	for i, arg := range t.Args {
		if timing.Runs(i, func(timer int) bool { return t.Values[timer].Value == value.Int(0) }) {
			inner, err := in.horizon(arg, seen)
			if err != nil {
				return horizon, err
			}
			horizon = calculus.Sooner(horizon, inner)
		}
	}
	return horizon, nil
}
