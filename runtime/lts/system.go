// Package lts has labelled transition systems in discrete time: the System that anything may
// offer, the Graph that exploring one gives, and the files that graphs are stored in.
package lts

import "context"

// A State is a state of one system. Only that system knows what the number means.
type State uint32

// A Label is a label of one system. Tau and Tick mean the same everywhere; the others are actions,
// and two systems share an action when they give it the same name.
type Label uint32

// The silent action, and the passing of one unit of time.
const (
	Tau Label = iota
	Tick
)

// A Step leads out of a state.
type Step struct {
	Label Label
	To    State
}

// A System offers steps on demand, and so may be infinite. It need not be safe for concurrent use.
type System interface {
	Initial() State
	// AppendSteps appends the steps of a state, each once, in an order that never varies.
	AppendSteps(steps []Step, from State) ([]Step, error)
	// ActionName names a label other than Tau and Tick.
	ActionName(Label) string
}

// A Describer is a System that can say what a state is.
type Describer interface {
	Describe(State) string
}

// An Acceptor is a System in which not every state need accept.
type Acceptor interface {
	Accepting(State) bool
}

// An Explorer is a System with a faster way to a strongly bisimilar graph than step by step.
type Explorer interface {
	Explore(context.Context, Limits) (*Graph, error)
}

// A Counter is a System with a way to the size of its explored graph that does not store the steps.
type Counter interface {
	Count(context.Context, Limits) (states, transitions int, err error)
}

// A Grower is a System that can say why it has so many states.
type Grower interface {
	// Growth tells, from the last state found, what kept growing; or it returns "".
	Growth(last State) string
}
