// Package verify checks certificates. It imports no fast engine, and searches for nothing.
//
// A certificate (format.go) holds scripts, whose rules package direct runs as they are written
// (world.go). Terms are kept in normal form by those laws whose proof has been replayed (normal.go).
// A relation is a way to spell the moves of a system (view.go). The evidence for a claim is a
// partition that those moves respect (classes.go), a formula over them that tells the sides apart
// (formula.go), a relation on clock valuations (automaton.go, zones.go), or a proof for package
// kernel (verify.go).
//
// Inside the package a check that does not pass calls reject, which unwinds to Catch.
package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/lockstep-lang/lockstep/interp/internal/calculus"
	"github.com/lockstep-lang/lockstep/interp/internal/constraint"
	"github.com/lockstep-lang/lockstep/interp/internal/kernel"
	"github.com/lockstep-lang/lockstep/interp/internal/symbolic"
	"github.com/lockstep-lang/lockstep/interp/internal/value"
	"github.com/lockstep-lang/lockstep/lang"
	"github.com/lockstep-lang/lockstep/runtime/lts"
	"github.com/lockstep-lang/lockstep/runtime/relation"
)

// Check returns nil if the claim of a certificate has its verdict. Otherwise the error is the reason
// for rejecting it, a *lts.LimitError, or that of the context.
func Check(ctx context.Context, c *Certificate, limits lts.Limits) (err error) {
	defer Catch(&err)
	require(len(c.Scripts) == 1 || len(c.Scripts) == 2, "there must be one script or two")
	require(c.Claim.If == "" && len(c.Claim.Let) == 0 && c.Claim.Law == nil, "only a lemma may have \"if\", \"let\" or \"law\"")
	left := Open(ctx, c.Scripts[0], c.Time, limits)
	right := left
	if len(c.Scripts) == 2 {
		right = Open(ctx, c.Scripts[1], c.Time, limits)
	}
	if c.Claim.By == ByProof {
		require(left == right, "a proof is about one script")
		left.theorem(c.Claim)
	} else {
		compare([2]*World{left, right}, c.Claim)
	}
	return nil
}

type failure struct{ error }

// ErrInternal marks a certificate that has made the checker itself go wrong. It is not accepted.
var ErrInternal = errors.New("internal error")

// Catch must be deferred around Open and the methods of a World. It turns a rejection into an error.
func Catch(err *error) {
	switch thrown := recover().(type) {
	case nil:
	case failure:
		*err = thrown.error
	default:
		*err = fmt.Errorf("%w: %v", ErrInternal, thrown)
	}
}

func reject(format string, args ...any) { panic(failure{fmt.Errorf(format, args...)}) }

func require(ok bool, format string, args ...any) {
	if !ok {
		reject(format, args...)
	}
}

func check(err error) {
	if err != nil {
		panic(failure{err})
	}
}

func must[T any](result T, err error) T {
	check(err)
	return result
}

// at returns the item that a number in a certificate refers to.
func at[T any](items []T, i int, what string) T {
	if i < 0 || i >= len(items) {
		reject("there is no %s %d to refer to", what, i)
	}
	return items[i]
}

func each[A, B any](items []A, f func(A) B) (results []B) {
	for _, item := range items {
		results = append(results, f(item))
	}
	return results
}

// Parse reads a statement: its variables, if it has any, and its comparison.
func (s Statement) Parse() ([]lang.Ident, *lang.Compare, relation.Question) {
	ask := parseOne[*lang.Ask]("statement", s.Text+";")
	var vars []lang.Ident
	claim, compares := ask.Query.(*lang.Compare)
	if law, ok := ask.Query.(*lang.Forall); ok {
		vars, claim, compares = law.Vars, law.Claim, true
	}
	require(compares && ask.Claim == lang.NoClaim, "%.80q is not a comparison or a forall", s.Text)
	q := relation.Question{Relation: must(relation.Parse(claim.Under.Words)), Preorder: claim.Preorder}
	check(q.Check())
	return vars, claim, q
}

// compare checks a claim by the evidence about its two closed sides.
func compare(worlds [2]*World, c Claim) {
	require(c.Verdict == "holds" && c.By != ByFormula || c.Verdict == "fails" && c.By == ByFormula, "the method %.20q cannot give the verdict %.20q", c.By, c.Verdict)
	vars, claim, q := c.Parse()
	require(len(vars) == len(c.Instance), "the statement has %d variables, but the instance has %d", len(vars), len(c.Instance))
	var sides [2]*calculus.Term
	if len(vars) > 0 {
		require(c.By == ByFormula && worlds[0] == worlds[1], "an instance can only refute a law, of one script")
		sides = worlds[0].instance(c)
	} else {
		sides = [2]*calculus.Term{worlds[0].State(claim.Left), worlds[1].State(claim.Right)}
	}
	if c.By == ByNormalForm {
		require(sides[0] == sides[1], "the two sides do not have the same normal form")
		return
	}
	require(q.Relation.Match == relation.Bisimulation, "%v is not a bisimilarity", q.Relation)
	switch c.By {
	case ByBisimulation:
		newView(worlds, q.Relation).checkClasses(sides, c)
	case ByFormula:
		newView(worlds, q.Relation).checkFormula(sides, c.Formula)
	case ByZones:
		checkZones(worlds, sides, q.Relation, c.Zones)
	default:
		reject("there is no method %.20q", c.By)
	}
}

// instance returns the sides of a law, for the values and processes that a claim gives.
func (w *World) instance(c Claim) (sides [2]*calculus.Term) {
	require(len(w.leaves) == 0, "a law is not about graphs or automata")
	e, _ := w.equation(c.Statement, nil)
	with := calculus.Substitution{Terms: map[int]*calculus.Term{}, Exprs: map[int]*value.Expr{}}
	for i, v := range e.Vars {
		switch {
		case e.Left.Count(i)+e.Right.Count(i) == 0:
		case v.Sort == value.ProcessSort:
			with.Terms[i] = w.closed(parseProcess(at(c.Instance[i], 0, "process")))
		default:
			with.Exprs[i] = parseValue(v.Sort, c.Instance[i])
			n, isNumber := with.Exprs[i].Value.(value.Number)
			require(!isNumber || w.domain.Contains(n.Number), "%v is not a duration", n)
		}
	}
	for side, t := range []*calculus.Term{e.Left, e.Right} {
		sides[side] = w.normal(must(w.rules.Close(with.Term(t), nil)), true)
	}
	return sides
}

// equation reads a statement, and some more terms over its variables. It writes out each sum and par.
func (w *World) equation(s Statement, more []string) (kernel.Equation, []*calculus.Term) {
	names, claim, q := s.Parse()
	written := append([]lang.Process{claim.Left, claim.Right}, each(more, parseProcess)...)
	// A condition is resolved as that of a process, so that it shares the variables and their sorts.
	addCondition := func(cond lang.Expr) {
		written = append(written, &lang.If{Cond: cond, Then: claim.Left, Else: claim.Left})
	}
	addCondition(parseExpr(cmp.Or(s.If, "true")))
	quantified, conds := len(names), 2+len(more)
	for _, let := range s.Let {
		names = append(names, lang.Ident{Name: let[0]})
		addCondition(&lang.Binary{Op: "==", X: &lang.Ref{Name: let[0]}, Y: parseExpr(let[1])})
	}
	terms, vars, err := w.reader().Terms(written, names)
	check(err)
	named := calculus.Substitution{Exprs: map[int]*value.Expr{}}
	for i, t := range terms[conds+1:] {
		require(t.Values[0].Func == value.Eq && t.Values[0].Args[0].Func == value.Variable, "%.40q cannot name a value", s.Let[i][0])
		meaning := named.Expr(t.Values[0].Args[1])
		require(!meaning.Uses(func(v int) bool { return v >= quantified }) && size(meaning) < 1000, "the value of %.40q uses a later one, or is too large", s.Let[i][0])
		named.Exprs[quantified+i] = meaning
	}
	terms = each(terms[:conds+1], named.Term)
	k := w.kernel()
	space := k.Space(vars, symbolic.Facts{})
	for i, t := range terms[:conds] {
		if (kernel.Equation{Left: t, Right: t}).Closed() {
			terms[i] = must(w.rules.Close(t, vars))
		} else {
			terms[i] = space.Build(t, symbolic.NewBindings(vars))
		}
	}
	check(space.Err())
	e := kernel.Equation{Vars: vars[:quantified], Left: terms[0], Right: terms[1], Question: q}
	if e.Cond = constraint.And(k.Admitted(e.Left), k.Admitted(e.Right)); s.If != "" {
		e.Cond = terms[conds].Values[0]
	}
	return e, terms[2:conds]
}

func size(e *value.Expr) int {
	parts := 1
	for _, arg := range e.Args {
		parts += size(arg)
	}
	return parts
}

// addLemma checks a lemma. If it is a law, terms are from now on kept in normal form by it.
func (w *World) addLemma(c Claim) {
	defer func() {
		if thrown := recover(); thrown != nil {
			if f, ok := thrown.(failure); ok {
				reject("lemma %d: %w", len(w.lemmas), f.error)
			}
			panic(thrown)
		}
	}()
	theorem := w.theorem(c)
	if c.Law != nil {
		w.addLaw(w.declaredLaws[*c.Law])
	}
	w.lemmas = append(w.lemmas, theorem)
}

// theorem has the kernel accept a claim.
func (w *World) theorem(c Claim) *kernel.Theorem {
	require(c.Verdict == "holds", "a lemma or a proof cannot have the verdict %.20q", c.Verdict)
	k := w.kernel()
	if c.By != ByProof {
		require(c.Law == nil, "a law needs a proof")
		compare([2]*World{w, w}, c)
		e, _ := w.equation(c.Statement, nil)
		theorem, _, err := k.Decide(e, func(kernel.Equation) (relation.Answer, error) { return relation.Answer{Verdict: relation.Holds}, nil })
		return must(theorem, err)
	}
	require(c.Proof != nil, "the proof is missing")
	p := &kernel.Proof{UpToContext: c.Proof.UpToContext, Lemmas: each(c.Proof.Lemmas, w.lemma)}
	if c.Law == nil {
		p.Claim, p.Chain = w.equation(c.Statement, c.Proof.Chain)
	} else {
		law := at(w.declaredLaws, *c.Law, "law")
		p.Claim = kernel.Equation{Vars: law.Vars, Cond: constraint.And(k.Admitted(law.Left), constraint.Hold(law.Conds...)), Left: law.Left, Right: law.Right}
	}
	for _, pair := range c.Proof.Pairs {
		e, _ := w.equation(pair.Statement, nil)
		p.Pairs = append(p.Pairs, &kernel.Pair{Equation: e, Hints: w.hints(must(k.Goals(e)), pair.Hints)})
	}
	p.Hints = w.hints(k.ClaimGoals(p), c.Proof.Hints)
	return must(k.Check(p))
}

func (w *World) lemma(i int) *kernel.Theorem { return at(w.lemmas, i, "earlier lemma") }

// hints offers each hint to each reply that it may fit, so that nothing depends on the kernel's order.
func (w *World) hints(goals []*kernel.Goal, written []Hint) [][]kernel.Hint {
	rewrite := func(r Rewrite) kernel.Rewrite {
		return kernel.Rewrite{Path: r.Path, Lemma: w.lemma(r.Lemma), Backwards: r.Backwards}
	}
	all := each(written, func(h Hint) [2][]kernel.Rewrite { return [2][]kernel.Rewrite{each(h[0], rewrite), each(h[1], rewrite)} })
	return each(goals, func(g *kernel.Goal) (hints []kernel.Hint) {
		for i, reply := range g.Replies {
			for _, rewrites := range all {
				if w.mayFit(g, reply.Results[0], rewrites[0]) && w.mayFit(g, reply.Results[1], rewrites[1]) {
					hints = append(hints, kernel.Hint{Reply: i, Rewrites: rewrites})
				}
			}
		}
		return hints
	})
}

func (w *World) mayFit(g *kernel.Goal, t *calculus.Term, rewrites []kernel.Rewrite) bool {
	return !slices.ContainsFunc(rewrites, func(r kernel.Rewrite) bool {
		var valid *value.Expr
		w.spend(16)
		t, valid = w.kernel().Rewrite(g.Space, t, r)
		return constraint.Is(valid, false)
	})
}
