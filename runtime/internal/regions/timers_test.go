package regions_test

import (
	"context"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/lockstep-lang/lockstep/runtime/automaton"
	"github.com/lockstep-lang/lockstep/runtime/internal/regions"
	"github.com/lockstep-lang/lockstep/runtime/lts"
	"github.com/lockstep-lang/lockstep/runtime/relation"
)

func twinsOf(pair ...regions.System) regions.Twins {
	var twins []*automaton.Automaton
	for _, s := range pair {
		twins = append(twins, must(automaton.New(must(regions.Network(context.Background(), s, lts.Limits{})))))
	}
	return func(ctx context.Context, q relation.Question, first relation.Side, limits lts.Limits) (relation.Answer, error) {
		return automaton.Compare(ctx, twins[first], twins[first.Other()], q, limits)
	}
}

func TestRestsGuessesAndTwinsAgreeWithPlainRegions(t *testing.T) {
	var met [3]tally
	for seed := range uint64(seeds) {
		rng := rand.New(rand.NewPCG(seed, 8))
		left, right := randomWorkshops(rng)
		plain, twins := [2]*workshop{left(), right()}, twinsOf(left(), right())
		plain[0].promise, plain[1].promise = false, false
		for range 4 {
			rel, side := pick(rng, relation.All()...), pick(rng, relation.Left, relation.Right)
			if rel.Silence > relation.RootedWeak {
				continue
			}
			q := relation.Question{Relation: rel, Preorder: rel.Match != relation.Bisimulation}
			want := compare(t, plain[side], plain[side.Other()], q, modest).Verdict
			answers, _ := regions.Shortcuts(left(), right(), rel, side, twins) // the limit on work leaves some unknown
			for i, got := range answers {
				if met[i][got.Verdict]++; got.Verdict != want && got.Verdict != relation.Unknown && want != relation.Unknown {
					t.Errorf("seed %d, shortcut %d: %v %v, want %v: %s", seed, i, rel, got.Verdict, want, got.Reason)
				}
			}
		}
	}
	if t.Log(met); met[0][relation.Holds] == 0 || met[1][relation.Fails] == 0 || min(met[2][relation.Holds], met[2][relation.Fails]) < 10 {
		t.Errorf("unknown, holds and fails were met %v times", met)
	}
}

func TestOnlyWhatReplaysIsTakenFromTheTwins(t *testing.T) {
	const machine = "0 a 2 1; 1 b! 0 0"
	liars := twinsOf(timers(machine), timers("0 a 3 1; 1 b! 0 0"))
	for _, name := range []string{"timed", "weak timed", "timed simulation", "timed traces", "timed language"} {
		if got := must(regions.Shortcuts(timers(machine), timers(machine), question(name).Relation, relation.Left, liars))[2]; got.Verdict != relation.Unknown {
			t.Errorf("%s %v: %s", name, got.Verdict, got.Reason)
		}
		if got := must(regions.Shortcuts(timers(machine), timers("0 a 3 1; 1 b! 0 0"), question(name).Relation, relation.Left, liars))[2]; got.Verdict != relation.Fails {
			t.Errorf("%s %v, with true twins: %s", name, got.Verdict, got.Reason)
		}
	}
}

func TestAWordIsGuessedOnTheGridButCheckedInDenseTime(t *testing.T) {
	for _, name := range []string{"untimed", "fused untimed", "untimed traces"} {
		rel := question(name).Relation
		if got := must(regions.Shortcuts(timed("0 a 1 x==1"), timed("0 a 1 x>0 x<1"), rel, relation.Left, nil))[1]; got.Verdict != relation.Unknown {
			t.Errorf("%s %v: %s", name, got.Verdict, got.Reason)
		}
	}
	got := must(regions.Shortcuts(timed("0 a 1 x==1; 1 b 2"), timed("0 a 1"), question("untimed").Relation, relation.Left, nil))[1]
	if got.Verdict != relation.Fails || got.Difference.Formula != "<a @ 0..><b @ 0..>tt" {
		t.Errorf("%v: %+v", got.Verdict, got.Difference)
	}
}

func TestSketchesProveNoMoreThanIsTrue(t *testing.T) {
	for _, test := range []struct {
		left, right, question string
		want                  bool
	}{
		{"0 a 5 1; 1 b 0 0", "0 a 2 2; 2 tau! 3 1; 1 b 0 0", "weak timed", true},
		{"0 a 5 1; 1 b 0 0", "0 a 2 2; 2 tau! 4 1; 1 b 0 0", "weak timed", false},
		{"0 a 5 1; 1 b 0 0", "0 a 2 2; 2 tau! 3 1; 1 b 0 0", "fused weak timed", false},
		{"0 a 5 2; 2 tau! 0 1; 1 b 0 0", "0 a 5 2; 2 tau! 0 3; 3 tau! 0 1; 1 b 0 0", "fused weak timed", true},
		{"0 a 2 2; 2 tau! 0 1; 1 b 1 0", "0 a 2 2; 2 tau! 0 3; 3 tau! 0 1; 1 b 1 0", "weak timed", true},
		{"0 a 2 1; 1 tau 0 1; 1 b 0 0", "0 a 2 1; 1 b 0 0", "fused weak timed", false},
	} {
		const beside = "0 c 3 1; 1 d! 0 0"
		if got := must(regions.BySketch(timers(test.left, beside), timers(beside, test.right), question(test.question).Relation)); got != test.want {
			t.Errorf("%q and %q under %s: proved is %v", test.left, test.right, test.question, got)
		}
	}
}

// An impatient is a counter that is cancelled after some steps.
type impatient struct {
	counter
	cancel func()
	left   *int
}

func (s impatient) Steps(c regions.Config) ([]regions.Step, error) {
	if *s.left--; *s.left == 0 {
		s.cancel()
	}
	return s.counter.Steps(c)
}

func TestEverySearchStopsSoonAfterItIsCancelled(t *testing.T) {
	for _, name := range strings.Split("timed,weak timed,untimed,fused weak timed,timed traces,weak untimed language", ",") {
		for _, steps := range []int{100, 3_000} {
			ctx, cancel := context.WithCancel(t.Context())
			s := impatient{counter{up: "a", last: 1 << 30}, cancel, &steps}
			if _, err := regions.Compare(ctx, s, s, question(name), lts.Limits{}); err == nil || steps < -1000 {
				t.Errorf("%s: %v, after %d more steps", name, err, -steps)
			}
			cancel()
		}
	}
}
