package dense_test

import (
	"context"
	"fmt"
	"log"
	"slices"

	"github.com/lockstep-lang/lockstep/runtime/dense"
	"github.com/lockstep-lang/lockstep/runtime/exact"
	"github.com/lockstep-lang/lockstep/runtime/lts"
	"github.com/lockstep-lang/lockstep/runtime/relation"
)

// An alarm rings when its time is up, and starts again. A configuration is a place in left.
type alarm struct {
	period exact.Number
	left   []exact.Number
}

func (a *alarm) config(left exact.Number) dense.Config {
	if !slices.Contains(a.left, left) {
		a.left = append(a.left, left)
	}
	return dense.Config(slices.Index(a.left, left))
}

func (a *alarm) Initial() dense.Config          { return a.config(a.period) }
func (a *alarm) Unit() exact.Number             { return a.period }
func (a *alarm) Accepting(dense.Config) bool    { return true }
func (a *alarm) Describe(c dense.Config) string { return a.left[c].String() + " to go" }

func (a *alarm) Steps(c dense.Config) ([]dense.Step, error) {
	if a.left[c].Sign() > 0 {
		return nil, nil
	}
	return []dense.Step{{Action: "ring", To: a.Initial()}}, nil
}

func (a *alarm) Delay(c dense.Config, d exact.Number) (dense.Config, bool, error) {
	return a.config(a.left[c].Monus(d)), d.Cmp(a.left[c]) <= 0, nil
}

func (a *alarm) Clocks(c dense.Config) []exact.Number { return []exact.Number{a.left[c].Neg()} }

func (a *alarm) Warp(c dense.Config, to func(exact.Number) exact.Number) (dense.Config, error) {
	return a.config(to(a.left[c].Neg()).Neg()), nil
}

func ExampleCompare() {
	quick, slow := &alarm{period: exact.Fraction(1, 3)}, &alarm{period: exact.Fraction(1, 2)}
	for _, r := range []relation.Relation{{}, {Time: relation.Untimed()}} {
		answer, err := dense.Compare(context.Background(), quick, slow, relation.Question{Relation: r}, lts.Limits{})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(r, answer.Verdict)
	}
	// Output:
	// timed fails
	// untimed holds
}
