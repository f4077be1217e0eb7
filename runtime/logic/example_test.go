package logic_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/lockstep-lang/lockstep/runtime/exact"
	"github.com/lockstep-lang/lockstep/runtime/logic"
	"github.com/lockstep-lang/lockstep/runtime/lts"
)

func ExampleCheck() {
	ctx := context.Background()
	server, err := lts.ReadAut(ctx, strings.NewReader(`des (0,5,4)
		(0,ask,1)
		(1,tick,2)
		(2,answer,0)
		(2,crash,3)
		(3,tick,3)`), lts.AutOptions{}, lts.Limits{})
	if err != nil {
		log.Fatal(err)
	}
	soon := logic.Moves{Except: true, Fused: true, Delays: &logic.Durations{To: exact.Int(5)}}
	next := logic.Moves{Except: true, Delays: logic.Exactly(exact.Int(1))}
	lively := logic.FixedPoint{Bound: logic.Max, Name: "X", Body: logic.And{
		logic.Modal{Moves: soon, Body: logic.True},
		logic.Modal{Box: true, Moves: next, Body: logic.Var("X")},
	}}
	result, err := logic.Check(ctx, server, lively, lts.Limits{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(lively)
	fmt.Println(result.Verdict, "after", result.Run.Word)
	// Output:
	// max X. <- @ 0..5>tt and [-, 1]X
	// fails after (ask, 0)(crash, 1)
}
