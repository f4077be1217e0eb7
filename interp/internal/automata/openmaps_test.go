package automata

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/lockstep-lang/lockstep/lang"
	"github.com/lockstep-lang/lockstep/runtime/lts"
	"github.com/lockstep-lang/lockstep/runtime/relation"
)

func doors(t *testing.T) *script {
	s := newScript(t)
	s.run(`
		automaton Quick {
		  clock x; initial location Shut while x <= 3; location Ajar; location Wide;
		  Shut -tau-> Ajar when x >= 1 && x <= 2 reset x; Ajar -enter-> Wide when x == 1;
		}
		automaton Slow {
		  clock y; initial location Closed; location Free; location Gone;
		  Closed -tau-> Free when y >= 1 reset y; Free -pass-> Gone when y == 1;
		}
		morphism Into: Quick -> Slow { Shut -> Closed; Ajar -> Free; clock y -> x; }`)
	return s
}

func TestFailuresNameTheClause(t *testing.T) {
	for text, want := range map[string][]string{
		"morphism M: Quick -> Slow { Shut -> Closed; Ajar -> Free; } check not morphism M;":                     {"clock map", "y"},
		"morphism M: Quick -> Slow { Shut -> Closed; clock y -> x; } check not morphism M;":                     {"location map", "Ajar"},
		"morphism M: Quick -> Slow { Shut -> Free; Ajar -> Free; clock y -> x; } check not morphism M;":         {"initial location"},
		"morphism M: Quick -> Slow { Shut -> Closed; Ajar -> Gone; clock y -> x; } check not open M;":           {"not a morphism", "silent edge: Shut -tau-> Ajar", "x = 1"},
		"morphism M: Slow -> Quick { Closed -> Shut; Free -> Ajar; clock x -> y; } check not morphism M;":       {"invariant", "Closed", "y = 4"},
		"check morphism Into; check not open Into;":                                                             {"Quick is in Shut with x = 0", "wait 3 and take Closed -tau-> Free"},
		"span Quick, Slow as Apex, L, R;":                                                                       {"the right can wait"},
		"path (tau, 1)(a, 3) in Quick as P, M;":                                                                 {"no run with (tau, 1)(a, 3)"},
		"morphism M: Slow -> Slow { Closed -> Free; Free -> Free; clock y -> y; } pullback Into, M as A, L, R;": {"the right is not a morphism"},
	} {
		s := doors(t)
		if s.run(text); s.last.Verdict != relation.Fails {
			t.Errorf("%s: %v", text, s.last.Verdict)
		}
		s.contains(s.last.Reason, want...)
	}
}

func TestMistakesAboutMorphisms(t *testing.T) {
	for text, want := range map[string]string{
		"morphism M: Quick -> Slow { Shutt -> Closed; }":                           "did you mean Shut?",
		"morphism M: Quick -> Slow { clock x -> y; }":                              "maps the clocks of Slow to those of Quick",
		"morphism M: Quick -> Slow { Shut -> Closed; Shut -> Free; }":              "mapped twice",
		"morphism M = Into after Into;":                                            "leads to Slow, but the second starts from Quick",
		"morphism Id = identity Quick; pullback Into, Id as A, L, R;":              "one target",
		"automaton N { int n in 0..1; initial location L; } span N, N as A, L, R;": "N has integers",
		"path (tau, 2)(a, 1) as P;":                                                "1 is before 2",
		"path (a, 1)(tau, 2) in Quick as P, M;":                                    "only the last move",
		"path " + strings.Repeat("(tau, 1)", 9) + " as P;":                         "the limit is 8",
	} {
		s := doors(t)
		s.contains(fmt.Sprint(s.try(text)), "t.lks:1:", want)
	}
}

func TestConstructionsPrintAsSource(t *testing.T) {
	s := doors(t)
	s.run(`
		morphism Same = identity Slow;
		pullback Into, Same as Corner, ToQuick, ToSlow;
		morphism Round = Into after ToQuick;
		span Quick, Corner as Apex, Left, Right;
		path (tau, 3/2)(a, k + 1/2) in Quick as Word, Run;
		path ` + strings.Repeat("(tau, 1)", 8) + ` as Long;`)
	var source strings.Builder
	for name, a := range s.automata {
		source.WriteString(lang.Print(Syntax(name, a.Network())) + "\n")
	}
	for name, m := range s.morphisms {
		fmt.Fprintf(&source, "%s\ncheck morphism %s;\n", lang.Print(m.Syntax(name)), name)
	}
	again := newScript(t)
	again.run(source.String() + "check open ToQuick; check not open ToSlow; check open Left; check open Right; check Apex ~ Quick under barbed;")

	lines, _, err := again.names().Run(t.Context(), &lang.RunOf{Morphism: lang.Ident{Name: "Run"}})
	if want := []string{"(tau, 3/2) to Ajar, x = 0", "(enter, 5/2) to Wide, x = 1"}; !slices.Equal(lines, want) {
		t.Errorf("the run is %q: %v", lines, err)
	}
	_, _, err = again.names().Run(t.Context(), &lang.RunOf{Morphism: lang.Ident{Name: "Into"}})
	s.contains(fmt.Sprint(err), "Quick is not a path")
	s.contains(s.morphisms["Into"].Dot(), "p0l1 -> p1l1 [style=dashed", "clock y -> x")
}

func TestSilentListing(t *testing.T) {
	s := newScript(t)
	s.run(`automaton A {
		clock x; initial location L0; location L1; location Never; location Seen;
		L0 -tau-> L1 when x > 0; L1 -tau-> Never when x < 0; L1 -a-> Seen when x == 1;
	}`)
	locations, regions, err := s.names().Silent(t.Context(), &lang.Call{Name: "A"}, lts.Limits{})
	if got, want := fmt.Sprintf("%q %q %v", locations, regions, err),
		`["L0" "L1" "Never"] ["L0 when x == 0" "L1 when x > 0 && x < 1" "L1 when x == 1" "L1 when x > 1"] <nil>`; got != want {
		t.Errorf("got %s", got)
	}
}
