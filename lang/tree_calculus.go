package lang

// A Calculus is "calculus Name extends Extends { ... }"; Extends may be empty.
type Calculus struct {
	Pos
	Name    Ident
	Extends Ident
	Items   []CalculusItem
}

// A CalculusItem is a declaration inside a calculus.
type CalculusItem interface {
	Node
	isCalculusItem()
}

// An OpDecl is "op Shape if Cond": an operator, shown applied to variables.
// Cond, which may be nil, bounds its values.
type OpDecl struct {
	Pos
	Shape *Op
	Cond  Expr
}

// An ActionDecl is "action high, low": names that rules read as those actions, not as variables.
type ActionDecl struct {
	Pos
	Names []Ident
}

// A Rule is "rule Name: Premises => Conclusion if Cond". Only the conclusion is required.
type Rule struct {
	Pos
	Name       string
	Premises   []*Transition
	Conclusion *Transition
	Cond       Expr
}

// A StepKind tells the three arrows apart.
type StepKind int

// The arrows: -a->, ~> and ~d~>.
const (
	ActionStep StepKind = iota
	TickStep
	DelayStep
)

// A Transition is a premise or a conclusion.
type Transition struct {
	Pos
	Kind   StepKind
	From   Process
	Label  Expr    // the action or the delay; nil for a tick and for "P -/>"
	To     Process // nil in a negative premise
	Before Expr    // the d of "P -tau-/> before d": no such step at any moment earlier than d
}

// A Law is "law Name: Left = Right if Cond": a normal form. Name and Cond are optional.
type Law struct {
	Pos
	Name        string
	Left, Right Process
	Cond        Expr
}

func (*Calculus) isStatement() {}

func (*OpDecl) isCalculusItem()     {}
func (*ActionDecl) isCalculusItem() {}
func (*Rule) isCalculusItem()       {}
func (*Law) isCalculusItem()        {}
