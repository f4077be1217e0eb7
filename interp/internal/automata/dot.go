package automata

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/lockstep-lang/lockstep/lang"
	"github.com/lockstep-lang/lockstep/runtime/automaton/network"
)

// Dot returns a drawing of a network for Graphviz, with a box for each process if there are several.
// Accepting locations have a double border, and urgent and committed ones say so.
func Dot(net *network.Network) string {
	var out strings.Builder
	decl := Syntax(net.Name, net)
	out.WriteString("digraph {\n  rankdir=LR;\n  node [shape=box, style=rounded];\n")
	for i, c := range decl.Components {
		indent := "  "
		if len(decl.Components) > 1 {
			fmt.Fprintf(&out, "  subgraph cluster%d {\n    label=%s;\n", i, dotLines(c.Name))
			indent = "    "
		}
		for j, l := range c.Locations {
			border := ""
			if l.Accepting {
				border = ", peripheries=2"
			}
			fmt.Fprintf(&out, "%sp%dl%d [label=%s%s];\n", indent, i, j, locationLabel(l), border)
			if l.Initial {
				fmt.Fprintf(&out, "%[1]sp%[2]ds%[3]d [shape=point];\n%[1]sp%[2]ds%[3]d -> p%[2]dl%[3]d;\n", indent, i, j)
			}
		}
		for j, e := range net.Processes[i].Edges {
			fmt.Fprintf(&out, "%sp%dl%d -> p%dl%d [label=%s];\n", indent, i, e.From, i, e.To, edgeLabel(c.Edges[j]))
		}
		if len(decl.Components) > 1 {
			out.WriteString("  }\n")
		}
	}
	if len(decl.Syncs) > 0 {
		var lines []string
		for _, sync := range decl.Syncs {
			lines = append(lines, strings.TrimSuffix(lang.Print(sync), ";"))
		}
		fmt.Fprintf(&out, "  syncs [shape=note, style=solid, label=%s];\n", dotLines(lines...))
	}
	return out.String() + "}\n"
}

func locationLabel(l *lang.Location) string {
	lines := []string{l.Name}
	if l.Committed {
		lines = append(lines, "committed")
	} else if l.Urgent {
		lines = append(lines, "urgent")
	}
	if l.Invariant != nil {
		lines = append(lines, lang.Print(l.Invariant))
	}
	return dotLines(lines...)
}

func edgeLabel(e *lang.Edge) string {
	lines := []string{lang.Print(e.Action)}
	if e.Guard != nil {
		lines = append(lines, lang.Print(e.Guard))
	}
	for _, clock := range e.Resets {
		lines = append(lines, lang.Print(clock)+" = 0")
	}
	for _, update := range e.Do {
		lines = append(lines, strings.TrimSuffix(lang.Print(update), ";"))
	}
	return dotLines(lines...)
}

// dotLines quotes lines of text so that Graphviz finds no escape or entity in them.
func dotLines(lines ...string) string {
	escape := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")
	for i, line := range lines {
		lines[i] = escape.Replace(strings.Join(strings.FieldsFunc(line, unicode.IsControl), " "))
	}
	return `"` + strings.Join(lines, `\n`) + `"`
}
