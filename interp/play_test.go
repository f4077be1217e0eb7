package interp_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/lockstep-lang/lockstep/interp"
	"github.com/lockstep-lang/lockstep/runtime/exact"
	"github.com/lockstep-lang/lockstep/runtime/lts"
	"github.com/lockstep-lang/lockstep/runtime/relation"
)

func mustRun(t *testing.T, in *interp.Interpreter, script string) []interp.Result {
	t.Helper()
	results, err := in.Enter(t.Context(), "test", script)
	if err != nil {
		t.Fatalf("%v\nin %s", err, script)
	}
	return results
}

// twins returns two terms over a name X that are much alike, so that they are often related.
func twins(chance *rand.Rand, depth int) (left, right string) {
	if depth == 0 {
		leaf := []string{"0", "$0", "a.X", "tau.X", "(1).X"}[chance.IntN(5)]
		return leaf, leaf
	}
	left, right = twins(chance, depth-1)
	switch shape := chance.IntN(8); {
	case shape < 2:
		otherLeft, otherRight := twins(chance, depth-1)
		op := []string{" + ", " (+) "}[shape]
		left, right = "("+left+op+otherLeft+")", "("+right+op+otherRight+")"
	default:
		prefix := []string{"a.", "b.", "tau.", "(1).", "(2).", "$"}[shape-2]
		left, right = prefix+left, prefix+right
	}
	if chance.IntN(4) == 0 {
		right = fmt.Sprintf([]string{"tau.%s", "(1).%s", "(%s + tau.%[1]s)", "(tau.%s (+) %[1]s)", "$%s", "(b.0 (+) %s)"}[chance.IntN(6)], right)
	}
	return left, right
}

func twinScript(chance *rand.Rand) string {
	left, right := twins(chance, 3)
	return fmt.Sprintf("L = %s; R = %s;", strings.ReplaceAll(left, "X", "L"), strings.ReplaceAll(right, "X", "R"))
}

// The user here plays at random. As defender it must come to a stop, and as attacker always get a reply.
func TestTheToolWinsEveryGame(t *testing.T) {
	for domain, games := range map[string]int{"discrete": 10, "dense": 4} {
		relations := []string{"timed", "weak timed", "rooted weak timed", "untimed", "weak untimed", "timeonly", "actiononly", "weak actiononly",
			"timed simulation", "weak untimed simulation", "fused timed", "fused weak timed", "fused untimed", "fused weak untimed", "barbed"}
		if domain == "discrete" {
			relations = append(relations, "branching", "divbranching", "modulo(1,2)", "weak modulo(0,2)")
		}
		for _, under := range relations {
			t.Run(domain+" "+under, func(t *testing.T) {
				t.Parallel()
				verdicts := map[relation.Verdict]int{}
				for seed := uint64(0); min(verdicts[relation.Holds], verdicts[relation.Fails]) < games; seed++ {
					if seed == 1000 {
						t.Fatalf("the tool does not get to play both parts: %v", verdicts)
					}
					chance := rand.New(rand.NewPCG(seed, 1))
					script := fmt.Sprintf("time %s; %s L ~ R under %s; game L, R under %[3]s;", domain, twinScript(chance), under)
					results := mustRun(t, interp.New(interp.Options{Pictures: true}), script)
					if results[1].Play == nil {
						t.Fatalf("%s\nunknown: %s", script, results[1].Unknown)
					}
					if missing := results[0].Picture.Missing; missing != "" && !strings.Contains(missing, "minimise") {
						t.Errorf("%s\nno picture: %s", script, missing)
					}
					verdicts[results[0].Answer.Verdict]++
					if err := playAtRandom(t.Context(), results[1].Play, results[0].Answer.Verdict, domain == "dense", chance); err != nil {
						t.Fatalf("%s\n%v\n%s", script, err, strings.Join(results[1].Play.Lines(), "\n"))
					}
				}
			})
		}
	}
}

func playAtRandom(ctx context.Context, p *interp.Play, verdict relation.Verdict, dense bool, chance *rand.Rand) error {
	rounds := 12
	if verdict == relation.Fails {
		rounds = 500
	}
	for range rounds {
		choices := p.Choices()
		if len(choices) == 0 {
			if lines := p.Lines(); !strings.HasSuffix(lines[len(lines)-1], "I win.") {
				return errors.New("the game is over, but not won")
			}
			return nil
		}
		i := chance.IntN(len(choices))
		var err error
		if c := choices[i]; dense && verdict == relation.Holds && c.Moves[0].Action == "" && chance.IntN(2) == 0 {
			err = p.Wait(ctx, c.Side, c.Moves[0].Wait.Mul(exact.Fraction(1+chance.Int64N(6), 7)))
		} else {
			err = p.Choose(ctx, i)
		}
		if err != nil {
			return err
		}
	}
	if verdict == relation.Fails {
		return errors.New("the attacker does not get anywhere")
	}
	return nil
}

func TestTheToolAttacksAnInfiniteSystem(t *testing.T) {
	in := interp.New(interp.Options{Limits: lts.Limits{MaxStates: 2000}})
	p := mustRun(t, in, "use ccs; Count(n) = up.Count(n + 1) + if n == 3 then ring.0 else 0; Up = up.Up; game Count(0), Up")[0].Play
	if err := playAtRandom(t.Context(), p, relation.Fails, false, rand.New(rand.NewPCG(0, 0))); err != nil {
		t.Error(err)
	}
}

func TestARandomRunIsARunAndDependsOnItsSeed(t *testing.T) {
	for _, model := range []string{
		"P = $a.(2).($b.P (+) (3).c.P);",
		"time dense; P = $a.(1/2).($b.P (+) (3).c.P);",
		"automaton P { clock x, y; initial location L while x < 2; L -a-> L when x > 1 reset x; L -b-> L when y > 0 && x < 1 reset y; }",
	} {
		in := interp.New(interp.Options{})
		runs := mustRun(t, in, model+"simulate P for 30 seed 1; simulate P for 30 seed 1; simulate P for 30 seed 2;")
		if len(runs[0].Steps) != 30 || !slices.Equal(runs[0].Steps, runs[1].Steps) || slices.Equal(runs[0].Steps, runs[2].Steps) {
			t.Errorf("%s gives\n%v\n%v\n%v", model, runs[0].Lines, runs[1].Lines, runs[2].Lines)
		}
		var word strings.Builder
		var now exact.Number
		for _, step := range runs[0].Steps {
			if now = now.Add(step.Wait); step.Action != "" {
				fmt.Fprintf(&word, "(%s, %v)", step.Action, now)
			}
		}
		if answer := mustRun(t, in, "P performs "+word.String())[0].Answer; answer.Verdict != relation.Holds {
			t.Errorf("%s does not perform %s", model, &word)
		}
	}
}

func TestAPlayOutlivesItsStatementButNotAnInterruptedMove(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	results, err := interp.New(interp.Options{}).Run(ctx, "test", "Up(n) = (1).Up(n + 1) (+) a.0; simulate Up(0);")
	if cancel(); err != nil {
		t.Fatal(err)
	}
	p := results[0].Play
	if err := p.Random(t.Context(), 1, 0); err != nil || !p.Undo() || p.Undo() {
		t.Fatalf("one move, and one to undo: %v", err)
	}
	brief, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	if err := p.Wait(brief, relation.Left, exact.Int(1e15)); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("an endless wait ends with %v", err)
	}
}
