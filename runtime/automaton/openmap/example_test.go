package openmap_test

import (
	"context"
	"fmt"
	"log"

	"github.com/lockstep-lang/lockstep/runtime/automaton/openmap"
	"github.com/lockstep-lang/lockstep/runtime/exact"
	"github.com/lockstep-lang/lockstep/runtime/lts"
	"github.com/lockstep-lang/lockstep/runtime/relation"
)

func Example() {
	ctx := context.Background()
	step := relation.Move{Wait: exact.Int(1), Action: "tau"}
	long, err := openmap.Path("Long", relation.Word{Moves: []relation.Move{step, step}})
	if err != nil {
		log.Fatal(err)
	}
	// The first half of the run, as a morphism. It is not open, since the run can go on.
	half, _, err := openmap.PathInto(ctx, "Short", relation.Word{Moves: []relation.Move{step}}, long)
	if err != nil {
		log.Fatal(err)
	}
	answer, err := half.Open(ctx, lts.Limits{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(answer.Verdict, answer.Difference.Word)
	// Output: fails (tau, 1)(tau, 2)
}
