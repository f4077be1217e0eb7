package automaton

import (
	"flag"
	"testing"

	"github.com/lockstep-lang/lockstep/runtime/automaton/internal/random"
	"github.com/lockstep-lang/lockstep/runtime/automaton/network"
	"github.com/lockstep-lang/lockstep/runtime/dense"
	"github.com/lockstep-lang/lockstep/runtime/exact"
	"github.com/lockstep-lang/lockstep/runtime/lts"
	"github.com/lockstep-lang/lockstep/runtime/relation"
)

var (
	seeds     = flag.Int("seeds", 40, "the number of random pairs for each property")
	firstSeed = flag.Int("first", 0, "the first seed")
)

func build(t testing.TB, net *network.Network) *Automaton {
	t.Helper()
	a, err := New(net)
	if err != nil {
		t.Fatal(err)
	}
	return a
}

func concrete(t testing.TB, a *Automaton) dense.System {
	t.Helper()
	system, err := a.Dense()
	if err != nil {
		t.Fatal(err)
	}
	return system
}

func randomPair(t testing.TB, seed int, scale exact.Number) (left, right *Automaton) {
	maker := random.New(seed)
	maker.Updates, maker.Scale = seed%3 == 0, scale
	net := maker.Network()
	return build(t, net), build(t, maker.Variant(net))
}

// questions returns every question that has a meaning in dense time.
func questions() []relation.Question {
	var all []relation.Question
	for _, rel := range relation.All() {
		all = append(all, relation.Question{Relation: rel})
		if rel.Match != relation.Bisimulation {
			all = append(all, relation.Question{Relation: rel, Preorder: true})
		}
	}
	return all
}

func TestZonesAgreeWithRegions(t *testing.T) {
	limits := lts.Limits{MaxWork: 3_000_000}
	for _, q := range questions() {
		t.Run(q.Relation.String(), func(t *testing.T) {
			var count [3]int
			for seed := *firstSeed; seed < *firstSeed+*seeds; seed++ {
				left, right := randomPair(t, seed, exact.Int(1))
				got, err := Compare(t.Context(), left, right, q, limits)
				if err != nil {
					t.Fatalf("seed %d: %v", seed, err)
				}
				want, err := dense.Compare(t.Context(), concrete(t, left), concrete(t, right), q, limits)
				if err != nil {
					t.Fatalf("seed %d, regions: %v", seed, err)
				}
				if want.Verdict == relation.Unknown {
					count[relation.Unknown]++
					continue
				}
				if count[got.Verdict]++; got.Verdict != want.Verdict {
					t.Fatalf("seed %d: zones say %v (%s), regions say %v (%s)", seed, got.Verdict, got.Reason, want.Verdict, want.Reason)
				}
				if d := got.Difference; d != nil && d.Formula == "" {
					if err := dense.Replay(t.Context(), concrete(t, left), concrete(t, right), q, got.Difference); err != nil {
						t.Fatalf("seed %d: %v", seed, err)
					}
				}
			}
			if t.Log(count); count[relation.Holds] == 0 || count[relation.Fails] == 0 {
				t.Errorf("unknown, holds and fails came up %v times", count)
			}
		})
	}
}
