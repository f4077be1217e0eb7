package verify_test

import (
	"bytes"
	"context"
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/lockstep-lang/lockstep/interp/internal/verify"
	"github.com/lockstep-lang/lockstep/runtime/lts"
)

// stored returns the certificates of format 1 that every later version must accept. Never remake them.
func stored(t testing.TB) map[string][]byte {
	paths, _ := filepath.Glob("testdata/format1/*.json") // the pattern is well formed
	all := map[string][]byte{}
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		all[strings.TrimSuffix(filepath.Base(path), ".json")] = data
	}
	return all
}

func TestFormat1StaysAccepted(t *testing.T) {
	want := map[string]string{
		"laws":        "holds by bisimulation: Beats ~ $0 under timed",
		"normal-form": "holds by normal form: Inf + Inf ~ Inf | 0 under timed",
		"rooted":      "holds by bisimulation: G ~ H under rooted weak timed",
		"branching":   "fails by formula: tau.a.0 + b.0 + a.0 ~ tau.a.0 + b.0 under branching",
		"divergence":  "fails by formula: Spin ~ a.0 under divbranching",
		"zones":       "holds by zones: Whole ~ Split under timed",
		"strategy":    "fails by formula: Whole ~ Gap under barbed",
		"theorem":     "holds by proof: c.(a.0 | b.0) | Grow ~ Spread | c.(a.b.0 + b.a.0) under timed",
		"relabelling": "holds by proof: forall x: ('x.0 | a.0)[b/a] ~ (a.0 | 'x.0)[b/a] under timed",
		"false-law":   "fails by formula: forall P, t: tau.0 + (t).P ~ tau.0 under timed",
	}
	got, all := map[string]string{}, stored(t)
	var text []byte
	for name, data := range all {
		c := decode(t, data)
		if err := check(t, c); err != nil {
			t.Errorf("%s: %v", name, err)
		}
		got[name], text = c.Claim.Verdict+" by "+c.Claim.By+": "+c.Claim.Shown(), append(text, data...)
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("they establish %q", got)
	}
	for _, name := range fieldNames(reflect.TypeFor[verify.Certificate]()) {
		if !bytes.Contains(text, []byte(`"`+name+`":`)) {
			t.Errorf("no stored certificate has the field %q", name)
		}
	}
}

func fieldNames(t reflect.Type) (names []string) {
	switch t.Kind() {
	case reflect.Pointer, reflect.Slice, reflect.Array:
		return fieldNames(t.Elem())
	case reflect.Struct:
		for i := range t.NumField() {
			if name, _, _ := strings.Cut(t.Field(i).Tag.Get("json"), ","); name != "" {
				names = append(names, name)
			}
			names = append(names, fieldNames(t.Field(i).Type)...)
		}
	}
	return names
}

func TestWhatIsNoCertificate(t *testing.T) {
	const head = `{"format": "lockstep-certificate", "version": `
	for text, want := range map[string]string{
		"":                                   "it is not JSON",
		"check a.0 ~ a.0;":                   "it is not JSON",
		head + "1":                           "it is not JSON",
		head + "1} {}":                       "it is not JSON",
		strings.Repeat("[", 100_000):         "it is not JSON",
		"[]":                                 "the array at byte 1",
		"null":                               `it lacks "format"`,
		`{"format": "lockstep-certificate"}`: `its version is ""`,
		head + `2, "new": 1}`:                `its version is "2"`,
		head + `1e999}`:                      `its version is "1e999"`,
		head + `1, "new": 1}`:                `unknown field "new"`,
		head + `1, "claim": {"law": 99999999999999999999}}`: "the number 99999999999999999999 at byte",
		head + `1, "claim": {"classes": [[[0.5]]]}}`:        "the number 0.5 at byte",
	} {
		if _, err := verify.Decode([]byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60q: got %v, want %q", text, err, want)
		}
	}
}

func TestEachFaultHasItsCause(t *testing.T) {
	all := stored(t)
	for _, c := range []struct{ name, old, new, want string }{
		{"laws", `"discrete"`, `"dense"`, "show nothing in dense time"},
		{"laws", `"discrete"`, `"fuzzy"`, "no time domain"},
		{"laws", `"verdict": "holds"`, `"verdict": "fails"`, "cannot give the verdict"},
		{"laws", `"by": "bisimulation"`, `"by": "magic"`, "no method"},
		{"laws", `"by": "bisimulation"`, `"by": "normal form"`, "not have the same normal form"},
		{"laws", `"by": "bisimulation"`, `"by": "bisimulation", "if": "false"`, "only a lemma"},
		{"laws", `$0 under timed",` + "\n", `$0 under traces",`, "not a bisimilarity"},
		{"laws", `"Beats ~ $0`, `"check not Beats ~ $0`, "not a comparison"},
		{"laws", `"Beats ~ $0`, `"Beats ~ Beats; Beats ~ $0`, "not one statement"},
		{"laws", `"Beats ~ $0`, `"forall P: Beats ~ P + $0`, "the instance has 0"},
		{"laws", `"Beats ~ $0`, `"Other ~ $0`, "Other is not defined"},
		{"laws", `"Beats ~ $0`, `"Beats ~ 0`, "the right reaches a state that is in no class"},
		{"laws", `[[3],[5]]`, `[[3],[]],[[],[5]]`, "different classes"},
		{"laws", `[[3],[5]]`, `[[3],[9000000000000000000]]`, "no term 9000000000000000000"},
		{"laws", `"args":[1,2]`, `"args":[1,3]`, "no earlier term 3"},
		{"laws", `"args":[1,2]`, `"args":[1]`, "term 3 is not a process"},
		{"laws", `["2"]`, `["1e999999999"]`, "not a number"},
		{"laws", `["2"]`, `["` + strings.Repeat("9", 100_000) + `"]`, "too long"},
		{"laws", `"law":15`, `"law":-1`, "no law -1"},
		{"laws", `law sum_once: P + P = P;\n  law sum_unit: P + $0`, `law sum_once: P + Q = P;\n  law sum_unit: P + $0`, "lemma 5: nothing answers"},
		{"laws", `op $P;`, `op $P; op peek(P); rule peek(a.P) -a-> P;`, "no format that makes bisimilarity a congruence"},
		{"laws", `teccs extends ccs`, `teccs extends tccs`, "does not extend"},
		{"laws", `"Beats = `, `"Beats = 0;", "Beats = `, "defined twice"},
		{"laws", `"Beats = `, `"Beats = sum i in 1..99999: sum j in 1..99999: sum k in 1..99999: `, "the limit of 8 MB"},
		{"laws", `"Beats = `, `"Up(n) = Up(n + 1);", "Beats = Up(0) + `, "the limit of 8 MB"},
		{"laws", `"scripts": [`, `"scripts": [null,`, "a script is missing"},
		{"laws", `"definitions"`, `"graphs": [{"name":"G","initial":0}], "definitions"`, "not about graphs"},
		{"rooted", `"initial":0`, `"initial":9000000000000000000`, "that another cannot answer"},
		{"rooted", `rooted weak timed`, `timed`, "that another cannot answer"},
		{"rooted", `"discrete"`, `"trivial"`, "no meaning in trivial time"},
		{"branching", `under branching`, `under weak timed`, "not one that weak timed preserves"},
		{"branching", `"kind":"move"`, `"kind":"diverge"`, "not one that branching preserves"},
		{"branching", `"kind":"move"`, `"kind":"move","wait":"9000000000000000000000"`, "waits too long"},
		{"branching", `"kind":"move"`, `"kind":"move","wait":"1/2"`, "time is discrete"},
		{"branching", `"kind":"move"`, `"kind":"move","while":[0]`, "no earlier formula 0"},
		{"branching", `b.0 + a.0`, `b.0`, "of both sides"},
		{"divergence", `Spin = tau.Spin`, `Spin = Spin`, "unguarded"},
		{"divergence", `Spin = tau.Spin`, `Spin = tau.0`, "of both sides"},
		{"zones", `"x > 1"`, `"x > 3/2"`, "the action a of the left has no answer"},
		{"zones", `"x <= 3"`, `"x <= 4"`, "a delay of the left has no answer"},
		{"zones", `"x > 1"`, `"z > 1"`, `no clock "z"`},
		{"zones", `"x > 1"`, `"x + y > 1"`, "not a constraint"},
		{"zones", `"x <= 3"`, `"x >= 3"`, "false at time 0"},
		{"zones", `"x":"0"`, `"x":"-1"`, "cannot be set"},
		{"zones", `"locations":[0,0]`, `"locations":[0,7]`, "no location 7"},
		{"zones", `"locations":[0,0]`, `"locations":[1,0]`, "related to none"},
		{"strategy", `under barbed`, `under weak timed`, "no formula can be checked"},
		{"theorem", `"upToContext":true`, `"upToContext":false`, "nothing answers"},
		{"theorem", `"lemmas":[10`, `"lemmas":[900`, "no earlier lemma 900"},
		{"theorem", `a.(b.0 | Spread)`, `a.(c.0 | Spread)`, "nothing answers"},
		{"relabelling", `["v","[b/a]"]`, `["v","compose(v, v)"]`, "uses a later one"},
		{"relabelling", `["v","[b/a]"]`, `["v","3"]`, "a relabelling belongs here"},
		{"false-law", `["0"]`, `["-1"]`, "not a duration"},
		{"false-law", `["0"]`, `["1"]`, "of both sides"},
		{"false-law", `["a.0"]`, `[]`, "no process 0"},
	} {
		if !bytes.Contains(all[c.name], []byte(c.old)) {
			t.Errorf("%s has no %q", c.name, c.old)
			continue
		}
		times := 1
		if strings.Contains(c.old, "upToContext") {
			times = -1
		}
		err := check(t, decode(t, bytes.Replace(all[c.name], []byte(c.old), []byte(c.new), times)))
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s with %.60q: got %.200v, want %q", c.name, c.new, err, c.want)
		}
	}
}

// Without the proof of P + P = P the checker must not apply it, and then Beats is infinite.
func TestALawNeedsItsProof(t *testing.T) {
	c := decode(t, stored(t)["laws"])
	c.Scripts[0].Lemmas = nil
	if err := check(t, c); err == nil || !strings.Contains(err.Error(), "in no class") {
		t.Errorf("got %v", err)
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for name, data := range stored(t) {
		if err := verify.Check(ctx, decode(t, data), lts.Limits{}); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

// FuzzCheck requires that no text makes the checker go wrong, and that what it accepts is true.
func FuzzCheck(f *testing.F) {
	for _, data := range stored(f) {
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		c, err := verify.Decode(data)
		if err != nil || check(t, c) != nil {
			return
		}
		c.Claim.Text = c.Claim.Shown()
		for _, s := range c.Scripts {
			s.ShownDefinitions()
		}
		if opposite := map[string]string{"holds": "fails", "fails": "holds"}; askable(c) && ask(t, c).String() == opposite[c.Claim.Verdict] {
			t.Errorf("%s is accepted, but the engines do not agree", c.Claim.Text)
		}
	})
}

// askable reports whether ask can write the systems of a certificate faithfully.
func askable(c *verify.Certificate) bool {
	return len(c.Scripts) == 1 && len(c.Scripts[0].Graphs)+len(c.Scripts[0].Automata) == 0
}
