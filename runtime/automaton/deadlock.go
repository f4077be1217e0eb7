package automaton

import (
	"context"
	"slices"

	"github.com/lockstep-lang/lockstep/runtime/automaton/internal/game"
	"github.com/lockstep-lang/lockstep/runtime/automaton/internal/machine"
	"github.com/lockstep-lang/lockstep/runtime/automaton/internal/zone"
	"github.com/lockstep-lang/lockstep/runtime/lts"
	"github.com/lockstep-lang/lockstep/runtime/relation"
)

// A Stop is a reachable configuration from which no action is possible, now or after any delay.
type Stop struct {
	Run relation.Word
	At  string
	// TimeLock says that time cannot pass for ever there either.
	TimeLock bool
}

// Deadlock returns a Stop of an automaton in dense time, or nil if it has none. With timeLock, it looks
// only for those that stop time. At a limit the error is a *lts.LimitError.
func Deadlock(ctx context.Context, a *Automaton, timeLock bool, limits lts.Limits) (*Stop, error) {
	m, err := machine.New(a.model, a.Unit())
	if err != nil {
		return nil, err
	}
	play, err := game.Reach(machine.NewMeter(ctx, limits, "searching zones"), m, "", func(s *machine.State) (zone.Condition, error) {
		edges, err := m.Edges(s)
		var stuck zone.Union
		space := zone.Of(s.Space())
		if !timeLock || stopsTime(s) {
			stuck = space
		}
		for _, e := range slices.Concat(edges, s.Faults) {
			able := space.Where(e.Guard)
			if !s.Urgent {
				able = able.Map(zone.Zone.Past)
			}
			stuck = stuck.Minus(able)
		}
		where := stuck.Condition()
		for _, fault := range s.Faults {
			where = append(where, fault.Guard...)
		}
		return where, err
	})
	if err != nil || play == nil {
		return nil, err
	}
	if err := play.End.Fault(); err != nil {
		return nil, err
	}
	system := machine.NewDense(m, play.End.State)
	return &Stop{relation.Word{Moves: play.Moves}, system.Describe(system.Number(play.End)), stopsTime(play.End.State)}, nil
}

func stopsTime(s *machine.State) bool { return s.Urgent || !s.Space().Future().Within(s.Space()) }
