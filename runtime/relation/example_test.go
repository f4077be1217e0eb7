package relation_test

import (
	"fmt"
	"log"

	"github.com/lockstep-lang/lockstep/runtime/relation"
)

func ExampleParse() {
	r, err := relation.Parse("untimed-weak")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r, relation.Relation{Silence: relation.Branching}.Implies(r, false))
	_, err = relation.Parse("fused traces")
	fmt.Println(err)
	// Output:
	// weak untimed true
	// "fused traces" is not a relation: the traces of fused moves are a language; the nearest is "timed language"
}

// A monoid of one's own: only the day of the week matters, and whether any time has passed.
func ExampleTimeOf() {
	type span struct {
		days  int
		moved bool
	}
	time, err := relation.TimeOf(span{}, span{1, true}, func(a, b span) span { return span{(a.days + b.days) % 7, a.moved || b.moved} })
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(relation.Relation{Moves: relation.Fused, Time: time})
	// Output: modulo(1,7)
}
