package regions

import (
	"context"
	"fmt"
	"slices"

	"github.com/lockstep-lang/lockstep/runtime/automaton/network"
	"github.com/lockstep-lang/lockstep/runtime/exact"
	"github.com/lockstep-lang/lockstep/runtime/lts"
)

// maxVariants bounds the locations of the network for one of a timetable.
const maxVariants = 64

// Network is dense.Network.
func Network(ctx context.Context, s System, limits lts.Limits) (*network.Network, error) {
	t := newRun(ctx, limits).player(s).timetable()
	var process network.Process
	var edges [][]network.Edge // by location of the timetable, and to such
	variants := []int{0}       // where those of each begin in the process
	for i := 0; i < len(t.locations.values) && t.require(len(t.locations.values) < maxLocations); i++ {
		if g := t.grid(t.locations.values[i]); t.err == nil {
			process.Locations = append(process.Locations, g.variants()...)
			edges, variants = append(edges, g.edges()), append(variants, len(process.Locations))
		}
	}
	for i := 0; i < len(edges) && t.err == nil; i++ {
		for _, e := range edges[i] {
			first, end := variants[e.To], variants[e.To+1]
			for e.From = variants[i]; e.From < variants[i+1] && t.within(len(process.Edges)); e.From++ {
				for e.To = first; e.To < end; e.To++ {
					process.Edges = append(process.Edges, e)
				}
			}
		}
	}
	if t.err != nil {
		return nil, t.err
	}
	// A location that no edge leads to keeps the unit of the system, and so its regions.
	process.Locations = append(process.Locations, network.Location{Invariant: t.bound(clockAt(0), network.AtMost, 1)})
	process.Name, process.Locations[0].Initial = "P", true
	for i := range process.Locations {
		process.Locations[i].Name = fmt.Sprint("L", i)
	}
	clocks := make([]network.Variable, 2*maxClocks)
	for i := range clocks {
		clocks[i] = network.Variable{Name: fmt.Sprint("x", i), Size: 1}
	}
	return &network.Network{Clocks: clocks, Processes: []network.Process{process}}, nil
}

func clockAt(i int) *network.Expr { return network.Var(network.Clock, i) }

func (t *timetable) bound(value *network.Expr, op network.Op, units int64) *network.Expr {
	return network.Apply(op, value, network.Number(t.unit.Mul(exact.Int(units))))
}

// variants returns the locations of the network for this one. Where time stops once several clocks
// have all reached their deadlines, the invariant would not be convex. But which of them will be the
// last is settled on entry, so there is a variant for each.
func (g *grid) variants() []network.Location {
	variants := []network.Location{{}}
	for _, stop := range g.stops() {
		if stop.clocks() == 0 {
			return []network.Location{{Urgent: true}}
		}
		var finer []network.Location
		for last := range members(stop.clocks()) {
			invariant := g.bound(clockAt(last), network.AtMost, stop[last])
			for other := range members(stop.clocks() &^ (1 << last)) {
				op := network.AtMost
				if other < last {
					op = network.Less
				}
				lead := network.Apply(network.Subtract, clockAt(last), clockAt(other))
				invariant = network.Join(network.And, invariant, g.bound(lead, op, stop[last]-stop[other]))
			}
			for _, v := range variants {
				finer = append(finer, network.Location{Invariant: network.Join(network.And, v.Invariant, invariant)})
			}
		}
		if variants = finer; !g.require(len(variants) <= maxVariants) {
			break
		}
	}
	return variants
}

// edges returns those of a location, to locations of the timetable.
func (g *grid) edges() (edges []network.Edge) {
	var jumps []jump
	var scenes [][]int // by jump
	order := make([]int, len(g.scenes))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return slices.Compare(g.scenes[a].passed[:], g.scenes[b].passed[:]) })
	for _, i := range order {
		for _, step := range g.steps(g.scenes[i].config) {
			plain := g.jump(step)
			n := slices.IndexFunc(jumps, func(j jump) bool { return j == plain || g.serves(j, g.scenes[i], step) })
			if n < 0 {
				n, jumps, scenes = len(jumps), append(jumps, plain), append(scenes, nil)
			}
			scenes[n] = append(scenes[n], i)
		}
	}
	for n, j := range jumps {
		slices.Sort(scenes[n])
		for _, b := range g.cover(scenes[n]) {
			edges = append(edges, network.Edge{To: int(g.locations.number(j.to)), Event: j.action, Guard: g.guard(b), Do: j.updates()})
		}
	}
	return edges
}

func (g *grid) guard(b box) (guard *network.Expr) {
	for clock, cuts := range g.cuts {
		if low := b[clock][0]; low > 0 {
			guard = network.Join(network.And, guard, g.bound(clockAt(clock), [...]network.Op{network.Greater, network.AtLeast}[low%2], cuts[(low-1)/2]))
		}
		if high := b[clock][1]; high < g.last(clock) {
			guard = network.Join(network.And, guard, g.bound(clockAt(clock), [...]network.Op{network.Less, network.AtMost}[high%2], cuts[high/2]))
		}
	}
	return guard
}

// updates gives the clocks the values of their sources, by way of a second set of clocks.
func (j jump) updates() []network.Statement {
	var save, set []network.Statement
	for i, source := range j.sources {
		switch clock, spare := clockAt(i), clockAt(maxClocks+i); {
		case i == 0 || source == started:
			set = append(set, network.Reset(clock))
		case source != i && source != unused:
			save = append(save, network.Statement{Target: spare, Value: clockAt(source)})
			set = append(set, network.Statement{Target: clock, Value: spare})
		}
	}
	return append(save, set...)
}
