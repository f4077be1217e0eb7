package verify

import (
	"context"
	"math/big"
	"regexp"
	"slices"
	"sync"

	"github.com/lockstep-lang/lockstep/interp/internal/calculus"
	"github.com/lockstep-lang/lockstep/interp/internal/direct"
	"github.com/lockstep-lang/lockstep/interp/internal/kernel"
	"github.com/lockstep-lang/lockstep/interp/internal/value"
	"github.com/lockstep-lang/lockstep/lang"
	"github.com/lockstep-lang/lockstep/runtime/exact"
	"github.com/lockstep-lang/lockstep/runtime/lts"
)

const (
	maxDepth    = 250_000    // of any recursion
	maxTermSize = 10_000_000 // as a tree
)

// A World is a script that has been read, and whose lemmas have been checked.
type World struct {
	ctx      context.Context
	limits   lts.Limits
	spent    int64
	depth    int
	domain   exact.Domain
	calculus *calculus.Calculus
	rules    *direct.Interpreter
	kernel   func() *kernel.Kernel

	names        names
	leaves       map[*calculus.Definition]leaf
	terms        []*calculus.Term
	lemmas       []*kernel.Theorem
	declaredLaws []*calculus.Law
	normalForms
}

// A leaf is a graph or an automaton. Its name alone is its initial state; with values, another.
type leaf interface {
	steps(w *World, state *calculus.Term, kind lang.StepKind, delay exact.Number) []*direct.Step
}

// names is the scope of a script.
type names map[string]*calculus.Definition

func (names) Constant(*lang.Ref) (value.Value, error) { return nil, nil }
func (names) ConstantNames() []string                 { return nil }
func (n names) Process(call *lang.Call) (*calculus.Definition, error) {
	require(n[call.Name] != nil && call.Module == "", "%.80s is not defined", call.Name)
	return n[call.Name], nil
}

func (n names) declare(name string, params int) *calculus.Definition {
	require(n[name] == nil, "%.80s is defined twice", name)
	n[name] = &calculus.Definition{Name: name, Params: params}
	return n[name]
}

// Open reads a script, and checks its lemmas.
func Open(ctx context.Context, s *Script, time string, limits lts.Limits) *World {
	domain, known := map[string]exact.Domain{"discrete": exact.Discrete, "dense": exact.Dense, "trivial": exact.Trivial}[time]
	require(known, "there is no time domain %.20q", time)
	require(s != nil, "a script is missing")
	w := &World{ctx: ctx, limits: limits, domain: domain, names: names{}, leaves: map[*calculus.Definition]leaf{}, normalForms: newNormalForms()}
	w.calculus = must(calculus.Build(&lang.Calculus{}, nil))
	for _, text := range s.Calculi {
		syntax := parseOne[*lang.Calculus]("calculus", text)
		require(syntax.Extends.Name == w.calculus.Name, "the calculus %s does not extend the one before it", syntax.Name.Name)
		w.calculus = must(calculus.Build(syntax, w.calculus))
		w.declaredLaws = append(w.declaredLaws, w.calculus.Laws...)
		w.spend(len(text))
	}
	check(w.calculus.RunsIn(domain))
	w.kernel = sync.OnceValue(func() *kernel.Kernel { return kernel.New(ctx, w.calculus, domain) })
	w.syntactic, w.rules = w.calculus.InspectsSyntax(), direct.New(ctx, w.calculus, domain)
	if w.rules.Brief = true; !w.syntactic { // or else each step would make a copy of its whole state
		w.rules.Tidy = func(t *calculus.Term) *calculus.Term { return w.normal(t, true) }
	}
	w.rules.Spend = func(bytes int) error { w.spend(bytes); return nil }
	w.rules.Given = func(t *calculus.Term, kind lang.StepKind, delay exact.Number) ([]*direct.Step, error) {
		return w.leaves[t.Def].steps(w, t, kind, delay), nil
	}
	w.define(s)
	w.readTerms(s)
	for _, lemma := range s.Lemmas {
		w.addLemma(lemma)
	}
	return w
}

func (w *World) define(s *Script) {
	for _, g := range s.Graphs {
		require(w.domain == exact.Discrete || w.domain == exact.Trivial && len(g.Ticks) == 0, "the graph %.80s has no meaning in %v time", g.Name, w.domain)
		w.leaves[w.names.declare(g.Name, 0)] = readGraph(g)
	}
	for _, a := range s.Automata {
		require(w.domain == exact.Dense, "the automaton %.80s needs dense time", a.Name)
		w.leaves[w.names.declare(a.Name, 0)] = readAutomaton(a)
	}
	definitions := each(s.Definitions, func(text string) *lang.Definition {
		w.spend(len(text))
		syntax := parseOne[*lang.Definition]("definition", text)
		w.names.declare(syntax.Name, len(syntax.Params))
		return syntax
	})
	for _, syntax := range definitions {
		w.spend(0)
		check(w.reader().Define(w.names[syntax.Name], syntax))
	}
}

func (w *World) reader() calculus.Reader {
	return calculus.Reader{Calculus: w.calculus, Domain: w.domain, Scope: w.names}
}

// spend counts memory, and work as if it were memory, and stops at the limit or when told to.
func (w *World) spend(bytes int) {
	check(w.ctx.Err())
	if w.spent += int64(bytes); w.spent > w.limits.Bytes() {
		check(w.limits.TooManyBytes("checking a certificate"))
	}
}

// descend notes one more level of recursion, and returns the way back.
func (w *World) descend() func() {
	if w.depth++; w.depth > maxDepth {
		check(&lts.LimitError{Cause: "a term, a formula or a silent run is more than 250,000 deep"})
	}
	return func() { w.depth-- }
}

func parseOne[S lang.Statement](what, text string) (statement S) {
	file, ok := must(lang.Parse(what, text)), false
	if len(file.Statements) == 1 {
		statement, ok = file.Statements[0].(S)
	}
	require(ok, "%.80q is not one %s", text, what)
	return statement
}

func parseProcess(text string) lang.Process { return must(lang.ParseProcess("process", text)) }

func parseExpr(text string) lang.Expr {
	return parseOne[*lang.Const]("value", "const c = "+text+";").Value
}

var numberForm = regexp.MustCompile(`^-?\d+(/[1-9]\d*)?$`)

func parseNumber(text string) exact.Number {
	require(len(text) <= 2002 && numberForm.MatchString(text), "%.40q is not a number, or is too long", text)
	r, ok := new(big.Rat).SetString(text)
	require(ok && r.RatString() == text, "the number %.40s is not in lowest terms", text)
	return exact.FromRat(r)
}

func parseValue(sort value.Sort, words Value) *value.Expr {
	action := func(word string) *value.Expr { return value.Const(value.ParseAction(word)) }
	switch {
	case sort == value.SetSort:
		return value.Const(must(value.Call(value.MakeSet, each(words, action)...).Eval(nil)))
	case sort == value.RelabellingSort && len(words)%2 == 0:
		return value.Const(must(value.Call(value.MakeRelabelling, each(words, action)...).Eval(nil)))
	case sort == value.NumberSort && len(words) == 1:
		return value.Const(value.Number{Number: parseNumber(words[0])})
	case sort == value.ActionSort && len(words) == 1:
		return action(words[0])
	}
	require(sort == value.BoolSort && len(words) == 1 && (words[0] == "true" || words[0] == "false"), "%.20q is not %v", words, sort)
	return value.Const(value.Bool(words[0] == "true"))
}

func (w *World) readTerms(s *Script) {
	var sizes, heights []int
	values := map[[2]int]*value.Expr{} // by number and sort
	for i, row := range s.Terms {
		t, size, height := &calculus.Term{Op: w.calculus.Operator(row.Op)}, 1, 0
		for _, arg := range row.Args {
			t.Args, size = append(t.Args, at(w.terms, arg, "earlier term")), min(size+sizes[arg], maxTermSize)
			height = max(height, heights[arg]+1)
		}
		sorts, fits := slices.Repeat([]value.Sort{value.NumberSort}, len(row.Values)), false
		if t.Op != nil {
			sorts, fits = t.Op.Sorts, len(row.Values) == len(t.Op.Sorts) && len(row.Args) == t.Op.Arity
		} else if def := w.names[row.Name]; def != nil {
			t.Kind, t.Def = calculus.Name, def
			fits = len(row.Args) == 0 && (len(row.Values) == def.Params || def.Body == nil && len(row.Values) == 1)
		}
		require(fits && size < maxTermSize && height < maxDepth, "term %d is not a process of the script, or is too large", i)
		for j, number := range row.Values {
			key := [2]int{number, int(sorts[j])}
			if values[key] == nil {
				values[key] = parseValue(sorts[j], at(s.Values, number, "value"))
			}
			t.Values = append(t.Values, values[key])
		}
		w.terms, sizes, heights = append(w.terms, must(w.rules.Close(t, nil))), append(sizes, size), append(heights, height)
	}
}

func (w *World) closed(p lang.Process) *calculus.Term {
	t, vars, err := w.reader().Term(p)
	check(err)
	return must(w.rules.Close(t, vars))
}

// State returns the normal form of a process. Equal states of one world are the same pointer.
func (w *World) State(p lang.Process) *calculus.Term { return w.normal(w.closed(p), true) }

// Steps calls visit with the actions of a state, or with its ways to wait for a time, and the states
// that they lead to. The action of a wait is nil. In discrete time a wait is one tick.
func (w *World) Steps(t *calculus.Term, wait exact.Number, visit func(action value.Value, to *calculus.Term)) {
	var steps []*direct.Step
	switch {
	case wait.Sign() == 0:
		steps = must(w.rules.Actions(t))
	case w.domain == exact.Discrete:
		steps = must(w.rules.Ticks(t))
	case w.domain == exact.Dense:
		steps = must(w.rules.Delays(t, wait))
	}
	for _, step := range steps {
		if wait.Sign() == 0 {
			visit(step.Label, w.normal(step.To, true))
		} else {
			visit(nil, w.normal(step.To, true))
		}
	}
}

func (w *World) leafState(def *calculus.Definition, numbers ...exact.Number) *calculus.Term {
	constant := func(n exact.Number) *value.Expr { return value.Const(value.Number{Number: n}) }
	return must(w.rules.Close(&calculus.Term{Kind: calculus.Name, Def: def, Values: each(numbers, constant)}, nil))
}

func numbersOf(state *calculus.Term) []exact.Number {
	return each(state.Values, func(e *value.Expr) exact.Number { return e.Value.(value.Number).Number })
}

type graph struct {
	initial int
	from    map[exact.Number][]graphStep
}

type graphStep struct {
	action value.Value // nil for a tick
	to     int
}

func readGraph(written Graph) graph {
	g := graph{written.Initial, map[exact.Number][]graphStep{}}
	add := func(from int, step graphStep) {
		g.from[exact.Int(int64(from))] = append(g.from[exact.Int(int64(from))], step)
	}
	actions := each(written.Actions, func(name string) value.Value { return value.ParseAction(name) })
	for _, s := range written.Steps {
		add(s[0], graphStep{at(actions, s[1], "action"), s[2]})
	}
	for _, s := range written.Ticks {
		add(s[0], graphStep{nil, s[1]})
	}
	return g
}

func (g graph) steps(w *World, state *calculus.Term, kind lang.StepKind, _ exact.Number) (steps []*direct.Step) {
	for _, s := range g.from[append(numbersOf(state), exact.Int(int64(g.initial)))[0]] {
		if (s.action == nil) == (kind == lang.TickStep) {
			steps = append(steps, &direct.Step{From: state, To: w.leafState(state.Def, exact.Int(int64(s.to))), Kind: kind, Label: s.action})
		}
	}
	return steps
}
