// Package picture lays out directed graphs and writes them as SVG, so that drawing needs no Graphviz.
//
// Graphviz compiled to WebAssembly would do the same, but its Go package compiles the module while
// a program starts, whether or not anything is drawn.
package picture

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// A Diagram is some graphs side by side, with a note under them.
type Diagram struct {
	Groups []*Group
	Edges  []*Edge
	Note   []string
}

// A Group is laid out by itself, from its initial nodes downwards. If it has none, its nodes are
// taken to be in order from the top.
type Group struct {
	Title string
	Nodes []*Node
}

// A Node is a box with lines of text.
type Node struct {
	ID                 string
	Lines              []string
	Initial, Accepting bool
	Bold               bool
	Colour, Fill       string // by default, black on white
}

// An Edge is an arrow. It may lead from one group to another.
type Edge struct {
	From, To     *Node
	Lines        []string
	Dashed, Bold bool
	Colour       string
}

// Marked is the colour of evidence, and Time that of delays.
const (
	Marked = "red"
	Time   = "blue"
)

// Beside returns one diagram that has the groups of all, and their notes.
func Beside(diagrams ...*Diagram) *Diagram {
	all := &Diagram{}
	for _, d := range diagrams {
		all.Groups, all.Edges, all.Note = append(all.Groups, d.Groups...), append(all.Edges, d.Edges...), append(all.Note, d.Note...)
	}
	return all
}

// Nodes returns the nodes of all groups.
func (d *Diagram) Nodes() (nodes []*Node) {
	for _, g := range d.Groups {
		nodes = append(nodes, g.Nodes...)
	}
	return nodes
}

var (
	dotLine      = regexp.MustCompile(`^\s*(?:(\w+)(?: -> (\w+))?(?: \[(.*)\])?|(label=.*));$`)
	dotAttribute = regexp.MustCompile(`(\w+)=(?:"((?:[^"\\]|\\.)*)"|(\w+))`)
	dotEscapes   = strings.NewReplacer(`\\`, `\`, `\"`, `"`, `\n`, "\n", "&amp;", "&")
)

// ReadDot reads the DOT that Lockstep itself writes, a statement to a line, so that a system looks
// the same in both formats. It is no parser for DOT in general.
func ReadDot(text string) *Diagram {
	d, group := &Diagram{}, &Group{}
	nodes := map[string]*Node{}
	node := func(id string) *Node {
		if nodes[id] == nil {
			nodes[id] = &Node{ID: id}
		}
		return nodes[id]
	}
	points := map[string]bool{}
	for line := range strings.SplitSeq(text, "\n") {
		if strings.HasPrefix(strings.TrimSpace(line), "subgraph ") {
			group = &Group{}
		}
		parts := dotLine.FindStringSubmatch(line)
		if parts == nil {
			continue
		}
		from, to, has := parts[1], parts[2], map[string]string{}
		for _, a := range dotAttribute.FindAllStringSubmatch(parts[3]+parts[4], -1) {
			has[a[1]] = dotEscapes.Replace(a[2]) + a[3]
		}
		lines := strings.FieldsFunc(has["label"], func(r rune) bool { return r == '\n' })
		switch {
		case from == "":
			group.Title = has["label"]
		case from == "node":
		case has["shape"] == "point":
			points[from] = true
		case has["shape"] == "note":
			d.Note = lines
		case points[from]:
			node(to).Initial = true
		case to != "":
			colour := strings.TrimRight(has["color"], "0123456789") // SVG has no numbered shades
			d.Edges = append(d.Edges, &Edge{node(from), node(to), lines, has["style"] == "dashed", has["penwidth"] != "", colour})
		default:
			n := node(from)
			n.Lines, n.Accepting = lines, has["peripheries"] != ""
			if group.Nodes = append(group.Nodes, n); !slices.Contains(d.Groups, group) {
				d.Groups = append(d.Groups, group)
			}
		}
	}
	return d
}

// The most that is drawn. Nobody could read more.
const (
	maxNodes = 250
	maxEdges = 800
)

// A TooLargeError says that a diagram would be unreadable.
type TooLargeError struct{ Nodes, Edges int }

func (e *TooLargeError) Error() string {
	return fmt.Sprintf("the picture would have at least %d boxes and %d arrows, and the most is %d and %d", e.Nodes, e.Edges, maxNodes, maxEdges)
}

// Fits returns a *TooLargeError if so large a graph is not worth drawing.
func Fits(nodes, edges int) error {
	if nodes > maxNodes || edges > maxEdges {
		return &TooLargeError{nodes, edges}
	}
	return nil
}
