package lang

// A Theorem is "theorem Name: Claim by Proof using Using".
type Theorem struct {
	Pos
	Name  Ident
	Claim Query // a *Compare or a *Forall
	Proof Proof // nil where the method is left to the prover
	Using []Ident
}

// A Proof is the method of a Theorem.
type Proof interface {
	Node
	isProof()
}

// A ByDecide is "by decide".
type ByDecide struct{ Pos }

// A ByChain is "by chain { ~ P by name; ... }", which starts at the left side of the claim.
type ByChain struct {
	Pos
	Links []Link
}

// A Link is "~ To by By" in a chain. By is empty, "decide", or the name of a theorem.
type Link struct {
	Pos
	To Process
	By Ident
}

// A ByRelation is "by relation { Pairs } up to bisimilarity, context".
type ByRelation struct {
	Pos
	Pairs                         []Pair
	UpToBisimilarity, UpToContext bool
}

// A Pair is "forall Vars: Left ~ Right" in a relation; Vars may be empty.
type Pair struct {
	Pos
	Vars        []Ident
	Left, Right Process
}

func (*Theorem) isStatement() {}

func (*ByDecide) isProof()   {}
func (*ByChain) isProof()    {}
func (*ByRelation) isProof() {}
