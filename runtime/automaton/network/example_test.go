package network_test

import (
	"fmt"

	"github.com/lockstep-lang/lockstep/runtime/automaton/network"
)

func Example() {
	fmt.Println(network.Elements([]network.Variable{{Name: "x", Size: 1}, {Name: "y", Size: 2}}))
	// Output: [x y[0] y[1]]
}
