package regions_test

import (
	"context"
	"fmt"

	"github.com/lockstep-lang/lockstep/runtime/internal/regions"
	"github.com/lockstep-lang/lockstep/runtime/lts"
	"github.com/lockstep-lang/lockstep/runtime/relation"
)

// The two automata differ only strictly between two whole instants.
func ExampleCompare() {
	left, right := timed("0 a 1 x<1"), timed("0 a 1 x==0")
	answer, err := regions.Compare(context.Background(), left, right, relation.Question{}, lts.Limits{})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(answer.Verdict)
	for _, line := range answer.Difference.Story {
		fmt.Println(line)
	}
	// Output:
	// fails
	// the left: wait 1/2, and become L0, x = 1/2
	// the right answers: wait 1/2, and become L0, x > 0
	// the left: do a, and become L1
	// the right cannot answer
}
