package discrete_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/lockstep-lang/lockstep/runtime/discrete"
	"github.com/lockstep-lang/lockstep/runtime/lts"
	"github.com/lockstep-lang/lockstep/runtime/relation"
)

func read(lines ...string) *lts.Graph {
	g, err := lts.ReadAut(context.Background(), strings.NewReader(strings.Join(lines, "\n")), lts.AutOptions{}, lts.Limits{})
	if err != nil {
		log.Fatal(err)
	}
	return g
}

func ExampleCompare() {
	late := read("des (0,4,4)", "(0,coin,1)", "(1,tick,2)", "(2,tea,3)", "(2,coffee,3)")
	early := read("des (0,5,5)", "(0,coin,1)", "(1,tick,2)", "(1,tick,3)", "(2,tea,4)", "(3,coffee,4)")
	question := relation.Question{Relation: relation.Relation{Match: relation.Simulation}, Preorder: true}
	answer, err := discrete.Compare(context.Background(), late, early, question, lts.Limits{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: %s\n%s\n", answer.Verdict, answer.Reason, answer.Difference.Formula)
	fmt.Println(strings.Join(answer.Difference.Story, "\n"))
	// Output:
	// fails: the left is not simulated by the right
	// <coin><1>(<coffee>tt and <tea>tt)
	// Let the left do coin, and the right follow in any way it can.
	// Let the left wait 1. However the right follows, one of these tells them apart:
	//   - The left can do coffee, but the right cannot.
	//   - The left can do tea, but the right cannot.
}

func ExampleReduce() {
	g := read("des (0,3,4)", "(0,tick,1)", "(1,tau,2)", "(2,a,3)")
	quotient, err := discrete.Reduce(context.Background(), g, relation.Relation{Silence: relation.Branching}, lts.Limits{})
	if err != nil {
		log.Fatal(err)
	}
	if err := lts.WriteAut(context.Background(), os.Stdout, quotient, lts.AutOptions{}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// des (0,2,3)
	// (0,"tick",1)
	// (1,"a",2)
}

func ExampleSpectrum() {
	left, right := read("des (0,2,3)", "(0,tick,1)", "(1,a,2)"), read("des (0,3,4)", "(0,tick,1)", "(1,tau,2)", "(2,a,3)")
	rows, err := discrete.Spectrum(context.Background(), left, right, lts.Limits{})
	if err != nil {
		log.Fatal(err)
	}
	for _, row := range rows {
		if row.Border && row.Answer.Verdict == relation.Holds {
			fmt.Println(row.Relation)
		}
	}
	// Output:
	// timeonly
	// actiononly
	// divbranching
	// fused weak untimed
	// weak timed language
}
