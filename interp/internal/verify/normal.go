package verify

import (
	"cmp"
	"slices"

	"github.com/lockstep-lang/lockstep/interp/internal/calculus"
	"github.com/lockstep-lang/lockstep/interp/internal/value"
	"github.com/lockstep-lang/lockstep/runtime/exact"
	"github.com/lockstep-lang/lockstep/runtime/relation"
)

// normalForms has the laws that have been proved. Every change that is made here replaces a name by
// its body, or one side of such a law by the other, so a term is bisimilar to its normal form.
type normalForms struct {
	syntactic                bool // a rule looks at how a process is written, so no argument may change
	commutative, associative map[*calculus.Operator]bool
	shrinking                map[*calculus.Operator][]*calculus.Law
	known                    map[occurrence]*calculus.Term
}

// An occurrence of a term is exposed if the next step of the whole can depend on its steps.
type occurrence struct {
	term    *calculus.Term
	exposed bool
}

func newNormalForms() normalForms {
	return normalForms{
		commutative: map[*calculus.Operator]bool{}, associative: map[*calculus.Operator]bool{},
		shrinking: map[*calculus.Operator][]*calculus.Law{}, known: map[occurrence]*calculus.Term{},
	}
}

func (w *World) addLaw(law *calculus.Law) {
	require(len(w.leaves) == 0, "a law is not about graphs or automata")
	require(w.kernel().Preserving(relation.Relation{}).All(), "no law may be applied, since the rules are in no format that makes bisimilarity a congruence")
	switch op := law.Left.Op; law.Shape {
	case calculus.Commutative:
		w.commutative[op] = true
	case calculus.Associative:
		w.associative[op] = true
	default:
		w.shrinking[op] = append(w.shrinking[op], law)
	}
	clear(w.known)
}

// normal unfolds the exposed names of a closed term, and applies the laws from the leaves up.
func (w *World) normal(t *calculus.Term, exposed bool) *calculus.Term {
	key := occurrence{t, exposed}
	if known := w.known[key]; known != nil {
		return known
	}
	defer w.descend()()
	w.spend(400)
	result := t
	switch {
	case t.Kind == calculus.Name && exposed && t.Def.Body != nil:
		w.known[key] = t // a name that is met within itself stays folded
		result = w.normal(must(w.rules.Unfold(t)), true)
	case t.Kind == calculus.Name && len(t.Values) == 0:
		if g, isGraph := w.leaves[t.Def].(graph); isGraph {
			result = w.leafState(t.Def, exact.Int(int64(g.initial)))
		}
	case t.Kind == calculus.Name || w.syntactic:
	case w.associative[t.Op] || w.commutative[t.Op]:
		result = w.join(t, exposed && w.looksAt(t, 0) && w.looksAt(t, 1))
	default:
		args := slices.Clone(t.Args)
		for i, arg := range args {
			args[i] = w.normal(arg, exposed && w.looksAt(t, i))
		}
		if result = w.withArgs(t, args...); w.shrink(result) != nil {
			result = w.normal(w.shrink(result), exposed)
		}
	}
	w.known[key] = result
	return result
}

func (w *World) looksAt(t *calculus.Term, arg int) bool { return must(w.rules.LooksAt(t, arg)) }

func (w *World) withArgs(t *calculus.Term, args ...*calculus.Term) *calculus.Term {
	if slices.Equal(t.Args, args) {
		return t
	}
	return must(w.rules.Close(&calculus.Term{Op: t.Op, Values: t.Values, Args: args}, nil))
}

// join puts the operands of t in order, applies the other laws to neighbours until none fits, and
// groups what is left as a balanced tree.
func (w *World) join(t *calculus.Term, exposed bool) *calculus.Term {
	list := w.operands(w.operands(nil, t.Args[0], t.Op), t.Args[1], t.Op)
	for before := 0; before != len(list); {
		var flat []*calculus.Term
		for _, operand := range list {
			flat = w.operands(flat, w.normal(operand, exposed), t.Op)
		}
		if w.commutative[t.Op] {
			slices.SortFunc(flat, order)
		}
		before, list = len(flat), flat[:1]
		for _, next := range flat[1:] {
			last := &list[len(list)-1]
			both := w.shrink(&calculus.Term{Op: t.Op, Args: []*calculus.Term{*last, next}})
			if both == nil && w.commutative[t.Op] {
				both = w.shrink(&calculus.Term{Op: t.Op, Args: []*calculus.Term{next, *last}})
			}
			if both == nil {
				list = append(list, next)
			} else {
				*last = both
			}
		}
	}
	return w.balance(t, list)
}

func (w *World) operands(list []*calculus.Term, t *calculus.Term, op *calculus.Operator) []*calculus.Term {
	if w.spend(8); t.Op != op || !w.associative[op] {
		return append(list, t)
	}
	defer w.descend()()
	return w.operands(w.operands(list, t.Args[0], op), t.Args[1], op)
}

func (w *World) balance(t *calculus.Term, list []*calculus.Term) *calculus.Term {
	if len(list) == 1 {
		return list[0]
	}
	return w.withArgs(t, w.balance(t, list[:len(list)/2]), w.balance(t, list[len(list)/2:]))
}

// order compares closed terms by how they are written, so that it is the same in every run.
func order(t, u *calculus.Term) (c int) {
	head := func(t *calculus.Term) string {
		if t.Kind == calculus.Name {
			return t.Def.Name
		}
		return t.Op.Symbol
	}
	byValue := func(x, y *value.Expr) int { return cmp.Compare(x.Value.String(), y.Value.String()) }
	for t != u {
		if c = cmp.Or(cmp.Compare(t.Kind, u.Kind), cmp.Compare(head(t), head(u)), slices.CompareFunc(t.Values, u.Values, byValue)); c != 0 {
			break
		}
		i := 0
		for t.Args[i] == u.Args[i] { // equal terms are the same pointer, so some argument differs
			i++
		}
		t, u = t.Args[i], u.Args[i]
	}
	return c
}

// shrink applies the first law that fits at the root of t, or returns nil.
func (w *World) shrink(t *calculus.Term) *calculus.Term {
	for _, law := range w.shrinking[t.Op] {
		with := calculus.Substitution{Terms: map[int]*calculus.Term{}, Exprs: map[int]*value.Expr{}}
		fails := func(cond *value.Expr) bool {
			holds, err := with.Expr(cond).Eval(nil)
			return err != nil || holds != value.Bool(true)
		}
		if matches(law.Left, t, with) && !slices.ContainsFunc(law.Conds, fails) {
			return must(w.rules.Close(with.Term(law.Right), nil))
		}
	}
	return nil
}

// matches binds the variables of the left side of a law, whose values are distinct variables.
func matches(pattern, t *calculus.Term, with calculus.Substitution) bool {
	if pattern.Kind == calculus.Variable {
		with.Terms[pattern.Var] = cmp.Or(with.Terms[pattern.Var], t)
		return with.Terms[pattern.Var] == t
	}
	if pattern.Op != t.Op {
		return false
	}
	for i, e := range pattern.Values {
		with.Exprs[e.Var] = t.Values[i]
	}
	return slices.EqualFunc(pattern.Args, t.Args, func(p, arg *calculus.Term) bool { return matches(p, arg, with) })
}
