package automaton_test

import (
	"context"
	"fmt"
	"log"

	"github.com/lockstep-lang/lockstep/runtime/automaton"
	"github.com/lockstep-lang/lockstep/runtime/automaton/network"
	"github.com/lockstep-lang/lockstep/runtime/exact"
	"github.com/lockstep-lang/lockstep/runtime/lts"
	"github.com/lockstep-lang/lockstep/runtime/relation"
)

func Example() {
	// An automaton that can do a once, while its clock compares so with 2.
	once := func(op network.Op) *automaton.Automaton {
		guard := network.Apply(op, network.Var(network.Clock, 0), network.Number(exact.Int(2)))
		a, err := automaton.New(&network.Network{
			Clocks: []network.Variable{{Name: "x", Size: 1}},
			Processes: []network.Process{{
				Locations: []network.Location{{Name: "Ready", Initial: true}, {Name: "Done"}},
				Edges:     []network.Edge{{From: 0, To: 1, Event: "a", Guard: guard}},
			}},
		})
		if err != nil {
			log.Fatal(err)
		}
		return a
	}
	answer, err := automaton.Compare(context.Background(), once(network.AtMost), once(network.Less), relation.Question{}, lts.Limits{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(answer.Verdict, "after a wait of", answer.Difference.Strategy.Move.Wait)
	// Output: fails after a wait of 2
}
