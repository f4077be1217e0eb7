package regions

import (
	"errors"
	"slices"

	"github.com/lockstep-lang/lockstep/runtime/exact"
	"github.com/lockstep-lang/lockstep/runtime/internal/regions/internal/region"
	"github.com/lockstep-lang/lockstep/runtime/relation"
)

// Every relation is one game. The attacker makes a move on one side, which leaves the other side
// with a debt; the defender pays it off by the steps and delays that the rules allow.
type rules struct {
	attackers   []relation.Side
	waits, acts bool // whether delays, and actions, exist
	fused       bool // a move waits and then acts
	weak        bool // a reply may take silent steps
	untimed     bool // a reply may take any time
	rooted      bool // until the first action, tau needs a tau, and a delay the same delay alone
	barbed      bool // any visible action answers any other, and ends the game
	strict      bool // after an action, time must pass before the next
	reopens     bool // each delay makes a position an opening
	gridded     bool // any time means any whole number of units
	accepting   bool // a move into an accepting configuration needs such a reply
}

var bothSides = []relation.Side{relation.Left, relation.Right}

// rulesOf returns the rules of a relation. Those of branching bisimilarity are the weak ones, under
// which only the attacker's win means anything.
func rulesOf(rel relation.Relation) (rules, error) {
	untimed := rel.Time == relation.Untimed()
	if !untimed && rel.Time != (relation.Time{}) {
		return rules{}, errors.New("modulo counts ticks, so it has a meaning only in discrete time")
	}
	barbed := rel.Moves == relation.Barbed || rel.Moves == relation.BarbedStrict
	waits, acts := rel.Moves != relation.ActionOnly, rel.Moves != relation.TimeOnly
	return rules{
		attackers: bothSides,
		waits:     waits,
		acts:      acts,
		fused:     barbed || rel.Moves == relation.Fused || rel.Match == relation.Language,
		weak:      acts && rel.Silence != relation.Strong,
		untimed:   waits && untimed,
		rooted:    acts && rel.Silence == relation.RootedWeak,
		barbed:    barbed,
		strict:    rel.Moves == relation.BarbedStrict,
		reopens:   rel.Moves == relation.BarbedStrict,
		accepting: rel.Match == relation.Language,
	}, nil
}

// A debt is what is left to do of a reply.
type debt struct {
	time    exact.Number
	action  string // empty once it is done
	silent  bool   // silent steps are allowed
	free    bool   // any delay is allowed
	hanging bool   // a fused reply has waited since its last action, and so cannot end here
	accept  bool   // it must end in an accepting configuration
}

// owed returns the debt that a move leaves.
func (r rules) owed(move relation.Move, opening bool) debt {
	root := r.rooted && opening
	d := debt{action: move.Action, silent: r.weak && (!root || move.Action != ""), free: r.untimed}
	if !r.untimed {
		d.time = move.Wait
	}
	if r.weak && !root && move.Action == tau {
		d.action = ""
	}
	return d
}

// opens returns Position.Opening for the position after a move.
func (r rules) opens(move relation.Move, opening bool) bool {
	return move.Action == "" && (r.reopens || opening)
}

// ends reports whether nothing that follows an answered move matters.
func (r rules) ends(action string) bool { return r.barbed && action != tau && action != "" }

// pays reports whether a step does the action that is owed.
func (r rules) pays(d debt, s Step) bool {
	return s.Action == d.action || r.ends(d.action) && r.ends(s.Action)
}

// A partial is a reply under way.
type partial struct {
	config Config
	debt   debt
}

// settled reports whether a reply may end here.
func (p *player) settled(at partial) bool {
	d := at.debt
	return d.time.Sign() == 0 && d.action == "" && !d.hanging && (!d.accept || p.accepts(at.config))
}

// A frame holds what a reply's timing is measured against: the clocks that will matter beside the
// defender's, as they will read when the reply ends. Only the order of the defender's actions among
// the instants at which those clocks cross a multiple of the unit can make a difference.
type frame struct {
	unit    exact.Number
	anchors []exact.Number
}

// continuations visits the ways in which a reply can go on by one step or one delay.
func (r rules) continuations(p *player, f frame, at partial, now exact.Number, visit func(relation.Move, partial)) {
	d := at.debt
	if r.acts && (d.silent || d.time.Sign() == 0) {
		for _, s := range p.steps(at.config) {
			next := partial{s.To, d}
			next.debt.hanging = false
			if r.pays(d, s) {
				next.debt.action = ""
			} else if !d.silent || s.Action != tau {
				continue
			}
			visit(relation.Move{Action: s.Action}, next)
		}
	}
	for _, t := range r.pauses(p, f, at, now) {
		next := partial{p.wait(at.config, t), d}
		if next.config == stuck {
			break
		}
		next.debt.time, next.debt.hanging = d.time.Monus(t), r.fused
		visit(relation.Move{Wait: t}, next)
	}
}

// pauses returns the delays by which a reply goes on, shortest first.
func (r rules) pauses(p *player, f frame, at partial, now exact.Number) []exact.Number {
	d := at.debt
	switch {
	case d.free && (d.silent || d.action != "" || !r.fused):
		if r.gridded {
			return []exact.Number{p.unit}
		}
		return p.onward(at.config, now)
	case d.time.Sign() == 0:
		return nil
	case !d.silent:
		return []exact.Number{d.time}
	case p.idle(at.config, func(s Step) bool { return silent(s) || r.pays(d, s) }):
		if t, bounded := p.horizon(at.config); bounded {
			return []exact.Number{least(t, d.time)}
		}
		return []exact.Number{d.time}
	}
	clocks := append(region.Shift(f.anchors, d.time.Neg()), d.time.Neg())
	// The whole delay adds no reply, but the plainest one is found sooner.
	return slices.Compact(append(upTo(region.Next(f.unit, append(clocks, p.clocks(at.config)...)), now), d.time))
}

// region returns the one representative of all the partial replies that the frame cannot tell from
// this one. It moves no anchor.
func (f frame) region(p *player, at partial) partial {
	if at.debt.free {
		return partial{p.region(at.config), at.debt}
	}
	left := at.debt.time
	w := region.Canonical(f.unit, f.anchors, append(region.Shift(p.clocks(at.config), left), left))
	at.config, at.debt.time = p.warp(at.config, w.Before(left)), w.At(left)
	return at
}
