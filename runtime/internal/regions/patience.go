package regions

import (
	"slices"

	"github.com/lockstep-lang/lockstep/runtime/exact"
	"github.com/lockstep-lang/lockstep/runtime/relation"
)

// A system of timers is patient if it loses nothing by waiting: from each configuration it can wait
// until all its timers have run out, and then, at rest, still has each step that it had on the way, to
// a configuration with the same rest. Under every untimed relation a configuration is then as good as
// its rest, so the rests alone stand in for the region graph, whatever the constants are.

// shrink replaces the region graph by that of the rests, if it can.
func (p *player) shrink() bool {
	var graph *quotient[Config]
	if p.attempt(25*glance, func() { graph = p.restingGraph() }) {
		p.graph = graph
	}
	return p.graph == graph
}

// restingGraph returns the graph of the rests, or nil unless the system is found to be patient.
func (p *player) restingGraph() *quotient[Config] {
	t := p.timetable()
	rest := func(c Config) Config { return t.unfold(t.jump(Step{To: c}).to).rest() }
	moves := func(c Config, _ exact.Number, visit func(string, relation.Move, Config)) {
		for _, s := range p.steps(c) {
			visit(s.Action, relation.Move{}, rest(s.To))
		}
	}
	for i := 0; i < len(t.locations.values) && t.require(i < maxLocations); i++ {
		u := t.unfold(t.locations.values[i])
		var kept []Step
		moves(u.rest(), exact.Number{}, func(action string, _ relation.Move, to Config) { kept = append(kept, Step{action, to}) })
		for _, scene := range u.scenes {
			t.require(p.accepts(scene.config))
			for _, s := range p.steps(scene.config) {
				t.locations.number(t.jump(s).to)
				t.require(slices.Contains(kept, Step{s.Action, rest(s.To)}))
			}
		}
	}
	if p.err != nil {
		return nil
	}
	return p.graphOf(rest(p.Initial()), moves)
}

// rest returns what a location has become when no timer is left, if that is one thing and time never stops.
func (u *unfolding) rest() Config {
	rest := stuck
	for _, s := range u.scenes {
		if u.require(!s.stops) && s.instant == 0 && s.ahead.clocks() == 0 {
			u.require(rest == stuck || rest == s.config)
			rest = s.config
		}
	}
	return rest
}
