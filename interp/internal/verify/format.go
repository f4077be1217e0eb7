package verify

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
)

// Format and Version open a certificate. The names and the meaning of the fields below never change
// within a version: docs/certificates.md defines them.
const (
	Format  = "lockstep-certificate"
	Version = 1
)

// A Certificate is a claim with its evidence, and all that gives the claim its meaning.
type Certificate struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
	Time    string `json:"time"`
	Claim   Claim  `json:"claim"`
	// The left side of the claim is read in the first of one or two scripts, and the right in the last.
	Scripts []*Script `json:"scripts"`
}

// A Script is source text without imports or constants. Each calculus extends the one before it.
type Script struct {
	Calculi     []string    `json:"calculi,omitempty"`
	Definitions []string    `json:"definitions,omitempty"`
	Graphs      []Graph     `json:"graphs,omitempty"`
	Automata    []Automaton `json:"automata,omitempty"`
	Lemmas      []Claim     `json:"lemmas,omitempty"`
	Values      []Value     `json:"values,omitempty"`
	Terms       []Term      `json:"terms,omitempty"`
}

// A Graph is a system in discrete time that is given by its steps.
type Graph struct {
	Name    string   `json:"name"`
	Initial int      `json:"initial"`
	Actions []string `json:"actions,omitempty"`
	Steps   [][3]int `json:"steps,omitempty"` // from, action, to
	Ticks   [][2]int `json:"ticks,omitempty"` // from, to
}

// An Automaton is a timed automaton of one process, without integers.
type Automaton struct {
	Name      string     `json:"name"`
	Clocks    []string   `json:"clocks,omitempty"`
	Locations []Location `json:"locations"`
}

// A Location has the edges that leave it.
type Location struct {
	Name      string `json:"name"`
	Initial   bool   `json:"initial,omitempty"`
	Urgent    bool   `json:"urgent,omitempty"`
	Invariant Zone   `json:"invariant,omitempty"`
	Edges     []Edge `json:"edges,omitempty"`
}

// An Edge gives some clocks, all at once, a value "3" or "y + 3".
type Edge struct {
	Action string            `json:"action"`
	To     int               `json:"to"`
	Guard  Zone              `json:"guard,omitempty"`
	Sets   map[string]string `json:"sets,omitempty"`
}

// A Zone is a conjunction of constraints such as "x < 3" and "x - y >= 1/2".
type Zone []string

// A Term is an operator or a name, applied to values and to earlier terms of its script.
type Term struct {
	Op     string `json:"op,omitempty"`
	Name   string `json:"name,omitempty"`
	Values []int  `json:"values,omitempty"`
	Args   []int  `json:"args,omitempty"`
}

// A Value is one number, action or truth value, the actions of a set, or those of a relabelling:
// new, old, new, old. In an instance it may be the text of one process.
type Value []string

// The methods by which a claim is shown. Only ByFormula shows that one fails.
const (
	ByNormalForm   = "normal form"
	ByBisimulation = "bisimulation"
	ByZones        = "zones"
	ByProof        = "proof"
	ByFormula      = "formula"
)

// A Claim is a statement, a verdict, and the evidence that its method needs.
type Claim struct {
	Statement
	// Law, in a lemma, stands for the statement: it counts the laws of all the calculi, from 0.
	Law     *int   `json:"law,omitempty"`
	Verdict string `json:"verdict"`
	By      string `json:"by"`

	Classes  []Class   `json:"classes,omitempty"`
	Opening  []Class   `json:"opening,omitempty"` // the classes before the first action, where that matters
	Zones    []Related `json:"zones,omitempty"`
	Proof    *Proof    `json:"proof,omitempty"`
	Instance []Value   `json:"instance,omitempty"` // by variable
	Formula  []Formula `json:"formula,omitempty"`
}

// A Statement is a comparison or a forall, as a script has it. Without If, it is about all the values
// for which both sides are processes.
type Statement struct {
	Text string `json:"statement,omitempty"`
	If   string `json:"if,omitempty"`
	// Let gives names to values, for the places where the language has room only for a name.
	Let [][2]string `json:"let,omitempty"`
}

// A Class lists terms of the left side, and terms of the right.
type Class [2][]int

// Related is a location of each side, and a zone over their clocks, "left.x" and "right.x".
type Related struct {
	Locations [2]int `json:"locations"`
	Where     Zone   `json:"where,omitempty"`
}

// A Formula is "and", "not", "move" or "diverge", applied to the conjunction of earlier formulas.
type Formula struct {
	Kind   string `json:"kind"`
	Wait   string `json:"wait,omitempty"`
	Action string `json:"action,omitempty"`
	While  []int  `json:"while,omitempty"`
	Of     []int  `json:"of,omitempty"`
}

// A Proof is one of package kernel, whose lemmas are earlier ones of the script.
type Proof struct {
	Lemmas      []int    `json:"lemmas,omitempty"`
	Pairs       []Pair   `json:"pairs,omitempty"`
	UpToContext bool     `json:"upToContext,omitempty"`
	Chain       []string `json:"chain,omitempty"`
	Hints       []Hint   `json:"hints,omitempty"`
}

// A Pair is a member of a relation on open terms.
type Pair struct {
	Statement
	Hints []Hint `json:"hints,omitempty"`
}

// A Hint rewrites the left and the right result of a move and its reply, wherever it fits.
type Hint [2][]Rewrite

// A Rewrite replaces an instance of one side of a lemma by the other.
type Rewrite struct {
	Path      []int `json:"path,omitempty"`
	Lemma     int   `json:"lemma"`
	Backwards bool  `json:"backwards,omitempty"`
}

// Decode reads the text of a certificate. It judges only the form.
func Decode(data []byte) (*Certificate, error) {
	var head struct {
		Format  string
		Version json.RawMessage
	}
	switch err := json.Unmarshal(data, &head); {
	case err != nil:
		return nil, explain(err)
	case head.Format != Format:
		return nil, fmt.Errorf("it lacks \"format\": %q", Format)
	case string(head.Version) != fmt.Sprint(Version):
		return nil, fmt.Errorf("its version is %.20q, and only version %d is known", head.Version, Version)
	}
	c, decoder := &Certificate{}, json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(c); err != nil {
		return nil, explain(err)
	}
	return c, nil
}

func explain(err error) error {
	if syntax := (*json.SyntaxError)(nil); errors.As(err, &syntax) {
		return fmt.Errorf("it is not JSON: %w, at byte %d", err, syntax.Offset)
	}
	if misfit := (*json.UnmarshalTypeError)(nil); errors.As(err, &misfit) {
		return fmt.Errorf("the %.40s at byte %d is not what belongs there", misfit.Value, misfit.Offset)
	}
	return err
}
