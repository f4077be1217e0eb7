package verify

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/lockstep-lang/lockstep/lang"
)

// The functions below print the parts of a certificate that has been accepted. What was source text is
// printed from its tree, and other text is quoted, so that nothing can pass for something else.

// Shown returns the statement of a claim.
func (c Claim) Shown() string {
	vars, claim, _ := c.Parse()
	if len(vars) == 0 {
		return lang.Print(claim)
	}
	return lang.Print(&lang.Forall{Vars: vars, Claim: claim})
}

// ParsedCalculi returns the calculi of a script.
func (s *Script) ParsedCalculi() []*lang.Calculus {
	return each(s.Calculi, func(text string) *lang.Calculus { return parseOne[*lang.Calculus]("calculus", text) })
}

// ShownDefinitions returns the processes, graphs and automata of a script.
func (s *Script) ShownDefinitions() []string {
	shown := each(s.Definitions, func(text string) string { return lang.Print(parseOne[*lang.Definition]("definition", text)) })
	for _, g := range s.Graphs {
		shown = append(shown, fmt.Sprintf("graph %s, given by its %d transitions", lang.Print(&lang.Call{Name: g.Name}), len(g.Steps)+len(g.Ticks)))
	}
	return append(shown, each(s.Automata, Automaton.shown)...)
}

func (a Automaton) shown() string {
	clause := func(word string, parts []string, between string) string {
		if len(parts) == 0 {
			return ""
		}
		return " " + word + " " + strings.Join(parts, between)
	}
	lines := []string{"automaton " + lang.Print(&lang.Call{Name: a.Name}) + clause("with the clocks", a.Clocks, ", ")}
	for i, l := range a.Locations {
		kind := map[bool]string{true: "initial "}[l.Initial] + map[bool]string{true: "urgent "}[l.Urgent]
		lines = append(lines, fmt.Sprintf("  %slocation %d %q%s", kind, i, l.Name, clause("while", l.Invariant, " && ")))
		for _, e := range l.Edges {
			sets := each(slices.Sorted(maps.Keys(e.Sets)), func(x string) string { return x + " = " + e.Sets[x] })
			lines = append(lines, fmt.Sprintf("    %q to %d%s%s", e.Action, e.To, clause("when", e.Guard, " && "), clause("sets", sets, ", ")))
		}
	}
	return strings.Join(lines, "\n")
}
