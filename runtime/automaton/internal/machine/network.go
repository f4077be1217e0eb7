package machine

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/lockstep-lang/lockstep/runtime/automaton/internal/zone"
	"github.com/lockstep-lang/lockstep/runtime/automaton/network"
)

// A compiled network has the tables that all its machines share.
type compiled struct {
	net      *network.Network
	analysis *analysis
	firstInt []int
	intNames []string
	// By process:
	leaving [][][]*network.Edge // and by location
	synced  []map[string]bool
	accepts []bool   // it has accepting locations
	bit     []uint64 // by the order of the names, which a copy with its parts shuffled keeps
}

// FromNetwork checks a network. The error joins a *network.Error for each mistake. With allClocks,
// every state has every clock, for questions about clocks that the network itself does not read.
func FromNetwork(net *network.Network, allClocks bool) (*Model, error) {
	if err := check(net); err != nil {
		return nil, err
	}
	analysis, err := analyse(net)
	if err != nil {
		return nil, err
	}
	if allClocks {
		analysis.needAll()
	}
	c := &compiled{net: net, analysis: analysis, intNames: network.Elements(net.Ints)}
	c.firstInt, _ = offsets(net.Ints)
	var names []string
	for _, p := range net.Processes {
		names = append(names, p.Name)
	}
	slices.Sort(names)
	for _, p := range net.Processes {
		leaving := make([][]*network.Edge, len(p.Locations))
		for i, e := range p.Edges {
			leaving[e.From] = append(leaving[e.From], &p.Edges[i])
		}
		rank, _ := slices.BinarySearch(names, p.Name)
		c.leaving, c.synced, c.bit = append(c.leaving, leaving), append(c.synced, map[string]bool{}), append(c.bit, 1<<(rank%64))
		c.accepts = append(c.accepts, slices.ContainsFunc(p.Locations, func(l network.Location) bool { return l.Accepting }))
	}
	for _, sync := range net.Syncs {
		for _, party := range sync.Parties {
			c.synced[party.Process][party.Event] = true
		}
	}
	model := &Model{
		Grain:  analysis.grain,
		Clocks: network.Elements(net.Clocks),
		unfold: func(m *Machine) source { return &unfolding{c, m, map[[2]int][]Clock{}} },
	}
	if model.Actions, err = c.actions(); err != nil {
		return nil, err
	}
	_, err = New(model, Unit(model))
	return model, err
}

func (c *compiled) actions() ([]string, error) {
	set := map[string]bool{}
	for p, process := range c.net.Processes {
		for _, e := range process.Edges {
			if !c.synced[p][e.Event] {
				set[e.Event] = true
			}
		}
	}
	for _, sync := range c.net.Syncs {
		// Each event is certain if a strong party has it, and else may be missing.
		options := map[string][]string{}
		for _, party := range sync.Parties {
			if !party.Weak {
				options[party.Event] = []string{party.Event}
			} else if options[party.Event] == nil {
				options[party.Event] = []string{party.Event, ""}
			}
		}
		sets, err := combinations(slices.Collect(maps.Values(options)))
		if err != nil {
			return nil, sync.Place.Errorf("the sync has too many weak parties with different events")
		}
		for _, events := range sets {
			if events = slices.DeleteFunc(events, func(e string) bool { return e == "" }); len(events) > 0 {
				set[network.Action(events...)] = true
			}
		}
	}
	return slices.Sorted(maps.Keys(set)), nil
}

// An unfolding is the source of a network's states. A vector has the location of each process,
// and then the integers.
type unfolding struct {
	*compiled
	machine *Machine
	clocks  map[[2]int][]Clock // what a process needs in a location
}

func (u *unfolding) spell(vector []int32) (locations, values []int32) {
	return vector[:len(u.net.Processes)], vector[len(u.net.Processes):]
}

func (u *unfolding) location(p int, vector []int32) *network.Location {
	return &u.net.Processes[p].Locations[vector[p]]
}

func (u *unfolding) describe(vector []int32) string {
	var parts []string
	for p, process := range u.net.Processes {
		name := u.location(p, vector).Name
		if len(u.net.Processes) > 1 {
			name = process.Name + "." + name
		}
		parts = append(parts, name)
	}
	_, values := u.spell(vector)
	for i, n := range values {
		parts = append(parts, fmt.Sprintf("%s = %d", u.intNames[i], n))
	}
	return strings.Join(parts, ", ")
}

func (u *unfolding) starts() ([][]int32, error) {
	initial := make([][]int32, len(u.net.Processes))
	for p, process := range u.net.Processes {
		for l, location := range process.Locations {
			if location.Initial {
				initial[p] = append(initial[p], int32(l))
			}
		}
	}
	vectors, err := combinations(initial)
	if err != nil {
		return nil, u.net.Place.Errorf("%s has more than %d initial states", u.net.Name, maxEdges)
	}
	var values []int32
	for _, v := range u.net.Ints {
		values = append(values, slices.Repeat([]int32{v.Initial}, v.Size)...)
	}
	for i := range vectors {
		vectors[i] = slices.Concat(vectors[i], values)
		ev := &evaluator{unfolding: u, state: &State{}, ints: values} // with no clocks of its own, all are 0
		for p := range u.net.Processes {
			if l := u.location(p, vectors[i]); len(ev.where(l.Invariant, true, zone.Of(zone.Origin(0)))) == 0 {
				ev.fail(l.Place, "the invariant of the initial location %s is false at time 0", l.Name)
			}
		}
		if ev.err != nil {
			return nil, ev.err
		}
	}
	return vectors, nil
}

func (u *unfolding) needed(p, location int) []Clock {
	clocks, known := u.clocks[[2]int{p, location}]
	if !known {
		for id, n := range u.analysis.needs[p][location] {
			clocks = append(clocks, u.analysis.clock(id, n, u.machine.Unit))
		}
		u.clocks[[2]int{p, location}] = clocks
	}
	return clocks
}

func (u *unfolding) look(vector []int32) (*State, error) {
	s := &State{Accepting: true}
	locations, values := u.spell(vector)
	var clocks []Clock
	for p, l := range locations {
		clocks = append(clocks, u.needed(p, int(l))...)
		location := u.location(p, vector)
		s.Urgent = s.Urgent || location.Urgent || location.Committed
		s.Accepting = s.Accepting && (location.Accepting || !u.accepts[p])
	}
	slices.SortFunc(clocks, func(x, y Clock) int { return x.ID - y.ID })
	for _, c := range clocks {
		if last := len(s.Clocks) - 1; last >= 0 && s.Clocks[last].ID == c.ID {
			old := s.Clocks[last]
			s.Clocks[last] = Clock{c.ID, max(c.Ceiling, old.Ceiling), max(c.Spread, old.Spread), max(c.Group, old.Group)}
		} else {
			s.Clocks = append(s.Clocks, c)
		}
	}
	ev := &evaluator{unfolding: u, state: s, ints: values}
	space := zone.Of(zone.All(len(s.Clocks)))
	for p := range locations {
		space = ev.where(u.location(p, vector).Invariant, true, space)
	}
	if ev.err != nil || len(space) == 0 {
		return nil, ev.err
	}
	s.Invariant = space[0].Constraints()
	return s, nil
}

// A share is what one process does in a joint edge: it takes an edge or, as a weak party, none.
type share struct {
	process int
	edge    *network.Edge
	absent  []*network.Edge // the edges whose guards must be false
}

func (u *unfolding) moves(from *State) ([]move, error) {
	locations, _ := u.spell(from.vector)
	var joint [][]share
	for p, l := range locations {
		for _, e := range u.leaving[p][l] {
			if !u.synced[p][e.Event] {
				joint = append(joint, []share{{process: p, edge: e}})
			}
		}
	}
	for _, sync := range u.net.Syncs {
		ways, err := combinations(u.options(sync, locations))
		if err != nil || len(ways) > 0 && len(joint)+len(ways) > maxEdges {
			return nil, errTooManyEdges
		}
		joint = append(joint, ways...)
	}
	committed := false
	for p := range locations {
		committed = committed || u.location(p, from.vector).Committed
	}
	leads := func(s share) bool {
		return s.edge != nil && (!committed || u.location(s.process, from.vector).Committed)
	}
	space := zone.Of(from.Space())
	var moves []move
	for _, shares := range joint {
		if slices.ContainsFunc(shares, leads) {
			moves = append(moves, u.move(from, space, shares))
		}
	}
	return moves, nil
}

// options lists what each party of a sync may do; nothing, if a strong one has no edge.
func (u *unfolding) options(sync network.Sync, locations []int32) [][]share {
	var options [][]share
	for _, party := range sync.Parties {
		var mine []share
		none := share{process: party.Process}
		for _, e := range u.leaving[party.Process][locations[party.Process]] {
			if e.Event == party.Event {
				mine, none.absent = append(mine, share{process: party.Process, edge: e}), append(none.absent, e)
			}
		}
		if party.Weak && !slices.ContainsFunc(none.absent, func(e *network.Edge) bool { return e.Guard == nil }) {
			mine = append(mine, none)
		}
		if options = append(options, mine); len(mine) == 0 {
			break
		}
	}
	return options
}

// move evaluates a joint edge. If it is never enabled, its where is empty.
func (u *unfolding) move(from *State, space zone.Union, shares []share) move {
	mv := move{where: space}
	_, values := u.spell(from.vector)
	ev := &evaluator{unfolding: u, state: from, ints: values}
	var events []string
	for _, s := range shares {
		for _, e := range s.absent {
			mv.where = ev.where(e.Guard, false, mv.where)
		}
		if s.edge != nil {
			mv.where = ev.where(s.edge.Guard, true, mv.where)
			mv.Movers |= u.bit[s.process]
			events = append(events, s.edge.Event)
		}
	}
	if ev.err != nil {
		mv.where = space
	} else if len(mv.where) == 0 {
		return move{}
	}
	mv.Action = network.Action(events...)
	vector := slices.Clone(from.vector)
	_, ev.ints = u.spell(vector)
	inRange := true
	for _, s := range shares {
		if s.edge != nil && inRange {
			vector[s.process], inRange = int32(s.edge.To), ev.take(s.edge)
		}
	}
	if inRange && ev.err == nil {
		mv.To, ev.err = u.machine.state(vector)
	}
	if cause := (*network.Error)(nil); errors.As(ev.err, &cause) {
		mv.Err = cause.Place.Errorf("%s (on %s from %s)", cause.Message, mv.Action, u.describe(from.vector))
		return mv
	}
	if mv.To == nil {
		return move{}
	}
	mv.Update = make([]zone.Term, 1, len(mv.To.Clocks)+1)
	for _, c := range mv.To.Clocks {
		mv.Update = append(mv.Update, ev.clock(c.ID))
	}
	mv.where = mv.where.And(zone.Before(mv.To.Invariant, mv.Update)...)
	return mv
}
