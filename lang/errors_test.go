package lang

import (
	"errors"
	"strings"
	"testing"
)

func TestDetailPutsTheCaretUnderThePlace(t *testing.T) {
	long := strings.Repeat("a.", 500)
	for text, want := range map[string]string{
		"P = 0;\n\tQ = ;":        "        Q = ;\n            ^",
		"P = 茶.e\u0301.;":        "    P = 茶.e\u0301.;\n             ^",
		"P = \x1b[2J;":           "    P = \uFFFD[2J;\n        ^",
		"P = a.":                 "    P = a.\n          ^",
		"P=" + long + ")" + long: "    ..." + long[:80] + ")" + long[:40] + "...\n" + strings.Repeat(" ", 87) + "^",
	} {
		_, err := Parse("f", text)
		e := Errors(err)[0]
		if got := e.Detail(); got != e.Error()+"\n"+want {
			t.Errorf("got\n%s\nwant\n%s", got, want)
		}
	}
}

func TestErrorsKeepsThoseWithoutAPlace(t *testing.T) {
	_, placed := Parse("f", "P;")
	all := Errors(errors.Join(errors.New("disk full"), placed))
	if len(all) != 2 || all[0].Detail() != "disk full" || all[1].Pos.Line != 1 || Errors(nil) != nil {
		t.Error(all)
	}
}

func TestSuggest(t *testing.T) {
	known := []string{"Vend", "Vent", "spectrum", "P", "Clock"}
	for word, want := range map[string]string{
		"Vedn": "Vend", "Venx": "Vend", "specturm": "spectrum", "clock": "Clock", "p": "P", "Q": "", "Server": "", "": "",
	} {
		if got := Suggest(word, known); got != want {
			t.Errorf("%q: got %q, want %q", word, got, want)
		}
	}
}
