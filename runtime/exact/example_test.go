package exact_test

import (
	"fmt"

	"github.com/lockstep-lang/lockstep/runtime/exact"
)

func Example() {
	sum := exact.Fraction(1, 2).Add(exact.Fraction(1, 3))
	fmt.Println(sum, sum.Monus(exact.Int(1)), exact.Dense.Contains(sum), exact.Discrete.Contains(sum))
	// Output: 5/6 0 true false
}
