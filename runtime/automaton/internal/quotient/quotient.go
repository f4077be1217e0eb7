// Package quotient turns a machine into a finite graph that differs from it only in how long the
// delays are: its quotient by time-abstract bisimilarity within each discrete state. A Tick stands
// for some delay.
//
// The valuations of each state are divided into blocks. A block that is known to be reachable holds
// one reachable point, and is cut down to the valuations that can move into the same blocks as that
// point; the rest waits until something reaches it. So no work goes into unreachable valuations (the
// idea is Lee and Yannakakis's), and since only backward steps are used, differences stay exact.
package quotient

import (
	"slices"

	"github.com/lockstep-lang/lockstep/runtime/automaton/internal/machine"
	"github.com/lockstep-lang/lockstep/runtime/automaton/internal/zone"
	"github.com/lockstep-lang/lockstep/runtime/exact"
	"github.com/lockstep-lang/lockstep/runtime/lts"
)

type block struct {
	state  *machine.State
	set    zone.Union
	past   zone.Union // the valuations that can wait to be in set
	point  zone.Point // nil until it is reached
	pieces []*block   // what it has been split into

	// arrows holds every move that it may have, and once it is stable, just those that it has.
	arrows   []arrow
	watchers []*block // those with an arrow to it
	queued   bool
}

// An arrow is an edge, or with none a delay, into a block.
type arrow struct {
	edge *machine.Edge
	to   *block
}

// A Quotient is the graph, and what its states stand for.
type Quotient struct {
	*lts.Graph
	// Faulty is set if a state has an edge that cannot be evaluated. Such edges are left out.
	Faulty bool

	machine *machine.Machine
	starts  []*block
	blocks  []*block
	numbers map[*block]lts.State
	wholes  map[*machine.State]*block
	queue   []*block
	meter   *machine.Meter
}

// New returns the quotient of a machine. If there are several starts, its initial state has the
// steps of them all, which is right for traces and languages.
func New(meter *machine.Meter, m *machine.Machine, starts ...*machine.State) (*Quotient, error) {
	q := &Quotient{machine: m, meter: meter, wholes: map[*machine.State]*block{}, numbers: map[*block]lts.State{}}
	for _, s := range starts {
		q.reach(q.whole(s), machine.Start(s).Point)
	}
	for len(q.queue) > 0 && meter.Running() {
		b := q.queue[0]
		q.queue, b.queued = q.queue[1:], false
		q.stabilise(b)
	}
	if meter.Err != nil {
		return nil, meter.Err
	}
	q.build(starts)
	return q, nil
}

func (q *Quotient) newBlock(s *machine.State, set zone.Union, arrows []arrow) *block {
	q.meter.Store(1, len(s.Clocks)+1, 2*len(set))
	return &block{state: s, set: set, arrows: arrows}
}

// whole returns the block of all the valuations of a state.
func (q *Quotient) whole(s *machine.State) *block {
	if q.wholes[s] == nil {
		q.wholes[s] = q.newBlock(s, zone.Of(s.Space()), nil)
	}
	return q.wholes[s]
}

func (q *Quotient) enqueue(b *block) {
	if !b.queued && b.pieces == nil {
		b.queued, q.queue = true, append(q.queue, b)
	}
}

func (q *Quotient) reach(b *block, p zone.Point) {
	b.point = p
	q.enqueue(b)
}

// open gives a whole state its arrows.
func (q *Quotient) open(b *block) {
	edges, err := q.machine.Edges(b.state)
	q.meter.OK(err)
	q.Faulty = q.Faulty || len(b.state.Faults) > 0
	for i := range edges {
		b.arrows = append(b.arrows, arrow{&edges[i], q.whole(edges[i].To)})
	}
	if !b.state.Urgent {
		b.arrows = append(b.arrows, arrow{nil, b})
	}
}

// before returns the part of a set that can follow an arrow.
func (a arrow) before(set zone.Union) zone.Union {
	if a.edge != nil {
		return set.Where(a.edge.Guard).Into(a.edge.Update, a.to.set)
	}
	if a.to.past == nil {
		a.to.past = zone.Union{}.Or(a.to.set.Map(zone.Zone.Past)...)
	}
	return set.Meet(a.to.past)
}

// from returns where an arrow takes a point that can follow it, and after which delay.
func (a arrow) from(p zone.Point) (zone.Point, exact.Number) {
	if a.edge != nil {
		return p.After(a.edge.Update), exact.Number{}
	}
	var best exact.Number
	found := false
	for _, z := range a.to.set {
		if d, ok := p.DelayInto(z, false); ok && (!found || d.Cmp(best) < 0) {
			best, found = d, true
		}
	}
	return p.Later(best), best
}

// stabilise cuts a block down to the valuations that have the arrows of its point.
func (q *Quotient) stabilise(b *block) {
	if b.arrows == nil && b == q.wholes[b.state] {
		q.open(b)
	}
	var possible, actual []arrow
	core := b.set
	for work := slices.Clone(b.arrows); len(work) > 0 && q.meter.Running(); {
		a := work[len(work)-1]
		work = work[:len(work)-1]
		able := a.before(b.set)
		switch {
		case len(able) == 0:
		case a.to.pieces != nil:
			for _, piece := range a.to.pieces {
				work = append(work, arrow{a.edge, piece})
			}
		case able.Has(b.point):
			if possible, actual = append(possible, a), append(actual, a); !core.Within(able) {
				core = core.Meet(able)
			}
		default:
			possible, core = append(possible, a), core.Minus(able)
		}
	}
	b.arrows = actual
	for _, a := range actual {
		if a.to.point == nil {
			p, _ := a.from(b.point)
			q.reach(a.to, p)
		}
		if !slices.Contains(a.to.watchers, b) {
			a.to.watchers = append(a.to.watchers, b)
		}
	}
	if rest := b.set.Minus(core); len(rest) > 0 {
		b.pieces = []*block{q.newBlock(b.state, zone.Union{}.Or(core...), actual), q.newBlock(b.state, zone.Union{}.Or(rest...), possible)}
		q.reach(b.pieces[0], b.point)
		for _, watcher := range b.watchers {
			q.enqueue(watcher)
		}
		b.arrows, b.watchers = nil, nil
	}
}

func (q *Quotient) number(b *block) lts.State {
	n, known := q.numbers[b]
	if !known {
		n = lts.State(len(q.blocks))
		q.numbers[b], q.blocks = n, append(q.blocks, b)
	}
	return n
}

func (q *Quotient) label(a arrow) lts.Label {
	if a.edge == nil {
		return lts.Tick
	}
	return q.machine.Model.Label(a.edge.Action)
}

func (q *Quotient) build(starts []*machine.State) {
	q.Graph = &lts.Graph{First: []uint32{0}, Names: q.machine.Model.Names()}
	q.Origin = func(s lts.State) string { return q.machine.Describe(q.blocks[s].state) }
	for _, s := range starts {
		b := q.wholes[s]
		for b.pieces != nil {
			b = b.pieces[0] // the point stays in the first piece
		}
		q.starts = append(q.starts, b)
	}
	first := q.starts[0]
	if len(starts) > 1 {
		first = &block{state: first.state}
		for _, b := range q.starts {
			if first.arrows = append(first.arrows, b.arrows...); b.state.Accepting {
				first.state = b.state
			}
		}
	}
	q.number(first)
	for i := 0; i < len(q.blocks); i++ {
		b := q.blocks[i]
		seen := map[lts.Step]bool{}
		for _, a := range b.arrows {
			if step := (lts.Step{Label: q.label(a), To: q.number(a.to)}); !seen[step] {
				seen[step], q.Steps = true, append(q.Steps, step)
			}
		}
		q.First, q.Accepts = append(q.First, uint32(len(q.Steps))), append(q.Accepts, b.state.Accepting)
	}
}
