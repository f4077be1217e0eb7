package dense

import (
	"context"
	"errors"
	"slices"
	"sort"

	"github.com/lockstep-lang/lockstep/runtime/dense/internal/region"
	"github.com/lockstep-lang/lockstep/runtime/exact"
	"github.com/lockstep-lang/lockstep/runtime/lts"
	"github.com/lockstep-lang/lockstep/runtime/relation"
)

// Performs asks whether a system has a run with exactly these moves, silent ones included. Each
// wait is counted from the move before.
func Performs(ctx context.Context, s System, word relation.Word, limits lts.Limits) (relation.Answer, error) {
	r := newRun(ctx, limits)
	p := r.player(s)
	has := func(n int) bool { return len(p.follow(s.Initial(), word.Moves[:n])) > 0 }
	if has(len(word.Moves)) {
		return r.conclude(relation.Answer{Verdict: relation.Holds, Reason: "it can " + tellBriefly(word.Moves)})
	}
	last := sort.Search(len(word.Moves), func(n int) bool { return !has(n + 1) })
	reason := "it cannot " + tell(word.Moves[min(last, len(word.Moves)-1)])
	if last > 0 {
		reason = "it can " + tellBriefly(word.Moves[:last]) + ", but then " + reason
	}
	return r.conclude(relation.Answer{Verdict: relation.Fails, Reason: reason})
}

// replayWord checks that a word is one of the owner's, and not one of the other side's.
func (m match) replayWord(owner relation.Side, word []relation.Move) error {
	for _, move := range word {
		waits, acts := move.Wait.Sign() != 0, move.Action != ""
		if move.Wait.Sign() < 0 || waits && !m.waits || acts && !m.acts || m.fused && !acts || m.weak && move.Action == tau {
			return errors.New(tell(move) + " is not a letter of such words")
		}
	}
	// The delays of an untimed word say how its owner spells it, so they are checked too.
	timed := m.rules
	if m.untimed && len(word) > 0 {
		timed.untimed, timed.fused, timed.accepting = false, false, false
	}
	if !m.spells(m.players[owner], word) || m.untimed && !timed.spells(m.players[owner], word) {
		return errors.New(sideNames[owner] + " does not have the word")
	}
	if m.spells(m.players[other(owner)], word) {
		return errors.New(sideNames[other(owner)] + " has the word too")
	}
	return nil
}

// spells reports whether a word is among the traces, or in the language, of a system. It answers
// the letters one by one, and keeps one configuration for each region of its clocks and of the
// instants that are still to come.
func (r rules) spells(p *player, word []relation.Move) bool {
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
			reached[j] = &trail[partial]{state: partial{t.state.config, d}, now: t.now}
		}
		f := frame{p.unit, region.Phases(p.unit, region.Shift(ends[i:], ends[i].Neg()))}
		reached = slices.Collect(r.replies(p, f, reached...))
	}
	return slices.ContainsFunc(reached, func(t *trail[partial]) bool { return !r.accepting || p.Accepting(t.state.config) })
}
