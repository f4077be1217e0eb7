package lang

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/lockstep-lang/lockstep/lang/internal/front"
	"github.com/lockstep-lang/lockstep/lang/internal/layout"
)

// Reformat returns a script in the one style: a statement to a line, even spacing and indentation,
// and ASCII for pasted symbols. Comments, brackets and the line breaks inside a statement stay.
// The result has the same tree, and Reformat leaves it as it is. A script with a mistake is refused.
func Reformat(name, text string) (string, error) { return Limits{}.Reformat(name, text) }

// Reformat is the function Reformat within these limits.
func (l Limits) Reformat(name, text string) (string, error) {
	before, err := l.Parse(name, text)
	if err != nil {
		return "", err
	}
	r := l.open(name, text)
	tokens := front.Scan(r.source.Text)
	for script := r.script(false); script.Statement() != nil; {
		for _, parsed := range script.Tokens() {
			i, _ := slices.BinarySearchFunc(tokens, parsed.Start, func(t front.Token, start int) int { return cmp.Compare(t.Start, start) })
			tokens[i] = parsed
		}
	}
	tidy := layout.Set(tokens, spelling)

	// The result may replace the only copy of a file, so it is checked.
	l.FileSize = len(tidy)
	if after, err := l.Parse(name, tidy); err != nil || after.String() != before.String() {
		return "", Errorf(r.place(1, 1), "reformatting would change this script, so it is left alone; please report this")
	}
	return tidy, nil
}

func spelling(t *front.Token) string {
	switch t.Plain() {
	case front.String:
		return strconv.Quote(t.Text)
	case front.Backquoted:
		return backquote(t.Text)
	}
	return t.Text
}
