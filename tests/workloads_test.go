package tests

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"strings"
)

// A component of an mCRL2 model: its initial process, and the actions that it can show.
type component struct {
	process string
	actions []string
}

// A handshake makes two actions of neighbouring components into a third.
type handshake struct{ left, right, joint string }

// mcrl2Network composes components one at a time, so that mCRL2 sees few multi-actions at each step.
// A handshake is made as soon as both its actions are there, and those joint actions in hidden are silent.
func mcrl2Network(equations string, components []component, handshakes []handshake, hidden []string) string {
	var declared, open []string
	system := ""
	for _, c := range components {
		declared, open = append(declared, c.actions...), append(open, c.actions...)
		var made []string
		for _, h := range handshakes {
			if rest, ok := without(open, h.left, h.right); ok {
				open = rest
				made, open, declared = append(made, fmt.Sprintf("%s|%s -> %s", h.left, h.right, h.joint)), append(open, h.joint), append(declared, h.joint)
			}
		}
		if system == "" {
			system = c.process
			continue
		}
		system = fmt.Sprintf("allow({%s}, comm({%s}, %s || %s))", strings.Join(open, ", "), strings.Join(made, ", "), system, c.process)
	}
	return fmt.Sprintf("act %s;\nproc\n%s\ninit hide({%s}, %s);\n", strings.Join(declared, ", "), equations, strings.Join(hidden, ", "), system)
}

func without(actions []string, a, b string) (rest []string, hadBoth bool) {
	for _, action := range actions {
		if action != a && action != b {
			rest = append(rest, action)
		}
	}
	return rest, len(rest) == len(actions)-2
}

// scheduler is Milner's: n cyclers pass a token round a ring.
func scheduler(n int) (script, mcrl2 string) {
	script = fmt.Sprintf(`use ccs;
const n = %d;
Waiting(i) = token[i].Holding(i);
Holding(i) = a[i].(b[i].'token[(i + 1) %% n].Waiting(i) + 'token[(i + 1) %% n].b[i].Waiting(i));
Sys = (Holding(0) | par i in 1..n - 1: Waiting(i)) \ {token};
`, n)
	var equations string
	var components []component
	var handshakes []handshake
	var hidden []string
	for i := range n {
		name := func(stem string) string { return fmt.Sprint(stem, i) }
		give := fmt.Sprint("give", (i+1)%n)
		equations += fmt.Sprintf("Holding%[1]d = a%[1]d.(b%[1]d.%[2]s + %[2]s.b%[1]d).Waiting%[1]d; Waiting%[1]d = take%[1]d.Holding%[1]d;\n", i, give)
		components = append(components, component{name("Waiting"), []string{name("a"), name("b"), name("take"), give}})
		handshakes, hidden = append(handshakes, handshake{name("give"), name("take"), name("pass")}), append(hidden, name("pass"))
	}
	components[0].process = "Holding0"
	return script, mcrl2Network(equations, components, handshakes, hidden)
}

// pipeline is n cells in a row, each of which holds an item for two ticks.
func pipeline(n int) (script, mcrl2 string) {
	script = fmt.Sprintf(`use teccs;
Cell(i) = $link[i].(2).$'link[i + 1].Cell(i);
Sys = (par i in 0..%d: Cell(i))[put/link[0], get/link[%d]] \ {link};
`, n-1, n)
	var equations string
	var components []component
	var handshakes []handshake
	var hidden []string
	ticking := "tick0"
	for i := range n {
		name := func(stem string) string { return fmt.Sprint(stem, i) }
		give := fmt.Sprint("give", i+1)
		equations += fmt.Sprintf("Cell%[1]d(age: Nat) = tick%[1]d.Cell%[1]d(if(age == 1 || age == 2, age + 1, age))"+
			" + (age == 0) -> take%[1]d.Cell%[1]d(1) + (age == 3) -> %[2]s.Cell%[1]d(0);\n", i, give)
		components = append(components, component{name("Cell") + "(0)", []string{name("tick"), name("take"), give}})
		if i > 0 {
			handshakes = append(handshakes, handshake{name("give"), name("take"), name("pass")}, handshake{ticking, name("tick"), name("ticks")})
			ticking, hidden = name("ticks"), append(hidden, name("pass"))
		}
	}
	return script, mcrl2Network(equations, components, handshakes, hidden)
}

// withOwnOperators writes a model of the scheduler with a user's copies of parallel composition and restriction.
func withOwnOperators(n int) string {
	script, _ := scheduler(n)
	script, _, _ = strings.Cut(script, "Sys =")
	return strings.Replace(script, "use ccs;", `calculus own extends ccs {
  op P || Q;
  op hide[S](P);
  rule P -a-> P'              =>  P || Q -a-> P' || Q;
  rule Q -a-> Q'              =>  P || Q -a-> P || Q';
  rule P -a-> P', Q -'a-> Q'  =>  P || Q -tau-> P' || Q';
  rule P -a-> P'              =>  hide[S](P) -a-> hide[S](P')  if !(a in S);
}
use own;`, 1) + `Ring(i) = if i == 0 then Holding(0) else Ring(i - 1) || Waiting(i);
Sys = hide[{token}](Ring(n - 1));
`
}

// buffers is n one-place buffers in a row, against a counter.
func buffers(n int) string {
	return fmt.Sprintf(`use ccs;
const n = %d;
Buffer(i) = link[i].'link[i + 1].Buffer(i);
Holds(k) = (if k < n then put.Holds(k + 1) else 0) + (if k > 0 then 'get.Holds(k - 1) else 0);
check (par i in 0..n - 1: Buffer(i))[put/link[0], get/link[n]] \ {link} ~ Holds(0) under weak timed;
`, n)
}

// graph writes an .aut file whose steps come from a function.
func graph(states int, steps func(add func(from int, label string, to int))) string {
	var body bytes.Buffer
	count := 0
	steps(func(from int, label string, to int) {
		count++
		fmt.Fprintf(&body, "(%d,%q,%d)\n", from, label, to)
	})
	return fmt.Sprintf("des (0,%d,%d)\n%s", count, states, body.Bytes())
}

// chain makes naive refinement split off one state a round.
func chain(n int) string {
	return graph(n+1, func(add func(int, string, int)) {
		for i := range n {
			add(i, "tick", i+1)
		}
	})
}

// fibonacci is a ring that spells the Fibonacci word, the worst case of Hopcroft's algorithm.
func fibonacci(n int) string {
	word := "a"
	for grow := strings.NewReplacer("a", "ab", "b", "a"); len(word) < n; {
		word = grow.Replace(word)
	}
	return graph(n, func(add func(int, string, int)) {
		for i := range n {
			add(i, word[i:i+1], (i+1)%n)
		}
	})
}

// random has each state of a random graph twice, and each step leads to either copy of its target.
// A quarter of the steps are silent.
func random(n int) string {
	rng, half := rand.New(rand.NewPCG(1, 1)), n/2
	return graph(2*half, func(add func(int, string, int)) {
		for from := range half {
			for _, to := range []int{(from + 1) % half, rng.IntN(half), rng.IntN(half)} {
				label := []string{"a", "b", "c", "tau"}[rng.IntN(4)]
				add(from, label, to+half*rng.IntN(2))
				add(from+half, label, to+half*rng.IntN(2))
			}
		}
	})
}
