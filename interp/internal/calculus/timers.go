package calculus

import (
	"slices"

	"github.com/lockstep-lang/lockstep/interp/internal/value"
	"github.com/lockstep-lang/lockstep/lang"
	"github.com/lockstep-lang/lockstep/runtime/exact"
)

// Timing is what the delay rules of an operator do to its parts, read off the rules.
type Timing struct {
	// Timers marks the values that a delay counts down.
	Timers []bool

	// Time passes in an argument always, or only once a timer has run out, as in (t).P.
	always []bool
	after  map[int]int // from the argument to its timer
	// comparisons are the differences of the two sides of each comparison of the operator's values.
	comparisons []comparisonOf
}

type comparisonOf struct {
	rule       *Rule
	difference *value.Expr
}

// Timing returns the timing of an operator in dense time.
func (c *Calculus) Timing(op *Operator) *Timing {
	t := &Timing{Timers: make([]bool, len(op.Sorts)), always: make([]bool, op.Arity), after: map[int]int{}}
	for _, r := range c.TimeRules(op, exact.Dense) {
		isDelay := func(v int) bool { return v == r.Label.Var }
		r.Target.eachValue(func(e *value.Expr, _ *Operator, _ int) {
			for i, own := range r.Source.Values {
				t.Timers[i] = t.Timers[i] || e.Uses(isDelay) && e.Uses(func(v int) bool { return v == own.Var })
			}
		})
		for _, p := range r.Premises {
			i := slices.IndexFunc(r.Source.Args, p.From.Equal)
			if i < 0 || p.Kind != lang.DelayStep {
				continue
			}
			timer := slices.IndexFunc(r.Source.Values, func(own *value.Expr) bool { return SameExpr(p.Label, value.Call(value.Sub, r.Label, own)) })
			if timer >= 0 {
				t.after[i] = timer
			} else {
				t.always[i] = true
			}
		}
	}
	for _, r := range slices.Concat(c.ActionRules(op), c.TimeRules(op, exact.Dense)) {
		for _, cond := range r.Conds {
			r.eachComparison(cond, func(difference *value.Expr) {
				if r.IsStatic(difference) {
					t.comparisons = append(t.comparisons, comparisonOf{r, difference})
				}
			})
		}
	}
	return t
}

func (t *Term) eachValue(visit func(e *value.Expr, op *Operator, place int)) {
	for i, e := range t.Values {
		visit(e, t.Op, i)
	}
	for _, arg := range t.Args {
		arg.eachValue(visit)
	}
}

// eachComparison visits the difference of the two sides of each comparison of numbers in e.
func (r *Rule) eachComparison(e *value.Expr, visit func(difference *value.Expr)) {
	switch e.Func {
	case value.Eq, value.Ne, value.Lt, value.Le, value.Gt, value.Ge:
		if r.Vars.SortOf(e.Args[0]) == value.NumberSort {
			visit(&value.Expr{Pos: e.Pos, Func: value.Sub, Args: e.Args})
		}
	}
	for _, arg := range e.Args {
		r.eachComparison(arg, visit)
	}
}

// SortOf returns the sort of an expression over these variables.
func (vars Vars) SortOf(e *value.Expr) value.Sort {
	switch e.Func {
	case value.Constant:
		return e.Value.Sort()
	case value.Variable:
		return vars[e.Var].Sort
	case value.Conditional:
		return vars.SortOf(e.Args[1])
	case value.Eq, value.Ne, value.Not:
		return value.BoolSort
	case value.Complement, value.Indexed, value.Rename:
		return value.ActionSort
	case value.MakeSet:
		return value.SetSort
	case value.MakeRelabelling:
		return value.RelabellingSort
	}
	sig := slices.Concat(infix[e.Func], functions[e.Func])
	return sig[len(sig)-1]
}

// Runs reports whether the shortest delays reach an argument, given which timers have run out.
func (t *Timing) Runs(arg int, expired func(timer int) bool) bool {
	if t.always[arg] {
		return true
	}
	timer, waits := t.after[arg]
	return waits && expired(timer)
}

// Horizon returns the shortest delay after which a timer of the operator runs out or a comparison
// of its values changes. It is 0 if that never happens.
func (t *Timing) Horizon(values []value.Value) (horizon exact.Number) {
	later := slices.Clone(values)
	for i, isTimer := range t.Timers {
		if isTimer {
			timer := values[i].(value.Number)
			horizon = Sooner(horizon, timer.Number)
			later[i] = value.Number{Number: timer.Sub(exact.Int(1))}
		}
	}
	for _, c := range t.comparisons {
		// The difference is linear in the time that has passed, so two points give its root.
		if now, next := c.at(values), c.at(later); now != next {
			horizon = Sooner(horizon, now.Div(now.Sub(next)))
		}
	}
	return horizon
}

func (c comparisonOf) at(values []value.Value) exact.Number {
	env := make([]value.Value, len(c.rule.Vars))
	if c.rule.Kind == lang.DelayStep {
		env[c.rule.Label.Var] = value.Int(0)
	}
	for i, e := range c.rule.Source.Values {
		env[e.Var] = values[i]
	}
	difference, _ := c.difference.Eval(env) // an error shows when the rule is tried
	number, _ := difference.(value.Number)
	return number.Number
}

// Sooner returns the lesser of two horizons, where one that is not positive means never.
func Sooner(horizon, other exact.Number) exact.Number {
	if other.Sign() > 0 && (horizon.Sign() == 0 || other.Cmp(horizon) < 0) {
		return other
	}
	return horizon
}
