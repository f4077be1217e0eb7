package automaton

import (
	"fmt"
	"slices"
	"testing"

	"github.com/lockstep-lang/lockstep/runtime/automaton/network"
	"github.com/lockstep-lang/lockstep/runtime/exact"
	"github.com/lockstep-lang/lockstep/runtime/lts"
	"github.com/lockstep-lang/lockstep/runtime/relation"
)

// fischer returns Fischer's protocol for mutual exclusion, with every action silent, so that each may
// answer any other. All wait 10 before they enter, but the last process waits lastWait.
func fischer(processes int, lastWait, scale int64) *network.Network {
	number := func(n int64) *network.Expr { return network.Number(exact.Int(n)) }
	turn := network.Var(network.Int, 0)
	net := &network.Network{Name: "Fischer", Ints: []network.Variable{{Name: "turn", Size: 1, Max: int32(processes)}}}
	for i := range processes {
		x, me, wait := network.Var(network.Clock, i), number(int64(i+1)), int64(10)
		if i == processes-1 {
			wait = lastWait
		}
		free, reset := network.Apply(network.Equal, turn, number(0)), network.Reset(x)
		enter := network.Apply(network.And, network.Apply(network.Greater, x, number(wait*scale)), network.Apply(network.Equal, turn, me))
		net.Clocks = append(net.Clocks, network.Variable{Name: fmt.Sprint("x", i), Size: 1})
		net.Processes = append(net.Processes, network.Process{
			Name: fmt.Sprint("P", i),
			Locations: []network.Location{
				{Name: "Idle", Initial: true}, {Name: "Ask", Invariant: network.Apply(network.AtMost, x, number(10*scale))}, {Name: "Wait"}, {Name: "In"},
			},
			Edges: []network.Edge{
				{From: 0, To: 1, Event: network.Tau, Guard: free, Do: []network.Statement{reset}},
				{From: 1, To: 2, Event: network.Tau, Do: []network.Statement{reset, {Target: turn, Value: me}}},
				{From: 2, To: 1, Event: network.Tau, Guard: free, Do: []network.Statement{reset}},
				{From: 2, To: 3, Event: network.Tau, Guard: enter},
				{From: 3, To: 0, Event: network.Tau, Do: []network.Statement{{Target: turn, Value: number(0)}}},
			},
		})
	}
	return net
}

// twin reverses the order of the processes and of their edges.
func twin(net *network.Network) *network.Network {
	slices.Reverse(net.Processes)
	for _, p := range net.Processes {
		slices.Reverse(p.Edges)
	}
	return net
}

func benchmark(b *testing.B, name string, left, right *network.Network, rel relation.Relation, want relation.Verdict) {
	b.Run(name, func(b *testing.B) {
		for b.Loop() {
			answer, err := Compare(b.Context(), build(b, left), build(b, right), relation.Question{Relation: rel}, lts.Limits{})
			if answer.Verdict != want {
				b.Fatal(answer.Reason, err)
			}
		}
	})
}

func BenchmarkTwins(b *testing.B) {
	for _, n := range []int{4, 5, 6} {
		benchmark(b, fmt.Sprint("fischer-", n), fischer(n, 10, 1), twin(fischer(n, 10, 1)), relation.Relation{}, relation.Holds)
	}
}

func BenchmarkMutants(b *testing.B) {
	for _, n := range []int{4, 6} {
		benchmark(b, fmt.Sprint("later-", n), fischer(n, 10, 1), twin(fischer(n, 11, 1)), relation.Relation{}, relation.Fails)
	}
	// The reset is missed only on a second attempt, after another process has been in and out.
	for _, n := range []int{3, 4} {
		forgetful := fischer(n, 10, 1)
		forgetful.Processes[n-1].Edges[2].Do = nil
		benchmark(b, fmt.Sprint("no-reset-", n), fischer(n, 10, 1), twin(forgetful), relation.Relation{}, relation.Fails)
	}
}

func BenchmarkScale(b *testing.B) {
	for _, rel := range []relation.Relation{{}, {Moves: relation.Barbed}} {
		for _, scale := range []int64{1, 1000} {
			benchmark(b, fmt.Sprintf("%v-twin-x%d", rel, scale), fischer(4, 10, scale), twin(fischer(4, 10, scale)), rel, relation.Holds)
			benchmark(b, fmt.Sprintf("%v-mutant-x%d", rel, scale), fischer(4, 10, scale), twin(fischer(4, 11, scale)), rel, relation.Fails)
		}
	}
}
