package lang

import (
	"github.com/lockstep-lang/lockstep/lang/internal/parser"
	"github.com/lockstep-lang/lockstep/lang/internal/precedence"
)

func (b builder) formula(c parser.IFormulaContext) Formula {
	defer func(depth int) { b.depth = depth }(b.depth)
	ops := c.GetOps()
	b.deepen(b.start(c), len(ops))
	var stack precedence.Stack[Formula]
	for i, clause := range c.GetClauses() {
		if i > 0 {
			at, op, level := b.at(ops[i-1]), "or", valueLevel(ops[i-1].GetText())
			if level == levelAnd {
				op = "and"
			}
			stack.Infix(level, func(x, y Formula) Formula { return &Junction{at, op, x, y} })
		}
		above, reach := b.depth, 0
		b.deepen(b.start(clause), len(clause.GetModalities()))
		for j, modality := range clause.GetModalities() {
			level, apply := b.modality(modality)
			if level == levelReach {
				reach = j + 1
			}
			stack.Prefix(level, apply)
		}
		switch {
		case clause.GetAtom() != nil:
			stack.Operand(&Atom{b.at(clause.GetAtom()), clause.GetAtom().GetText()})
		case clause.GetId() != nil:
			stack.Operand(&FormulaRef{b.start(clause.GetId()), b.ident(clause.GetId()).Name})
		default:
			stack.Operand(b.formula(clause.GetInner()))
		}
		b.depth = above + reach
	}
	return stack.Result()
}

func (b builder) modality(c parser.IModalityContext) (level int, apply func(Formula) Formula) {
	at, first := b.start(c), c.GetStart().GetText()
	switch {
	case c.GetId() != nil:
		name := b.ident(c.GetId()).Name
		return levelReach, func(f Formula) Formula { return &FixedPoint{at, first, name, f} }
	case c.GetOver() != nil:
		modal := &Modal{Pos: at, Box: first == "[", Weak: c.GetWeak() != nil}
		b.moves(modal, c.GetOver())
		return levelPrefix, func(f Formula) Formula { modal.Body = f; return modal }
	}
	return levelPrefix, func(f Formula) Formula { return &Not{at, f} }
}

func (b builder) moves(modal *Modal, c parser.IMovesContext) {
	modal.Except = c.GetExcept() != nil
	if c.GetFirst() != nil {
		modal.Actions = []*Ref{b.action(c.GetFirst())}
	}
	for _, move := range c.GetList() {
		switch {
		case move.GetDoes() != nil:
			modal.Actions = append(modal.Actions, b.action(move.GetDoes()))
		case c.GetAt() != nil:
			b.fail(b.start(move), "before an @ stand only actions, as in <a @ 2>")
		case modal.Delays != nil:
			b.fail(b.start(move), "a modality has one delay or one range of them, as in <1..3>")
		default:
			from := b.expr(move.GetInner())
			if from == nil {
				from = b.number(move.GetLiteral())
			}
			modal.Delays = b.durations(b.terms(from, move.GetOps(), move.GetFactors()), move.GetUpTo())
		}
	}
	if c.GetAt() != nil {
		modal.Fused, modal.Delays = true, b.durations(b.arithmetic(c.GetAt()), c.GetUpTo())
	}
}

func (b builder) durations(from Expr, c parser.IExtentContext) *Durations {
	if c == nil {
		return &Durations{From: from}
	}
	if c.GetTo() != nil && c.GetStep() != nil {
		b.fail(b.start(c.GetStep()), "only a range without an end has a step, as in <1.. step 2>")
	}
	return &Durations{From: from, To: b.arithmetic(c.GetTo()), Open: c.GetTo() == nil, Step: b.arithmetic(c.GetStep())}
}
