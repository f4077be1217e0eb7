package lang

// An Automaton is "automaton Name { ... }": a timed automaton, or a network of them that share
// their clocks and integers.
//
// In its expressions "/" is exact, as everywhere. TChecker's division and remainder, which round
// towards zero, are the functions div(m, n) and rem(m, n).
type Automaton struct {
	Pos
	Name       Ident
	Clocks     []*Variable
	Ints       []*Variable
	Components []*Component
	Syncs      []*Sync
}

// A Variable is a clock, "x" or "x[Size]", or a bounded integer, "n[Size] in Min..Max = Init".
type Variable struct {
	Pos
	Name     string
	Size     Expr // nil unless it is an array
	Min, Max Expr // nil for a clock
	Init     Expr // nil for a clock, and for an integer that starts at Min
}

// A Component is "process Name { ... }". An automaton whose locations and edges stand directly
// in its braces has one Component, with no name.
type Component struct {
	Pos
	Name      string
	Locations []*Location
	Edges     []*Edge
}

// A Location is "initial accepting urgent committed location Name labels a, b while Invariant".
// All but "location Name" is optional. Labels are TChecker's, and have no meaning here.
type Location struct {
	Pos
	Name                                  string
	Initial, Accepting, Urgent, Committed bool
	Labels                                []string
	Invariant                             Expr
}

// An Edge is "From -Action-> To when Guard reset Resets do { Do }". The resets come before Do.
type Edge struct {
	Pos
	From, To Ident
	Action   *Ref
	Guard    Expr
	Resets   []*Ref
	Do       []Update
}

// A Sync is "sync P@a, Q@b?": edges that are taken together.
type Sync struct {
	Pos
	Parts []SyncPart
}

// A SyncPart is "Component@Action". With Weak, "?", the component joins in only if it can.
type SyncPart struct {
	Component Ident
	Action    *Ref
	Weak      bool
}

// An Update is a statement that an edge runs.
type Update interface {
	Node
	isUpdate()
}

// An Assign is "Target = Value", of an integer or a clock.
type Assign struct {
	Pos
	Target *Ref
	Value  Expr
}

// A Local is "local Name", "local Name = Init" or "local Name[Size]". Without Init it starts at 0.
type Local struct {
	Pos
	Name       string
	Size, Init Expr
}

// A Branch is "if Cond { Then } else { Else }".
type Branch struct {
	Pos
	Cond       Expr
	Then, Else []Update
}

// A Loop is "while Cond { Body }".
type Loop struct {
	Pos
	Cond Expr
	Body []Update
}

// A Letter is "(Action, Time)" in a timed word.
type Letter struct {
	Pos
	Action *Ref
	Time   Expr
}

// A Performs is the query "System performs (a, 1)(b, 5/2)".
type Performs struct {
	Pos
	System Process
	Word   []Letter
}

// A Morphism is "morphism Name: From -> To { L0 -> K0; clock y -> x; }".
type Morphism struct {
	Pos
	Name      Ident
	From, To  Process
	Locations []Mapping // from those of From to those of To
	Clocks    []Mapping // from those of To to those of From
}

// A Mapping is "From -> To" in a Morphism.
type Mapping struct{ From, To Ident }

// A Composite is "morphism Name = Second after First".
type Composite struct {
	Pos
	Name, Second, First Ident
}

// An Identity is "morphism Name = identity Of".
type Identity struct {
	Pos
	Name Ident
	Of   Process
}

// An IsMorphism is the query "morphism Name".
type IsMorphism struct {
	Pos
	Name Ident
}

// An IsOpen is the query "open Name".
type IsOpen struct {
	Pos
	Name Ident
}

// A Pullback is "pullback Left, Right as Apex, ToLeft, ToRight", of two morphisms.
type Pullback struct {
	Pos
	Left, Right           Ident
	Apex, ToLeft, ToRight Ident
}

// A Span is "span Left, Right as Apex, ToLeft, ToRight", of two automata.
type Span struct {
	Pos
	Left, Right           Process
	Apex, ToLeft, ToRight Ident
}

// A Path is "path Word as Name" or, for a run, "path Word in In as Name, Morphism".
type Path struct {
	Pos
	Word           []Letter
	In             Process
	Name, Morphism Ident
}

// A RunOf is "run of Morphism": the run that a morphism out of a path stands for.
type RunOf struct {
	Pos
	Morphism Ident
}

func (*Automaton) isStatement() {}
func (*Morphism) isStatement()  {}
func (*Composite) isStatement() {}
func (*Identity) isStatement()  {}
func (*Pullback) isStatement()  {}
func (*Span) isStatement()      {}
func (*Path) isStatement()      {}
func (*RunOf) isStatement()     {}

func (*Performs) isQuery()   {}
func (*IsMorphism) isQuery() {}
func (*IsOpen) isQuery()     {}

func (*Assign) isUpdate() {}
func (*Local) isUpdate()  {}
func (*Branch) isUpdate() {}
func (*Loop) isUpdate()   {}
