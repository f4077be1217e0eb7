package tests

// These tests, with the transcript testdata/faults.txt, are for the kinds of fault that users have met
// in other tools. Four more are tested elsewhere: in testdata/files.txt a delay of 100 read as 10,
// nested relabellings composed wrongly, and a least fixed point under a greatest one; in
// testdata/errors.txt the message for unguarded recursion.

import (
	"encoding/json"
	"fmt"
	"math/big"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lockstep-lang/lockstep/runtime/relation"
)

// A jsonLine is what these tests read of a line of --json.
type jsonLine struct {
	Query, Verdict, Unknown string
	States, Transitions     int
	Evidence                struct {
		Reason, Side, Formula string
		Story                 []string
		Word, Run             []jsonMove
		Strategy              json.RawMessage
	}
}

type jsonMove struct{ Wait, Action string }

// answers runs a script, whose checks must go as they claim.
func answers(t *testing.T, folder, script string, flags ...string) (lines []jsonLine) {
	t.Helper()
	write(t, filepath.Join(folder, "script.lks"), script)
	done := lockstep(t, folder, "", append([]string{"run", "script.lks", "--json"}, flags...)...)
	if done.code != 0 {
		t.Fatalf("%.2000s\nends with code %d:\n%.2000s%.2000s", script, done.code, done.stdout, done.stderr)
	}
	for text := range strings.Lines(done.stdout) {
		var line jsonLine
		if err := json.Unmarshal([]byte(text), &line); err != nil {
			t.Fatal(err)
		}
		lines = append(lines, line)
	}
	return lines
}

// underEach asks whether A ~ B under each relation of the spectrum.
func underEach() (queries string) {
	for _, r := range relation.All() {
		queries += fmt.Sprintf("A ~ B under %v;\n", r)
	}
	return queries
}

// differingPairs returns a folder, and scripts that run there. Each defines an A and a B which few
// relations relate, and one of which has an action that the other lacks.
func differingPairs(t *testing.T) (folder string, scripts []string) {
	folder = t.TempDir()
	write(t, filepath.Join(folder, "none.aut"), "des (0,0,1)\n")
	write(t, filepath.Join(folder, "loop.aut"), "des (0,1,1)\n(0,\"a\",0)\n")
	write(t, filepath.Join(folder, "odd.aut"), "des (0,3,3)\n(0,\"tick\",1)\n(1,\"G !1 <x>, \\y\",2)\n(2,\"tt\",2)\n")
	return folder, []string{
		"A = 0; B = a.0;",
		"A = (1).0; B = a.B;",
		"A = a.(tau.(1).b.0 + c.0); B = a.(1).b.0 + tau.B;",
		`import "none.aut" as A; import "loop.aut" as B;`,
		`import "odd.aut" as A; import "none.aut" as B;`,
		"time dense; A = 0; B = (1/2).a.0;",
		"automaton A { initial location L; } automaton B { clock x; initial location L while x < 1; L -a-> L when x > 0; }",
	}
}

func TestAnEdgeThatMattersAtOneInstantIsSeenInTCheckersFiles(t *testing.T) {
	const model = `system:s
event:a
event:b
clock:1:x
clock:1:y
process:P
location:P:l0{initial:}
location:P:l1{invariant:x<2}
edge:P:l0:l1:b{provided:x==1 : do:x=0;y=0}
edge:P:l1:l0:a{do:x=0}
edge:P:l1:l0:a{provided:y<1 : do:y=0}
`
	folder := t.TempDir()
	write(t, filepath.Join(folder, "a.tck"), model)
	for guard, code := range map[string]int{"x==1": 1, "x<1": 0} {
		write(t, filepath.Join(folder, "b.tck"), model+"edge:P:l1:l0:a{provided:"+guard+"}\n")
		for _, under := range []string{"timed", "weak-timed", "fused-timed", "simulation"} {
			if done := lockstep(t, folder, "", "compare", "a.tck", "b.tck", "--under", under); done.code != code {
				t.Errorf("with an edge at %s, under %s: %+v", guard, under, done)
			}
		}
	}
}

func TestAskingForMoreEvidenceChangesNoVerdict(t *testing.T) {
	t.Parallel()
	folder, scripts := differingPairs(t)
	for _, script := range append(scripts, "A = a.tau.(1).0; B = a.(1).0;", `import "none.aut" as A; B = 0;`) {
		plain := answers(t, folder, script+underEach())
		rich := answers(t, folder, script+underEach(), "--report", "r.html", "--certificates", "proofs")
		if !slices.EqualFunc(plain, rich, func(a, b jsonLine) bool { return a.Verdict == b.Verdict }) {
			t.Errorf("%s\nplainly: %+v\nwith pictures and certificates: %+v", script, plain, rich)
		}
	}
}

func TestTheSmallestDifferenceCanBeDrawnAndCertified(t *testing.T) {
	folder, _ := differingPairs(t)
	compared := lockstep(t, folder, "", "compare", "none.aut", "loop.aut", "-o", "why.svg", "--certificate", "why.json")
	verified := lockstep(t, folder, "", "verify", "why.json")
	if compared.code != 1 || compared.stderr != "" || verified.code != 0 || !strings.Contains(read(t, filepath.Join(folder, "why.svg")), ">a</text>") {
		t.Errorf("%+v\n%+v", compared, verified)
	}
}

func TestAFormulaCanBeCheckedOnBothSidesAndTellsThemApart(t *testing.T) {
	t.Parallel()
	folder, scripts := differingPairs(t)
	for _, script := range scripts[:5] { // dense time has strategies instead
		checks := ""
		for _, line := range answers(t, folder, script+underEach()) {
			if e := line.Evidence; e.Formula != "" {
				sides := map[string][2]string{"left": {"A", "B"}, "right": {"B", "A"}}[e.Side]
				checks += fmt.Sprintf("check %s |= %s; check not %s |= %[2]s;\n", sides[0], e.Formula, sides[1])
			}
		}
		if len(answers(t, folder, script+checks)) < len(relation.All()) {
			t.Errorf("%s has few formulas:\n%s", script, checks)
		}
	}
}

func TestEveryNoHasEvidenceOfOneForm(t *testing.T) {
	t.Parallel()
	folder, scripts := differingPairs(t)
	refuted := map[string]bool{}
	for _, script := range scripts {
		for _, line := range answers(t, folder, script+underEach()) {
			if e := line.Evidence; line.Verdict == "fails" {
				refuted[line.Query] = true
				if e.Reason == "" || e.Side == "" || len(e.Story) == 0 || e.Formula == "" && e.Word == nil && e.Strategy == nil {
					t.Errorf("%s %s has only %+v", script, line.Query, e)
				}
			}
		}
	}
	if len(refuted) != len(relation.All()) {
		t.Errorf("only these failed: %v", refuted)
	}
}

// absolute writes moves as they follow "performs".
func absolute(t *testing.T, moves []jsonMove) (word string) {
	now := new(big.Rat)
	for _, move := range moves {
		wait, ok := new(big.Rat).SetString(move.Wait)
		if !ok {
			t.Fatalf("%q is no number", move.Wait)
		}
		if now.Add(now, wait); move.Action != "" {
			word += fmt.Sprintf("(%s, %s)", move.Action, now.RatString())
		}
	}
	return word
}

// Each location's zone holds valuations from which the next edge cannot be taken, so a run that
// picks its instants zone by zone goes astray.
func TestACounterexampleIsARealRun(t *testing.T) {
	const narrow = `automaton %s {
		clock x, y, z;
		initial location L0; location L1; location L2; location L3; location L4;
		L0 -a-> L1 when x > 0 reset y;
		L1 -b-> L2 when y > 0 reset z;
		L2 -c-> L3 when x < 8 && y > 7 && z < 1;
		%s
	}`
	folder := t.TempDir()
	script := fmt.Sprintf(narrow, "A", "L3 -d-> L4 when x - y > 1/2;") + fmt.Sprintf(narrow, "B", "")
	lines := answers(t, folder, script+"check not A <= B under timed language; check not A <= B under timed traces; check not A |= max X. [d]ff and [-, 0..]X;")
	for _, line := range lines {
		word := absolute(t, append(line.Evidence.Word, line.Evidence.Run...))
		if !strings.Contains(word, "(d, ") {
			t.Fatalf("%s has the run %q", line.Query, word)
		}
		answers(t, folder, script+"check A performs "+word+"; check not B performs "+word+";")
	}
}

func TestDeepTermsOverflowNoStack(t *testing.T) {
	t.Parallel()
	const n = 9_000
	for name, term := range map[string]string{
		"prefixes":     strings.Repeat("a.", 5*n) + "0",
		"brackets":     strings.Repeat("(", n) + "a.0" + strings.Repeat(")", n),
		"choices":      strings.Repeat("a.0 + (", n) + "a.0" + strings.Repeat(")", n),
		"components":   strings.Repeat("0 | ", n) + "a.0",
		"relabellings": "(a.0)" + strings.Repeat("[b/c]", n),
		"conditions":   strings.Repeat("if 1 < 0 then 0 else ", n) + "a.0",
	} {
		t.Run(name, func(t *testing.T) {
			folder := t.TempDir()
			lines := answers(t, folder, "use ccs; P = "+term+"; check P |= <a>tt; check not P ~ b.0; steps P; normal P; print P;")
			if done := lockstep(t, folder, "", "fmt", "script.lks"); len(lines) != 5 || done.code != 0 {
				t.Errorf("%d results, and fmt gives %.200s", len(lines), done.stderr)
			}
		})
	}
}

func TestAFileNeedsNoLastNewline(t *testing.T) {
	folder := t.TempDir()
	for name, text := range map[string]string{
		"p.aut":  "des (0,2,2)\n(0,a,1)\n(1,b,0)",
		"p.ccs":  "Q = b.P; P = a.Q; * the end",
		"p.lks":  "use ccs; P = a.b.P; // the end",
		"p.tck":  "system:s\nevent:a\nevent:b\nprocess:P\nlocation:P:l{initial: : urgent:}\nlocation:P:k{urgent:}\nedge:P:l:k:a\nedge:P:k:l:b",
		"p.caal": `{"ccs": "P = a.b.P;"}`,
	} {
		write(t, filepath.Join(folder, name), text)
		if name == "p.ccs" {
			name += ":P"
		}
		if done := lockstep(t, folder, "", "explore", name, "--time", "discrete"); done.stdout != "2 states, 2 transitions\n" {
			t.Errorf("%s gives %+v", name, done)
		}
	}
}
