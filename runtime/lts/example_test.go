package lts_test

import (
	"context"
	"log"
	"os"

	"github.com/lockstep-lang/lockstep/runtime/lts"
)

// An alarm rings after some ticks. Its state is the number of ticks to go.
type alarm lts.State

const ring = lts.Tick + 1

func (a alarm) Initial() lts.State        { return lts.State(a) }
func (alarm) ActionName(lts.Label) string { return "ring" }

func (a alarm) AppendSteps(steps []lts.Step, from lts.State) ([]lts.Step, error) {
	if from == 0 {
		return append(steps, lts.Step{Label: ring, To: a.Initial()}), nil
	}
	return append(steps, lts.Step{Label: lts.Tick, To: from - 1}), nil
}

func ExampleExplore() {
	ctx := context.Background()
	g, err := lts.Explore(ctx, alarm(2), lts.Limits{})
	if err != nil {
		log.Fatal(err)
	}
	if err := lts.WriteAut(ctx, os.Stdout, g, lts.AutOptions{}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// des (0,3,3)
	// (0,"tick",1)
	// (1,"tick",2)
	// (2,"ring",0)
}
