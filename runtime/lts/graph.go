package lts

import "strconv"

// A Graph is a finite System, stored whole. Its states are 0 to States()-1.
type Graph struct {
	Start State
	// The steps of state s are Steps[First[s]:First[s+1]], without repeats.
	First []uint32
	Steps []Step
	// Names holds the name of each label; those of Tau and Tick are not read.
	Names []string
	// Accepts marks the accepting states. If it is nil, all accept.
	Accepts []bool
	// Origin, if not nil, says what a state stands for.
	Origin func(State) string
}

// States returns the number of states.
func (g *Graph) States() int { return len(g.First) - 1 }

// From returns the steps of a state. They belong to the graph.
func (g *Graph) From(s State) []Step { return g.Steps[g.First[s]:g.First[s+1]] }

// Initial returns Start.
func (g *Graph) Initial() State { return g.Start }

// AppendSteps appends the steps of a state. It never fails.
func (g *Graph) AppendSteps(steps []Step, from State) ([]Step, error) {
	return append(steps, g.From(from)...), nil
}

// ActionName returns the name of a label.
func (g *Graph) ActionName(l Label) string { return g.Names[l] }

// Accepting reports whether a state accepts.
func (g *Graph) Accepting(s State) bool { return g.Accepts == nil || g.Accepts[s] }

// Describe returns the origin of a state, or else its number.
func (g *Graph) Describe(s State) string {
	if g.Origin != nil {
		return g.Origin(s)
	}
	return numbered(s)
}

func numbered(s State) string { return "state " + strconv.FormatUint(uint64(s), 10) }
