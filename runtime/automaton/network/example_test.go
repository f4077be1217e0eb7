package network_test

import (
	"fmt"

	"github.com/lockstep-lang/lockstep/runtime/automaton/network"
)

func Example() {
	fmt.Println(network.Elements([]network.Variable{{Name: "x", Size: 1}, {Name: "y", Size: 2}}))
	fmt.Println(network.Action("send", "receive", "send"), network.Action("tau", "tau"))
	// Output:
	// [x y[0] y[1]]
	// {receive,send} tau
}
