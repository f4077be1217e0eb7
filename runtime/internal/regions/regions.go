package regions

import (
	"context"
	"errors"
	"slices"

	"github.com/lockstep-lang/lockstep/runtime/exact"
	"github.com/lockstep-lang/lockstep/runtime/internal/regions/internal/region"
	"github.com/lockstep-lang/lockstep/runtime/logic"
	"github.com/lockstep-lang/lockstep/runtime/lts"
	"github.com/lockstep-lang/lockstep/runtime/relation"
)

// Regions is dense.Regions.
func Regions(ctx context.Context, s System, limits lts.Limits) (*lts.Graph, error) {
	r := newRun(ctx, limits)
	g, err := lts.Walk(ctx, r.player(s).regionGraph(false), limits)
	if !r.ok(err) {
		return nil, r.err
	}
	return g, nil
}

// regionGraph returns a system seen without the lengths of its delays. If hurried, one Tick passes
// over all the regions in which it is steady.
func (p *player) regionGraph(hurried bool) *quotient[Config] {
	moves := func(c Config, now exact.Number, visit func(string, relation.Move, Config)) {
		for _, s := range p.steps(c) {
			visit(s.Action, relation.Move{Action: s.Action}, s.To)
		}
		delays := upTo(region.Next(p.unit, p.clocks(c)), now)
		if hurried {
			if t, bounded := p.horizon(c); bounded && p.steady(c) {
				delays = upTo(t, now)
				slices.Reverse(delays)
			}
		}
		// The first delay that leaves the region, or else the last that is possible.
		tick, to, here := exact.Number{}, stuck, p.region(c)
		for _, d := range delays {
			if later := p.wait(c, d); later != stuck {
				if tick, to = d, later; p.region(later) != here {
					break
				}
			}
		}
		if to != stuck {
			visit("", relation.Move{Wait: tick}, to)
		}
	}
	return p.graphOf(p.Initial(), moves)
}

func (p *player) graphOf(start Config, moves func(Config, exact.Number, func(string, relation.Move, Config))) *quotient[Config] {
	return newQuotient(p, start, p.region, func(c Config) Config { return c }, moves)
}

// A quotient offers the regions of some states to the engines of discrete time, as an lts.System.
type quotient[S comparable] struct {
	player *player
	start  S
	region func(S) S
	config func(S) Config
	// moves visits the successors of a state, each with its label, which is empty for a Tick.
	moves  func(from S, now exact.Number, visit func(label string, move relation.Move, to S))
	states numbering[S]
	steps  [][]lts.Step // by state, once they are known
	labels numbering[string]
}

func newQuotient[S comparable](p *player, start S, region func(S) S, config func(S) Config,
	moves func(S, exact.Number, func(string, relation.Move, S))) *quotient[S] {
	q := &quotient[S]{player: p, start: start, region: region, config: config, moves: moves}
	q.labels.number(tau) // lts.Tau
	q.labels.number("")  // lts.Tick
	return q
}

func (q *quotient[S]) Initial() lts.State { return lts.State(q.states.number(q.region(q.start))) }

func (q *quotient[S]) ActionName(l lts.Label) string { return q.labels.values[l] }

func (q *quotient[S]) Accepting(s lts.State) bool {
	return q.player.accepts(q.config(q.states.values[s]))
}

func (q *quotient[S]) Describe(s lts.State) string {
	return q.player.describe(q.config(q.states.values[s]))
}

func (q *quotient[S]) Growth(last lts.State) string {
	return q.player.growth(q.config(q.states.values[last]))
}

func (q *quotient[S]) AppendSteps(steps []lts.Step, from lts.State) ([]lts.Step, error) {
	if missing := int(from) + 1 - len(q.steps); missing > 0 {
		q.steps = append(q.steps, make([][]lts.Step, missing)...)
	}
	if q.steps[from] == nil {
		found := []lts.Step{}
		q.moves(q.states.values[from], exact.Number{}, func(label string, _ relation.Move, to S) {
			step := lts.Step{Label: lts.Label(q.labels.number(label)), To: lts.State(q.states.number(q.region(to)))}
			if !slices.Contains(found, step) {
				found = append(found, step)
			}
		})
		if q.player.hasRoom(len(q.states.values)) {
			q.steps[from] = found
		}
	}
	return append(steps, q.steps[from]...), q.player.err
}

// realize replaces the run of a result, which is one of the quotient, by a real run with exact delays
// that has the same labels and ends in the same region.
func (q *quotient[S]) realize(result logic.Result) logic.Result {
	if result.Run == nil {
		return result
	}
	var labels []string
	for _, move := range result.Run.Word.Moves {
		ticks, _ := move.Wait.Int64()
		if labels = append(labels, make([]string, ticks)...); move.Action != "" {
			labels = append(labels, move.Action)
		}
	}
	type progress struct {
		state S
		done  int
	}
	key := func(at progress) progress { return progress{q.region(at.state), at.done} }
	next := func(from *trail[progress], visit func(relation.Move, progress)) {
		q.moves(from.state.state, from.now, func(label string, move relation.Move, to S) {
			if done := from.state.done; done < len(labels) && label == labels[done] {
				visit(move, progress{to, done + 1})
			}
		})
	}
	p := q.player
	for t := range explore(p.run, []*trail[progress]{{state: progress{state: q.start}}}, key, next, nil) {
		if end := t.state.state; t.state.done == len(labels) && p.describe(q.config(q.region(end))) == result.Run.End {
			result.Run = &logic.Run{Word: relation.Word{Moves: t.moves()}, End: p.describe(q.config(end))}
			return result
		}
	}
	p.ok(errors.New("a run of the region graph is not a run of the system"))
	return result
}

// A numbering gives values the numbers from 0 up, as they are met.
type numbering[T comparable] struct {
	values  []T
	numbers map[T]uint32
}

func (n *numbering[T]) number(value T) uint32 {
	number, known := n.numbers[value]
	if !known {
		if n.numbers == nil {
			n.numbers = map[T]uint32{}
		}
		number = uint32(len(n.values))
		n.numbers[value], n.values = number, append(n.values, value)
	}
	return number
}
