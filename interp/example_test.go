package interp_test

import (
	"context"
	"fmt"
	"log"

	"github.com/lockstep-lang/lockstep/interp"
	"github.com/lockstep-lang/lockstep/lang"
	"github.com/lockstep-lang/lockstep/lang/build"
	"github.com/lockstep-lang/lockstep/runtime/exact"
	"github.com/lockstep-lang/lockstep/runtime/lts"
	"github.com/lockstep-lang/lockstep/runtime/relation"
)

func Example() {
	results, err := interp.New(interp.Options{}).Run(context.Background(), "vending.lks", `
		Vend = $coin.(2).$'tea.Vend;
		Vend ~ $coin.(1).(1).$'tea.Vend;
		Vend ~ $coin.(3).$'tea.Vend;`)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(results[0].Answer.Verdict)
	fmt.Println(results[1].Answer.Verdict, results[1].Answer.Difference.Formula)
	// Output:
	// holds
	// fails <coin><2><'tea>tt
}

func ExampleInterpreter_Run_mistakes() {
	_, err := interp.New(interp.Options{}).Run(context.Background(), "typo.lks", "Vend = coin.Vnd;\nimport \"secret.lks\";")
	for _, mistake := range lang.Errors(err) {
		fmt.Println(mistake)
	}
	// Output:
	// typo.lks:1:13: there is no process Vnd; did you mean Vend?
	// typo.lks:2:1: cannot read secret.lks: this interpreter has not been given any files to read
}

// A kitchenTimer is a system written in Go: its state is the ticks that are left.
type kitchenTimer struct{ minutes lts.State }

const (
	set lts.Label = iota + 2 // after lts.Tau and lts.Tick
	ring
)

func (t kitchenTimer) Initial() lts.State { return t.minutes + 1 }

func (kitchenTimer) ActionName(l lts.Label) string {
	return map[lts.Label]string{set: "set", ring: "ring"}[l]
}

func (t kitchenTimer) AppendSteps(steps []lts.Step, from lts.State) ([]lts.Step, error) {
	switch from {
	case t.Initial():
		return append(steps, lts.Step{Label: lts.Tick, To: from}, lts.Step{Label: set, To: t.minutes}), nil
	case 0:
		return append(steps, lts.Step{Label: ring, To: t.Initial()}), nil
	}
	return append(steps, lts.Step{Label: lts.Tick, To: from - 1}), nil
}

func ExampleInterpreter_Define() {
	in := interp.New(interp.Options{})
	in.Define("Timer", kitchenTimer{minutes: 3})
	results, err := in.Run(context.Background(), "spec.lks", "Spec = $set.(3).ring.Spec; Timer ~ Spec;")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(results[0].Answer.Verdict)
	// Output: holds
}

func ExampleSystem_Transitions() {
	process, err := lang.ParseProcess("process", "$a.0 | 'a.0")
	if err != nil {
		log.Fatal(err)
	}
	system, err := interp.New(interp.Options{}).System(process).Transitions(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	steps, err := system.AppendSteps(nil, system.Initial())
	if err != nil {
		log.Fatal(err)
	}
	for _, step := range steps {
		fmt.Println(system.ActionName(step.Label), "to", system.(lts.Describer).Describe(step.To))
	}
	// Output:
	// a to 0 | 'a.0
	// 'a to $a.0 | 0
	// tau to 0 | 0
}

func ExampleInterpreter_RunTree() {
	done := build.Prefix(build.Name("done"), build.Nil())
	staged := build.Delay(build.Int(1), build.Prefix(build.Name("tau"), build.Delay(build.Int(2), done)))
	results, err := interp.New(interp.Options{}).RunTree(context.Background(),
		build.Use("tccs"),
		build.Define("Staged", staged),
		build.Equivalent(build.Call("Staged"), build.Delay(build.Int(3), done), "weak timed"))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(results[0].Text, results[0].Answer.Verdict)
	// Output: Staged ~ (3).done.0 under weak timed holds
}

func ExamplePlay() {
	ctx := context.Background()
	results, err := interp.New(interp.Options{}).Run(ctx, "walk.lks", "time dense; simulate (2).a.0;")
	if err != nil {
		log.Fatal(err)
	}
	walk := results[0].Play
	if err := walk.Wait(ctx, relation.Left, exact.Fraction(1, 2)); err != nil {
		log.Fatal(err)
	}
	for _, choice := range walk.Choices() {
		fmt.Println("wait", choice.Moves[0].Wait, "to", choice.To)
	}
	// Output: wait 3/2 to a.0
}

func ExampleInterpreter_Script() {
	ctx, in := context.Background(), interp.New(interp.Options{})
	for _, line := range []string{"P = a.P", "time dense", "Q = (1/2).P", "time auto", "P = b.P"} {
		if _, err := in.Enter(ctx, "typed", line); err != nil {
			log.Fatal(err)
		}
	}
	script, err := in.Script(ctx, "session.lks")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(script)
	// Output:
	// time dense;
	// Q = (1/2).P;
	// time auto;
	// P = b.P;
}
