package logic

import (
	"math/big"
	"slices"

	"github.com/lockstep-lang/lockstep/runtime/exact"
	"github.com/lockstep-lang/lockstep/runtime/internal/table"
	"github.com/lockstep-lang/lockstep/runtime/lts"
	"github.com/lockstep-lang/lockstep/runtime/relation"
)

// An arrival says how the search for a run first came to a position.
type arrival struct {
	from  uint32
	label lts.Label
}

// shortestRun returns a run that shows why the formula has its value, or nil if no one run does.
// For a false formula it follows conjunctions, boxes and greatest fixed points, where one false
// successor is reason enough, up to the nearest other part that is false; for a true one, dually.
func (m *model) shortestRun(value bool) (*Run, error) {
	follows := func(id nodeID) bool {
		n := &m.nodes[id]
		switch {
		case id <= trueNode, n.kind == acceptingNode, n.kind == jumpNode && len(n.jump.walk.instant) > 0:
			return false
		case n.priority > 0 && (n.priority%2 == 0) == value:
			return false
		}
		return n.all != value || n.kind == junctionNode && len(n.children) == 1
	}
	if !follows(m.root) {
		return nil, nil
	}
	type candidate struct {
		successor
		from uint32
	}
	var seen table.Keys
	var arrivals table.Array[arrival]
	var successors []successor
	ends := solver{model: m}
	// The two lists hold the positions at the current number of moves, and those one move on.
	for now, later := []candidate{{successor: successor{position: m.start()}}}, []candidate(nil); len(now) > 0; now, later = later, now[:0] {
		for i := 0; i < len(now); i++ {
			at := now[i]
			id, isNew := seen.Add(at.key())
			if !isNew {
				continue
			}
			arrivals.Push(arrival{at.from, at.label})
			if !follows(at.node) {
				holds, err := ends.holds(at.position)
				if err != nil {
					return nil, err
				}
				if holds == value {
					return m.runTo(id, &seen, &arrivals), nil
				}
				continue
			}
			var err error
			if successors, err = m.appendSuccessors(successors[:0], at.position); err != nil {
				return nil, err
			}
			for _, to := range successors {
				if m.nodes[at.node].kind == junctionNode {
					now = append(now, candidate{to, id})
				} else {
					later = append(later, candidate{to, id})
				}
			}
			if err := m.meter.Keep(vertexWork+linkWork*len(successors), vertexBytes); err != nil {
				return nil, err
			}
		}
	}
	return nil, nil
}

func (m *model) runTo(end uint32, seen *table.Keys, arrivals *table.Array[arrival]) *Run {
	var path []uint32
	for at := end; at != 0; at = arrivals.At(at).from {
		path = append(path, at)
	}
	run := &Run{End: m.system.Describe(positionOf(seen.Key(end)).state)}
	var wait exact.Number
	for _, at := range slices.Backward(path) {
		switch from := &m.nodes[positionOf(seen.Key(arrivals.At(at).from)).node]; {
		case from.kind == junctionNode:
		case from.kind == jumpNode:
			wait = wait.Add(exact.FromRat(new(big.Rat).SetInt(from.jump.ticks)))
		case arrivals.At(at).label == lts.Tick:
			wait = wait.Add(exact.Int(1))
		default:
			run.Word.Moves = append(run.Word.Moves, relation.Move{Wait: wait, Action: ActionOf(m.system, arrivals.At(at).label)})
			wait = exact.Number{}
		}
	}
	if wait.Sign() > 0 {
		run.Word.Moves = append(run.Word.Moves, relation.Move{Wait: wait})
	}
	return run
}
