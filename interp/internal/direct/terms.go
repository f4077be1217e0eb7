package direct

import (
	"fmt"
	"slices"

	"github.com/lockstep-lang/lockstep/interp/internal/calculus"
	"github.com/lockstep-lang/lockstep/interp/internal/value"
)

// bindings give the variables of a rule or definition their values and terms.
type bindings struct {
	values []value.Value
	terms  []*calculus.Term
}

func newBindings(vars calculus.Vars) bindings {
	return bindings{make([]value.Value, len(vars)), make([]*calculus.Term, len(vars))}
}

func (b bindings) clone() bindings { return bindings{slices.Clone(b.values), slices.Clone(b.terms)} }

// Close evaluates the values, conditionals and folds of a term without free variables.
// Closed terms of one Interpreter are equal only if they are the same pointer.
func (in *Interpreter) Close(t *calculus.Term, vars calculus.Vars) (*calculus.Term, error) {
	return in.build(t, newBindings(vars))
}

// Unfold returns the body of the closed term t if it is a name, and otherwise t.
func (in *Interpreter) Unfold(t *calculus.Term) (*calculus.Term, error) {
	if t.Kind != calculus.Name {
		return t, nil
	}
	if t.Def.Body == nil {
		return nil, fmt.Errorf("the steps of %s do not come from the rules in force", t.Def.Name)
	}
	b := newBindings(t.Def.Vars)
	copy(b.values, t.Constants())
	return in.build(t.Def.Body, b)
}

func (in *Interpreter) build(t *calculus.Term, b bindings) (_ *calculus.Term, err error) {
	if _, closed := in.numbers[t]; closed {
		return t, nil
	}
	if err := in.spend(nodeBytes); err != nil {
		return nil, err
	}
	values := make([]value.Value, len(t.Values))
	for i, e := range t.Values {
		if values[i], err = e.Eval(b.values); err != nil {
			return nil, err
		}
	}
	switch t.Kind {
	case calculus.Variable:
		return b.terms[t.Var], nil
	case calculus.If:
		if values[0] == value.Bool(true) {
			return in.build(t.Args[0], b)
		}
		return in.build(t.Args[1], b)
	case calculus.Fold:
		return in.fold(t, values, b)
	case calculus.Operation:
		if err := t.Op.Admits(values, in.domain); err != nil {
			return nil, calculus.Placed(t, err)
		}
	}
	args := make([]*calculus.Term, len(t.Args))
	for i, arg := range t.Args {
		if args[i], err = in.build(arg, b); err != nil {
			return nil, err
		}
	}
	return in.intern(t.Kind, t.Op, t.Def, values, args), nil
}

func (in *Interpreter) fold(t *calculus.Term, bounds []value.Value, b bindings) (whole *calculus.Term, err error) {
	first, last, err := t.Range(bounds[0], bounds[1], calculus.DefaultWidth)
	if err != nil {
		return nil, err
	}
	if first > last {
		return in.build(t.Args[1], b)
	}
	for i := first; i <= last; i++ {
		b.values[t.Var] = value.Int(i)
		member, err := in.build(t.Args[0], b)
		if err != nil {
			return nil, err
		}
		if whole != nil {
			member = in.intern(calculus.Operation, t.Op, nil, nil, []*calculus.Term{whole, member})
		}
		whole = member
	}
	return whole, nil
}

// A termKey identifies a closed term by its root and the numbers of its arguments.
type termKey struct {
	op    *calculus.Operator
	def   *calculus.Definition
	parts string
}

func (in *Interpreter) intern(kind calculus.TermKind, op *calculus.Operator, def *calculus.Definition, values []value.Value, args []*calculus.Term) *calculus.Term {
	var parts []byte
	for _, v := range values {
		parts = append(append(parts, v.String()...), 0)
	}
	for _, arg := range args {
		n := in.numbers[arg]
		parts = append(parts, byte(n), byte(n>>8), byte(n>>16), byte(n>>24))
	}
	key := termKey{op, def, string(parts)}
	if in.interned[key] == nil {
		t := &calculus.Term{Kind: kind, Op: op, Def: def, Args: args}
		for _, v := range values {
			t.Values = append(t.Values, value.Const(v))
		}
		in.interned[key], in.numbers[t], in.terms = t, len(in.terms), append(in.terms, t)
	}
	return in.interned[key]
}

// match binds the variables of a pattern to the parts of t. It sees through names.
func (in *Interpreter) match(pattern, t *calculus.Term, b bindings) (bool, error) {
	if pattern.Kind == calculus.Variable && b.terms[pattern.Var] == nil {
		b.terms[pattern.Var] = t
		return true, nil
	}
	t, err := in.resolve(t)
	if err != nil {
		return false, err
	}
	if pattern.Kind == calculus.Variable {
		earlier, err := in.resolve(b.terms[pattern.Var])
		return earlier == t, err
	}
	if pattern.Op != t.Op {
		return false, nil
	}
	for i, e := range pattern.Values {
		b.values[e.Var] = t.Values[i].Value
	}
	for i, arg := range pattern.Args {
		if matches, err := in.match(arg, t.Args[i], b); !matches || err != nil {
			return false, err
		}
	}
	return true, nil
}

// resolve unfolds t until it is not a name.
func (in *Interpreter) resolve(t *calculus.Term) (_ *calculus.Term, err error) {
	for unfolded := 0; err == nil && t.Kind == calculus.Name; unfolded++ {
		if unfolded > maxDepth {
			return nil, unguarded(t)
		}
		t, err = in.Unfold(t)
	}
	return t, err
}
