package regions

import (
	"context"
	"fmt"

	"github.com/lockstep-lang/lockstep/runtime/logic"
	"github.com/lockstep-lang/lockstep/runtime/lts"
	"github.com/lockstep-lang/lockstep/runtime/relation"
)

// Deadlocks is dense.Deadlocks.
func Deadlocks(ctx context.Context, s System, limits lts.Limits) (locks logic.Locks, err error) {
	p := newRun(ctx, limits).player(s)
	deadlock := p.findLock("deadlock", func(c Config) bool { return len(p.steps(c)) == 0 && len(p.offers(c)) == 0 })
	if locks.NoDeadlock, err = p.report(deadlock); err != nil {
		return logic.Locks{}, err
	}
	p = newRun(ctx, limits).player(s)
	timeLock := p.findLock("time-lock", p.stopsTime)
	if timeLock.Verdict == relation.Holds {
		timeLock = p.findSlowLock(timeLock)
	}
	locks.NoTimeLock, err = p.report(timeLock)
	return locks, err
}

func (p *player) findLock(name string, locked func(Config) bool) logic.Result {
	next := func(from *trail[Config], visit func(relation.Move, Config)) {
		p.graph.moves(from.state, from.now, func(_ string, move relation.Move, to Config) { visit(move, to) })
	}
	waited := func(t *trail[Config]) bool { return t.last.Action == "" }
	for t := range explore(p.run, []*trail[Config]{{state: p.Initial()}}, p.region, next, waited) {
		if locked(t.state) {
			run := &logic.Run{Word: relation.Word{Moves: t.moves()}, End: p.describe(t.state)}
			return logic.Result{Verdict: relation.Fails, Reason: "a " + name + " is reachable", Run: run}
		}
	}
	return logic.Result{Verdict: relation.Holds, Reason: "no reachable state is a " + name}
}

// stopsTime reports whether a configuration cannot wait at all, now or after any actions.
func (p *player) stopsTime(c Config) bool {
	var reached numbering[Config]
	reached.number(c)
	for i := 0; i < len(reached.values) && p.within(i); i++ {
		c := reached.values[i]
		if t, _ := p.horizon(c); p.wait(c, half(t)) != stuck {
			return false
		}
		for _, s := range p.steps(c) {
			reached.number(s.To)
		}
	}
	return true
}

// findSlowLock looks for a state from which a whole unit cannot pass, and else returns none.
func (p *player) findSlowLock(none logic.Result) logic.Result {
	anyRun := logic.Moves{Weak: true, Delays: &logic.Durations{Open: true}}
	unitPasses := logic.Modal{Moves: logic.Moves{Weak: true, Delays: logic.Exactly(p.unit)}, Body: logic.True}
	result := p.check(logic.Modal{Box: true, Moves: anyRun, Body: unitPasses}, true)
	switch result.Verdict {
	case relation.Holds:
		return none
	case relation.Fails:
		result.Reason = fmt.Sprintf("a time-lock is reachable: time still passes there, but by less than %v in all", p.unit)
	}
	return result
}
