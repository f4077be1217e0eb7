// Embedding checks a turnstile that is written in Go against its specification.
package main

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/lockstep-lang/lockstep/interp"
	"github.com/lockstep-lang/lockstep/runtime/lts"
)

// A turnstile stays unlocked for some ticks after a coin. Its state is the ticks that are left.
type turnstile struct{ grace lts.State }

const (
	coin lts.Label = iota + 2 // after lts.Tau and lts.Tick
	push
)

func (turnstile) Initial() lts.State { return 0 }

func (turnstile) ActionName(l lts.Label) string {
	return map[lts.Label]string{coin: "coin", push: "push"}[l]
}

func (t turnstile) AppendSteps(steps []lts.Step, left lts.State) ([]lts.Step, error) {
	if left == 0 {
		return append(steps, lts.Step{Label: coin, To: t.grace}, lts.Step{Label: lts.Tick, To: 0}), nil
	}
	return append(steps, lts.Step{Label: push, To: 0}, lts.Step{Label: lts.Tick, To: left - 1}), nil
}

const specification = `
	Locked  = $coin.Open(3);
	Open(t) = if t == 0 then Locked else push.Locked (+) (1).Open(t - 1);
	Turnstile ~ Locked;`

func main() {
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	for _, grace := range []lts.State{3, 4} {
		in := interp.New(interp.Options{Limits: lts.Limits{MaxStates: 100_000}})
		in.Define("Turnstile", turnstile{grace})
		results, err := in.Run(ctx, "specification", specification)
		if err != nil {
			log.Print(err)
			return
		}
		answer := results[0].Answer
		fmt.Println(grace, "ticks:", answer.Verdict)
		if answer.Difference != nil {
			fmt.Println("true of the", answer.Difference.Side, "only:", answer.Difference.Formula)
		}
	}
}
