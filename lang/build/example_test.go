package build_test

import (
	"fmt"
	"math/big"

	"github.com/lockstep-lang/lockstep/lang"
	"github.com/lockstep-lang/lockstep/lang/build"
)

func Example() {
	coin, tea := build.Name("coin"), build.Name("tea")
	serve := build.Delay(build.Rat(big.NewRat(3, 2)), build.Prefix(build.Co(tea), build.Call("Vend")))
	vend := build.Join(lang.Choice, build.Prefix(coin, serve), build.Nil())
	fmt.Println(lang.Print(build.Define("Vend", vend)))
	fmt.Println(lang.Print(build.Relabel(build.Restrict(build.Call("Vend"), tea), lang.Rename{New: build.Name("card"), Old: coin})))
	// Output:
	// Vend = coin.(3/2).'tea.Vend + 0;
	// Vend \ {tea}[card/coin]
}

func ExampleCalculus() {
	p, next, q := build.Call("P"), build.Call("P'"), build.Call("Q")
	a, d, both := build.Name("a"), build.Name("d"), build.Op(">>", p, q)
	fmt.Println(lang.Print(build.Calculus("sequence", "teccs",
		&lang.OpDecl{Shape: both},
		build.Rule(build.Step(both, a, build.Op(">>", next, q)), build.Step(p, a, next)),
		build.Rule(build.Tick(both, q), build.Step(p, nil, nil), build.Tick(p, nil)),
		build.Rule(build.Lapse(both, d, build.Op(">>", next, q)), build.Lapse(p, d, next)),
	)))
	// Output:
	// calculus sequence extends teccs {
	//   op P >> Q;
	//   rule P -a-> P' => P >> Q -a-> P' >> Q;
	//   rule P -/>, P ~/> => P >> Q ~> Q;
	//   rule P ~d~> P' => P >> Q ~d~> P' >> Q;
	// }
}

func ExampleAutomaton() {
	x := build.Name("x")
	fmt.Println(lang.Print(build.Automaton("Lamp", []string{"x"},
		[]*lang.Location{{Name: "Off", Initial: true}, {Name: "On", Invariant: build.Binary(x, "<=", build.Int(5))}},
		build.Edge("Off", build.Name("press"), "On", nil, "x"),
		build.Edge("On", build.Name("tau"), "Off", build.Binary(x, "==", build.Int(5))),
	)))
	// Output:
	// automaton Lamp {
	//   clock x;
	//   initial location Off;
	//   location On while x <= 5;
	//   Off -press-> On reset x;
	//   On -tau-> Off when x == 5;
	// }
}
