package game

import (
	"cmp"
	"math"
	"slices"

	"github.com/lockstep-lang/lockstep/runtime/automaton/internal/machine"
	"github.com/lockstep-lang/lockstep/runtime/automaton/internal/zone"
	"github.com/lockstep-lang/lockstep/runtime/automaton/network"
	"github.com/lockstep-lang/lockstep/runtime/relation"
)

// A turn is the attacks of one side in a node, where each is answered by a single move. Every
// attack is taken as a wait and an edge; with split moves the wait alone is one more.
type turn struct {
	*Game
	at                 *node
	attacker, defender relation.Side
	waits              bool // the attacker may wait
	hurried            bool // the attacker may act at once
	frozen             bool // the defender may not wait
}

func (g *Game) attack(n *node, side relation.Side) {
	t := turn{g, n, side, 1 - side, g.Waits && !n.states[side].Urgent, !g.Strict || n.opening, n.states[1-side].Urgent}
	field := zone.Of(n.reach)
	if t.waits {
		field = zone.Of(n.reach.Future().And(n.invariant(side)...))
	}
	switch {
	case !g.nextAttack():
	case g.Goal != nil:
		goal, err := g.Goal(n.states[side], n.states[t.defender])
		g.OK(err)
		t.win(nil, field.Where(goal.Before(n.views[side])), false)
	case t.waits && !g.Fused && t.frozen:
		t.win(nil, field, true)
	case t.waits && !g.Fused:
		t.win(nil, field.AndNot(n.invariant(t.defender)), true)
	}
	if !g.Acts || !t.waits && !t.hurried {
		return
	}
	edges := g.edges(side, n.states[side])
	for i := range edges {
		if e := &edges[i]; (g.Only == "" || e.Action == g.Only) && g.nextAttack() {
			t.play(e, field.WhereAfter(n.views[side], e.Guard))
		}
	}
}

// play tries an edge at the valuations in which it is enabled.
func (t turn) play(e *machine.Edge, enabled zone.Union) {
	if !t.waits || !t.frozen {
		t.win(e, t.giveUp(e, t.answer(e, enabled)), !t.hurried)
		return
	}
	t.win(e, t.giveUp(e, enabled), true)
	if t.hurried {
		t.waits = false
		t.play(e, enabled.Map(t.at.reach.Meet))
	}
}

// win records that the attacker wins by an edge, or by getting there, at the ripe valuations.
func (t turn) win(e *machine.Edge, ripe zone.Union, positive bool) {
	for _, z := range ripe {
		l := loss{ripe: z, waits: t.waits, positive: positive, side: t.attacker, edge: e}
		l.zone = l.awaiting()
		t.lose(t.at, l)
	}
}

// answer returns the part of open in which no reply to an edge is left.
func (t turn) answer(e *machine.Edge, open zone.Union) zone.Union {
	if open = open.Without(t.at.lost.Covers); len(open) == 0 {
		return nil
	}
	for _, reply := range t.replies(make([]*machine.Edge, 0, fewReplies), e) {
		if len(open) == 0 || !t.Running() {
			return nil
		}
		view := t.at.views[t.defender]
		part := open.WhereAfter(view, reply.Guard)
		if len(part) == 0 {
			continue
		}
		if open.Within(part) {
			open = nil
		} else {
			open = open.Unless(reply.Guard.Before(view))
		}
		if !t.ends(e) {
			open = open.Or(t.follow(t.at, t.after(e, reply), part)...)
		}
		open = open.Without(t.at.lost.Covers)
	}
	return open
}

// giveUp returns the part of open in which it matters that an edge has no reply.
func (t turn) giveUp(e *machine.Edge, open zone.Union) zone.Union {
	if t.Goal == nil || len(open) == 0 {
		return open
	}
	return t.follow(t.at, t.after(e, t.toSink()), open)
}

func (g *Game) toSink() *machine.Edge { return &machine.Edge{To: g.Sink, Update: []zone.Term{{}}} }

// ends reports whether nothing matters that follows an edge, once it is answered.
func (g *Game) ends(e *machine.Edge) bool { return g.Barbed && e.Action != network.Tau }

// outcome returns the states after an edge and a reply, and the values of their clocks, which last
// until the next call.
func (t turn) outcome(e, reply *machine.Edge) (states [2]*machine.State, clocks [2][]zone.Term) {
	var edges [2]*machine.Edge
	edges[t.attacker], edges[t.defender] = e, reply
	for side, e := range edges {
		states[side], t.clocks[side] = e.To, zone.AppendComposed(t.clocks[side][:0], t.at.views[side], e.Update)
	}
	return states, t.clocks
}

func (t turn) after(e, reply *machine.Edge) link {
	states, clocks := t.outcome(e, reply)
	return t.link(states, clocks, false)
}

const fewReplies = 16 // so many fit on the stack

// replies fills an empty list with the edges that may answer e, the most promising first. The order
// has no bearing on the verdict.
func (t turn) replies(replies []*machine.Edge, e *machine.Edge) []*machine.Edge {
	edges := t.edges(t.defender, t.at.states[t.defender])
	for i := range edges {
		if reply := &edges[i]; reply.Action == e.Action || t.ends(e) && t.ends(reply) {
			replies = append(replies, reply)
		}
	}
	if len(replies) < 2 || t.ends(e) {
		return replies
	}
	type candidate struct {
		reply          *machine.Edge
		unlike, clocks int
	}
	candidates, least := make([]candidate, 0, fewReplies), math.MaxInt
	if t.pairings[t.attacker] == nil {
		t.pairings[t.attacker] = machine.Pair(t.machines[t.attacker].Model, t.machines[t.defender].Model)
	}
	movers, mine, shape := t.pairings[t.attacker].Counterparts(e.Movers), fingerprint(e), t.shape(t.attacker, e.To)
	for i, reply := range replies {
		candidates = append(candidates, candidate{reply: reply})
		for _, sign := range [...]struct {
			alike  bool
			weight int
		}{
			{movers == reply.Movers, 4}, {mine == fingerprint(reply), 3}, {shape == t.shape(t.defender, reply.To), 3},
			{e.To.Hint == reply.To.Hint, 1},
		} {
			if !sign.alike {
				candidates[i].unlike += sign.weight
			}
		}
		least = min(least, candidates[i].unlike)
	}
	for i, c := range candidates {
		if c.unlike == least { // among the best, that which keeps the most clocks equal
			_, clocks := t.outcome(e, c.reply)
			t.share(clocks)
			candidates[i].clocks = len(t.update)
		}
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Or(a.unlike-b.unlike, a.clocks-b.clocks) })
	for i, c := range candidates {
		replies[i] = c.reply
	}
	return replies
}

// fingerprint hashes an edge in a way that ignores how clocks and states are named and ordered.
func fingerprint(e *machine.Edge) uint64 {
	hash := uint64(len(e.Update))
	for _, b := range []byte(e.Action) {
		hash = machine.Mix(hash + uint64(b))
	}
	for _, constraints := range e.Guard {
		for _, c := range constraints {
			hash += machine.Mix(uint64(c.Bound))
		}
	}
	for _, t := range e.Update {
		if t.Clock == 0 {
			hash += machine.Mix(machine.Mix(uint64(t.Offset)))
		}
	}
	return machine.Mix(hash)
}

// shape hashes the edges of a state.
func (g *Game) shape(side relation.Side, s *machine.State) uint64 {
	hash, known := g.shapes[s]
	if !known {
		edges := g.edges(side, s)
		for i := range edges {
			hash += fingerprint(&edges[i])
		}
		g.shapes[s] = hash
	}
	return hash
}
