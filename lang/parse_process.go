package lang

import (
	"github.com/antlr4-go/antlr/v4"

	"github.com/lockstep-lang/lockstep/lang/internal/front"
	"github.com/lockstep-lang/lockstep/lang/internal/parser"
	"github.com/lockstep-lang/lockstep/lang/internal/precedence"
)

func (b builder) process(c parser.IProcessContext) Process {
	defer func(depth int) { b.depth = depth }(b.depth)
	ops := c.GetOps()
	b.deepen(b.start(c), len(ops))
	var stack precedence.Stack[Process]
	choice := "" // the kind of choice since the last prefix that reaches right
	for i, operand := range c.GetOperands() {
		if i > 0 {
			at, symbol := b.at(ops[i-1]), ops[i-1].GetText()
			if processLevel(symbol) == levelChoice {
				if choice != "" && choice != symbol {
					b.fail(at, "+ and (+) do not mix without brackets: write (P + Q) (+) R or P + (Q (+) R)")
				}
				choice = symbol
			}
			stack.Infix(processLevel(symbol), func(left, right Process) Process {
				return &Op{Pos: at, Symbol: symbol, Args: []Process{left, right}}
			})
		}
		reach := 0 // the prefixes that stay above the operands to come
		above := b.depth
		b.deepen(b.start(operand), len(operand.GetPrefixes())+len(operand.GetSuffixes()))
		for j, prefix := range operand.GetPrefixes() {
			level, apply := b.prefix(prefix)
			if level == levelReach {
				choice, reach = "", j+1
			}
			stack.Prefix(level, apply)
		}
		p := b.operand(operand)
		for _, suffix := range operand.GetSuffixes() {
			p = b.suffix(p, suffix)
		}
		stack.Operand(p)
		b.depth = above + reach
	}
	return stack.Result()
}

func (b builder) prefix(c parser.IPrefixContext) (level int, apply func(Process) Process) {
	at := b.start(c)
	op := &Op{Pos: at, Symbol: Wait}
	switch {
	case c.GetId() != nil:
		op.Symbol, op.Values = ActionPrefix, []Expr{b.ref(c.GetCo(), c.GetId(), c.GetIndices())}
	case c.GetTicks() != nil:
		op.Symbol, op.Values = TimePrefix, []Expr{decimal(at, c.GetTicks().GetText())}
	case c.GetWait() != nil:
		op.Symbol, op.Values = TimePrefix, []Expr{b.expr(c.GetWait())}
	case c.GetCond() != nil:
		branch := &If{Pos: at, Cond: b.expr(c.GetCond()), Then: b.process(c.GetThen())}
		return levelReach, func(p Process) Process { branch.Else = p; return branch }
	case c.GetCounter() != nil:
		fold := &Fold{Pos: at, Symbol: Choice, Var: b.ident(c.GetCounter()).Name, From: b.expr(c.GetFrom()), To: b.expr(c.GetTo())}
		if c.GetStart().GetText() == "par" {
			fold.Symbol = Parallel
		}
		return levelReach, func(p Process) Process { fold.Body = p; return fold }
	}
	return levelPrefix, func(p Process) Process { op.Args = []Process{p}; return op }
}

// operand builds what stands between the prefixes and the suffixes.
func (b builder) operand(c parser.IOperandContext) Process {
	switch {
	case c.GetInner() != nil:
		return b.process(c.GetInner())
	case c.GetZero() != nil:
		at, digits := b.at(c.GetZero()), c.GetZero().GetText()
		if digits != Nil {
			b.fail(at, "the only number that is a process is 0; a delay needs a process after it, as in %s.0", digits)
		}
		return &Op{Pos: at, Symbol: Nil}
	case c.GetOp() != nil:
		return &Op{Pos: b.at(c.GetOp()), Symbol: c.GetOp().GetText(), Values: b.exprs(c.GetValues()), Args: each(c.GetArgs(), b.process)}
	}
	call := &Call{Pos: b.at(c.GetId()), Name: c.GetId().GetText(), Args: b.exprs(c.GetValues())}
	if c.GetMember() != nil {
		call.Module, call.Name = call.Name, b.ident(c.GetMember()).Name
	}
	return call
}

func (b builder) suffix(p Process, c parser.ISuffixContext) Process {
	at, symbol := b.start(c), Relabel
	if c.GetStart().GetText() == Restrict {
		symbol = Restrict
	}
	var value Expr
	switch {
	case c.GetHidden() != nil:
		value = b.set(c.GetHidden())
	case c.GetId() != nil:
		value = b.applied(b.named(c.GetId()), c.GetArgs())
	case c.GetNamed() != nil:
		value = b.named(c.GetNamed())
	case c.GetVal() != nil:
		value = b.expr(c.GetVal())
	case c.GetOld() != nil:
		first := Rename{b.action(c.GetFirst()), b.action(c.GetOld())}
		value = &Relabelling{at, append([]Rename{first}, each(c.GetMore(), b.rename)...)}
	case c.GetFirst() != nil:
		value = b.applied(b.action(c.GetFirst()), c.GetArgs())
	default:
		value = &Relabelling{Pos: at}
	}
	return &Op{Pos: at, Symbol: symbol, Values: []Expr{value}, Args: []Process{p}}
}

func (b builder) named(c antlr.ParserRuleContext) *Ref {
	return b.ref(nil, c.GetStart(), nil)
}

func (b builder) ref(co, name antlr.Token, subscripts []parser.ISubscriptContext) *Ref {
	ref := &Ref{Pos: b.at(name), Name: name.GetText(), Quoted: name.GetTokenType() == front.String}
	for _, subscript := range subscripts {
		ref.Indices = append(ref.Indices, b.exprs(subscript.GetAt())...)
	}
	if co != nil {
		ref.Pos, ref.Co = b.at(co), true
	}
	return ref
}

func (b builder) index(c parser.IIndexContext) Expr {
	if c == nil {
		return nil
	}
	return b.expr(c.GetAt())
}

func (b builder) action(c parser.IActionContext) *Ref {
	if c == nil {
		return nil
	}
	return b.ref(c.GetCo(), c.GetId(), c.GetIndices())
}

func (b builder) set(c parser.IActionSetContext) *Set {
	return &Set{b.start(c), each(c.GetMembers(), b.action)}
}

func (b builder) rename(c parser.IRenameContext) Rename {
	return Rename{b.action(c.GetFresh()), b.action(c.GetOld())}
}
