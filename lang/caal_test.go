package lang

import (
	"fmt"
	"strings"
	"testing"
)

func TestReadCCS(t *testing.T) {
	for text, want := range map[string]string{
		"* c;\nagent A-2 = a!.’b' . 0 + B | c.C \\ {a} * d\n;": "use ccs;\n`A-2` = \"a!\".'\"b'\".0 + B | c.C \\ {a};\n",
		"A = 100.tau.A[b/a, c/a];":                             "use tccs;\nA = (100).tau.A[b/a];\n",
		"set L = {a}; L = (set.agent.0) \\ L;":                 "use ccs;\nset L_set = {a};\nL = (set.agent.0) \\ L_set;\n",
		"":                                                     "use ccs;\n",
	} {
		if file, err := ReadCCS("m", text, false); err != nil || file.String() != want {
			t.Errorf("%s: got %s, %v", text, file, err)
		}
	}
	file, err := ReadCCS("m", "A = a.;\nB = 0;\nc = 0; * ;\nD = a.0 ⊕ 0;\nE = "+strings.Repeat("(", 20_000), true)
	want := `1:7: expected a process, found ';'
3:1: expected the name of a process, which starts upper-case, found 'c'
4:9: unexpected character '⊕' (U+2295): type (+)
5:10006: this is nested more than 10000 deep, which is the limit`
	if messages(err) != want || file.String() != "use tccs;\nB = 0;\n" {
		t.Errorf("%s\n%s", messages(err), file)
	}
}

func project(mode string, properties ...string) string {
	return fmt.Sprintf(`{"title": null, "ccs": "P = a.P;\r\nX = 0;", "inputMode": %s, "properties": [%s]}`, mode, strings.Join(properties, ","))
}

func hml(definitions, formula string) string {
	return fmt.Sprintf(`{"className": "HML", "status": "0", "options": {"process": "P", "definitions": %q, "topFormula": %q}}`, definitions, formula)
}

func relation(class, options string) string {
	return fmt.Sprintf(`{"className": %q, "options": {"firstProcess": "P", "secondProcess": "X", %s}}`, class, options)
}

func TestPropertiesHaveTheMeaningOfCAAL(t *testing.T) {
	const timed, untimed = `"TCCS"`, `null`
	for _, c := range [][3]string{
		{untimed, relation("Bisimulation", `"type": "weak", "time": "untimed"`), "P ~ X under weak timed;"},
		{timed, relation("Bisimulation", `"type": "strong", "time": "untimed"`), "P ~ X under untimed;"},
		{timed, relation("Simulation", `"type": "weak", "time": null`), "P <= X under weak timed simulation;"},
		{timed, relation("SimulationEquivalence", `"type": "strong", "comment": 3`), "P ~ X under timed simulation;"},
		{timed, relation("TraceInclusion", `"type": "weak", "time": "untimed"`), "P <= X under weak untimed traces;"},
		{timed, relation("TraceEquivalence", `"type": "strong", "time": "timed"`), "P ~ X under timed traces;"},
		{untimed, hml("", "<->T or [[a, 'b]]F and tt;"), "P |= <->tt or [[a, 'b]]ff and tt;"},
		{timed, hml("", "[-]<<a, ->>tt"), "P |= [-, 1]<<-, 1>>tt;"},
		{timed, hml("", "<<0>>[0,0]<2,2>[1,3]tt;"), "P |= <2>[1..3]tt;"},
		{timed, hml("", "<<0,6>>tt and [0,1]ff"), "P |= (tt or <<1..6>>tt) and (ff and [1..1]ff);"},
		{untimed, hml("X MAX= Ty; * c\nTy min=<a>Ty", "X;"), "formula X_1 max = Ty;formula Ty min = <a>Ty;P |= X_1;"},
		{timed, hml("Y max= <0,1>[0,2]Y;", "Y"), "formula Y max = Part1_1 or <1..1>Part1_1;formula Part1_1 max = Y and [1..2]Y;P |= Y;"},
	} {
		file, err := ReadCAAL("m", project(c[0], c[1]))
		if err != nil || file.Properties[0].Err != nil {
			t.Fatal(c[1], err, file.Properties)
		}
		if got := strings.Join(each(file.Properties[0].Statements, func(s Statement) string { return Print(s) }), ""); got != c[2] {
			t.Errorf("%s\ngot  %s\nwant %s", c[1], got, c[2])
		}
	}
}

func TestABrokenPropertyStopsNothingElse(t *testing.T) {
	for property, want := range map[string]string{
		`null`:                                         "a property is an object",
		`{"className": "HML", "options": 1}`:           "a property is an object",
		relation("Barbed", `"type": "weak"`):           `no class of property named "Barbed"`,
		relation("Simulation", `"type": 1`):            `"type" must be "strong" or "weak"`,
		relation("Simulation", `"time": "x"`):          `"type" must be`,
		hml("", "Safe;"):                               "1:1: the variable Safe is not defined",
		hml("Y max= tt;\nY min= ff;", "Y;"):            "2:1: Y is defined twice",
		hml("Y = tt;", "tt"):                           "1:3: expected 'min=' or 'max='",
		hml("", ""):                                    "expected a formula",
		hml("", "<1>tt"):                               "only in a TCCS project",
		strings.Replace(hml("", "T"), `"P"`, `"p"`, 1): "did you mean P?",
	} {
		file, err := ReadCAAL("m", project(`"CCS"`, hml("Safe max= tt", "Safe"), property))
		if err != nil || len(file.Statements) != 3 || file.Properties[0].Err != nil || file.Properties[1].Statements != nil {
			t.Fatal(property, err, file.Properties)
		}
		wantError(t, property, file.Properties[1].Err, want)
	}
}

func TestBrokenProjects(t *testing.T) {
	for text, want := range map[string]string{
		"P = a.0;":                      "goes in a .ccs file",
		"{\n \"ccs\": \"\",,}":          "2:12: the JSON of this project is broken",
		`{"ccs": null}`:                 "missing or null",
		`{"ccs": ["P = 0;"]}`:           "is not a string",
		`{"ccs": "P = 0;\n\nQ = a.b;"}`: "3:8: expected '.', found ';'",
	} {
		_, err := ReadCAAL("m", text)
		wantError(t, text, err, want)
	}
	file, err := ReadCAAL("m", `{"ccs": "P = 1.0;", "inputMode": 7, "properties": {}}`)
	if err != nil || file.String() != "use tccs;\nP = (1).0;\n" {
		t.Fatal(file, err)
	}
	wantError(t, "properties", file.Properties[0].Err, "is not a list")
}
