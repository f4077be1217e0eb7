package regions

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/lockstep-lang/lockstep/runtime/exact"
	"github.com/lockstep-lang/lockstep/runtime/internal/regions/internal/region"
	"github.com/lockstep-lang/lockstep/runtime/logic"
	"github.com/lockstep-lang/lockstep/runtime/lts"
	"github.com/lockstep-lang/lockstep/runtime/relation"
)

// Performs is dense.Performs.
func Performs(ctx context.Context, s System, word relation.Word, limits lts.Limits) (logic.Result, error) {
	p := newRun(ctx, limits).player(s)
	configs := []Config{s.Initial()}
	var now exact.Number
	for i, move := range word.Moves {
		if move.Wait.Sign() < 0 {
			return logic.Result{}, errors.New("a duration cannot be negative")
		}
		now = now.Add(move.Wait)
		lack := fmt.Sprintf("wait until time %v", now)
		if configs = p.follow(configs, relation.Move{Wait: move.Wait}); len(configs) > 0 {
			lack = fmt.Sprintf("do %s at time %v", relation.Spell(move.Action), now)
		}
		if configs = p.follow(configs, relation.Move{Action: move.Action}); len(configs) == 0 {
			return p.report(logic.Result{Verdict: relation.Fails, Reason: fmt.Sprintf("at move %d, no run can %s", i+1, lack)})
		}
	}
	run := &logic.Run{Word: word, End: s.Describe(configs[0])}
	return p.report(logic.Result{Verdict: relation.Holds, Reason: "a run has this word", Run: run})
}

// replayWord checks that a word is one of the owner's, and not one of the other side's.
func (m match) replayWord(owner relation.Side, word []relation.Move) error {
	for _, move := range word {
		waits, acts := move.Wait.Sign() != 0, move.Action != ""
		if move.Wait.Sign() < 0 || waits && !m.waits || acts && !m.acts || m.fused && !acts || m.weak && move.Action == tau {
			return errors.New(tell(move) + " is not a letter of such words")
		}
	}
	// The delays of an untimed word say how its owner spells it. That leaves only acceptance to check.
	exactly := m.rules
	if m.untimed && len(word) > 0 {
		exactly.untimed, exactly.fused, exactly.accepting = false, false, false
	}
	if !exactly.spells(m.players[owner], word) || m.accepting && !exactly.accepting && !m.spells(m.players[owner], word) {
		return errors.New(sideNames[owner] + " does not have the word")
	}
	if m.spells(m.players[owner.Other()], word) {
		return errors.New(sideNames[owner.Other()] + " has the word too")
	}
	return nil
}

// spells reports whether a word is among the traces, or in the language, of a system.
func (r rules) spells(p *player, word []relation.Move) bool { return r.spelling(p, word) != nil }

// spelling returns a run with a word, or nil. It answers the letters one by one, and keeps one run for
// each region of the clocks and of the instants that are still to come.
func (r rules) spelling(p *player, word []relation.Move) *trail[partial] {
	var debts []debt
	for _, move := range word {
		if !r.fused && move.Wait.Sign() > 0 {
			debts = append(debts, r.owed(relation.Move{Wait: move.Wait}, false))
			move.Wait = exact.Number{}
		}
		debts = append(debts, r.owed(move, false))
	}
	if len(word) == 0 && r.weak {
		debts = append(debts, debt{silent: true, free: r.waits})
	}
	var end exact.Number
	ends := make([]exact.Number, len(debts))
	for i, d := range debts {
		end = end.Add(d.time)
		ends[i] = end.Neg()
	}
	reached := []*trail[partial]{{state: partial{config: p.Initial()}}}
	for i, d := range debts {
		for j, t := range reached {
			reached[j] = &trail[partial]{state: partial{t.state.config, d}, now: t.now, before: t}
		}
		f := frame{unit: p.unit}
		if !r.untimed {
			f.anchors = region.Phases(p.unit, region.Shift(ends[i:], ends[i].Neg()))
		}
		reached = slices.Collect(r.replies(p, f, reached...))
	}
	for _, t := range reached {
		if !r.accepting || p.accepts(t.state.config) {
			return t
		}
	}
	return nil
}
