package engine

import (
	"slices"

	"github.com/lockstep-lang/lockstep/interp/internal/calculus"
	"github.com/lockstep-lang/lockstep/interp/internal/value"
	"github.com/lockstep-lang/lockstep/runtime/dense"
	"github.com/lockstep-lang/lockstep/runtime/exact"
	"github.com/lockstep-lang/lockstep/runtime/lts"
)

// A denseSystem runs a term in dense time. Its configurations are terms, and its clocks their
// running timers.
type denseSystem struct {
	e          *Engine
	initial    Term
	unit       exact.Number
	onlyTimers bool
}

// Dense returns the system of a term in dense time. The caller has proved that time is
// deterministic and continuous. The error is a *lts.LimitError if regions do not apply to the rules.
func (e *Engine) Dense(t Term) (_ dense.System, err error) {
	defer e.guard(&err)
	if e.syntactic {
		exceed("regions do not apply to %s: one of its rules looks at how a process is written", e.Calculus.Name)
	}
	e.unitFixed = false
	onlyTimers := e.surveyOperators()
	if e.unit.Sign() == 0 {
		e.unit = exact.Int(1)
	}
	e.unitFixed = true
	return &denseSystem{e, t, e.unit, onlyTimers && !e.hasForeign}, nil
}

// surveyOperators examines each operator that the loaded terms can come to contain, and brings the
// unit down to the constants that they can meet.
func (e *Engine) surveyOperators() (onlyTimers bool) {
	var used []*calculus.Operator
	var visit func(t *calculus.Term)
	visit = func(t *calculus.Term) {
		if t.Kind == calculus.Name {
			e.definition(t.Def)
			return
		}
		if t.Op != nil && !slices.Contains(used, t.Op) {
			used = append(used, t.Op)
		}
		for _, v := range t.Values {
			if n, ok := v.Value.(value.Number); ok && t.Kind == calculus.Operation {
				e.refineUnit(n.Number)
			}
		}
		for _, arg := range t.Args {
			visit(arg)
		}
	}
	for _, t := range e.loaded {
		visit(t)
	}
	for i := 0; i < len(e.heads); i++ {
		if e.heads[i].isName() {
			visit(e.heads[i].def.Body)
		}
	}
	onlyTimers = true
	for i := 0; i < len(used); i++ {
		countdown, err := e.Calculus.Countdown(used[i])
		if err != nil {
			exceed("%v", err)
		}
		for _, n := range countdown.Constants {
			e.refineUnit(n)
		}
		onlyTimers = onlyTimers && countdown.OnlyExpiry
		for _, r := range slices.Concat(e.Calculus.ActionRules(used[i]), e.Calculus.TimeRules(used[i], exact.Dense)) {
			visit(r.Target)
		}
		for _, law := range e.heads[used[i].Index].laws.shrinking {
			visit(law.right.Term)
		}
	}
	return onlyTimers
}

func (s *denseSystem) Initial() dense.Config { return dense.Config(s.initial) }

func (s *denseSystem) Unit() exact.Number { return s.unit }

func (s *denseSystem) OnlyTimers() bool { return s.onlyTimers }

func (s *denseSystem) Accepting(c dense.Config) bool { return s.e.accepts(Term(c)) }

func (s *denseSystem) Describe(c dense.Config) string { return s.e.Describe(Term(c)) }

func (s *denseSystem) Steps(c dense.Config) ([]dense.Step, error) {
	moves, err := s.e.Actions(Term(c))
	steps := make([]dense.Step, len(moves))
	for i, move := range moves {
		steps[i] = dense.Step{Action: move.Action, To: dense.Config(move.To)}
	}
	return steps, s.settled(s.e.explain(err, s.initial, Term(c)))
}

// settled makes sure that no step is believed once the unit has proved too coarse.
func (s *denseSystem) settled(err error) error {
	if s.unit != s.e.unit {
		return ErrFinerUnit
	}
	return err
}

func (s *denseSystem) Delay(from dense.Config, d exact.Number) (dense.Config, bool, error) {
	after, err := s.e.After(Term(from), d)
	switch err = s.settled(err); {
	case err != nil || len(after) == 0:
		return 0, false, err
	case len(after) > 1:
		return 0, false, &lts.LimitError{Cause: "regions need time to be deterministic, but " + s.Describe(from) + " can wait " + d.String() + " in two ways"}
	}
	return dense.Config(after[0]), true, nil
}

func (s *denseSystem) Clocks(c dense.Config) []exact.Number { return s.e.appendClocks(nil, Term(c)) }

// appendClocks needs no guard: a configuration is exposed, so it builds nothing.
func (e *Engine) appendClocks(clocks []exact.Number, t Term) []exact.Number {
	h, fields := e.parts(t)
	switch {
	case h.foreign != nil:
		return append(clocks, h.foreign.dense.Clocks(dense.Config(fields[0]))...)
	case h.isName():
		return clocks
	}
	for i, isTimer := range e.timing(h).Timers {
		if isTimer && fields[i] != zero {
			clocks = append(clocks, e.number(fields[i]).Neg())
		}
	}
	for i, arg := range fields[h.values:] {
		if e.runs(h, fields, i) {
			clocks = e.appendClocks(clocks, arg)
		}
	}
	return clocks
}

func (s *denseSystem) Warp(c dense.Config, to func(exact.Number) exact.Number) (_ dense.Config, err error) {
	defer s.e.guard(&err)
	return dense.Config(s.e.expose(s.e.warp(Term(c), to))), nil
}

func (e *Engine) warp(t Term, to func(exact.Number) exact.Number) Term {
	h, old := e.parts(t)
	if h.isName() {
		return t
	}
	fields := e.frame(len(old))
	copy(fields, old)
	if h.foreign != nil {
		warped, err := h.foreign.dense.Warp(dense.Config(old[0]), to)
		check(err)
		fields[0] = uint32(warped)
	} else {
		for i, isTimer := range e.timing(h).Timers {
			if isTimer && old[i] != zero {
				fields[i] = e.numberWord(to(e.number(old[i]).Neg()).Neg())
			}
		}
	}
	for i := range h.arity {
		if e.runs(h, old, i) {
			fields[h.values+i] = e.warp(old[h.values+i], to)
		}
	}
	if !slices.Equal(fields, old) {
		t = e.make(e.nodes[t].head, fields)
	}
	e.release(fields)
	return t
}

// horizon returns the time until a clock of a foreign system next is a multiple of its unit.
func (f *foreign) horizon(config uint32) (horizon exact.Number) {
	unit := f.dense.Unit()
	for _, clock := range f.dense.Clocks(dense.Config(config)) {
		next := clock.Div(unit).Floor().Add(exact.Int(1)).Mul(unit)
		horizon = calculus.Sooner(horizon, next.Sub(clock))
	}
	return horizon
}
