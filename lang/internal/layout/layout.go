// Package layout sets the tokens of a script in the one style.
//
// Each statement, and each item of a block, starts a line; only the statements of an edge may share
// one. A line that the author broke inside a statement stays broken, and one blank line stays of any
// number. The space between two tokens depends on the rules of the grammar that took them. The
// parts of neighbouring rules are lined up, and so are comments at the ends of lines.
package layout

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/lockstep-lang/lockstep/lang/internal/front"
	"github.com/lockstep-lang/lockstep/lang/internal/parser"
)

const (
	indentation = "  "
	deepest     = 40  // levels of indentation
	widest      = 120 // what lies further right moves nothing else
)

// A stop is a column in which lines agree.
type stop int

const (
	noStop stop = iota
	premiseStop
	arrowStop
	conditionStop
	commentStop
	stops
)

// A line holds the text that starts at each stop.
type line [stops][]byte

type layout struct {
	lines   []line
	stop    stop // the last one reached on this line
	depth   int  // of blocks
	updates int  // how many of them hold the statements of an edge
	before  *front.Token
	endLine int // of the source, where the last token ended

	betweenItems, mustBreak bool
	inArrow, inFraction     bool
	inOperator              bool // in the declaration of one
}

// Set lays out tokens that were parsed, with the comments among them. Spell gives a token's text.
func Set(tokens []front.Token, spell func(*front.Token) string) string {
	l := layout{betweenItems: true}
	for i := range tokens {
		t, next := &tokens[i], &front.Token{}
		for j := i + 1; j < len(tokens) && t.Kind != front.Comment && next.Kind == 0; j++ {
			if tokens[j].Kind != front.Comment {
				next = &tokens[j]
			}
		}
		switch {
		case t.Kind == front.Comment:
			l.comment(t, i+1 == len(tokens) || tokens[i+1].Line > t.Line+strings.Count(t.Text, "\n") || l.mustBreak)
		case t.Is(";") && l.betweenItems && !continuesBlock(next):
			if t.Line-l.endLine <= 1 {
				l.endLine = t.Line
			}
		default:
			l.token(t, next, spell(t))
		}
	}
	return l.String()
}

// continuesBlock reports whether t would join the statement before it, if a "}" alone ended that.
func continuesBlock(t *front.Token) bool {
	return t.IsName() && (t.Is("up") || t.Is("using") || t.Is("else"))
}

func (l *layout) comment(t *front.Token, endsLine bool) {
	switch {
	case l.before == nil || t.Line > l.endLine:
		l.newLine(t)
	case endsLine && l.before.Kind != front.Comment:
		l.stop = commentStop
	default:
		l.put(" ")
	}
	l.put(strings.TrimRightFunc(t.Text, unicode.IsSpace))
	l.before, l.endLine = t, t.Line+strings.Count(t.Text, "\n")
}

func (l *layout) token(t, next *front.Token, text string) {
	opens, closes := t.IsBlockBrace() && t.Is("{"), t.IsBlockBrace() && t.Is("}")
	if closes {
		l.depth, l.updates = l.depth-1, max(l.updates-1, 0)
	}
	if t.Is("/") { // 3/2 is one number, and 3 / 2 a division
		l.inFraction = next.Kind == front.Int && t.End == next.Start && (l.before.Kind == front.Int || l.before.Is(")"))
	}
	afterComment := l.before != nil && l.before.Kind == front.Comment
	broken := t.Line > l.endLine && (afterComment || !opens && !t.Is(";") && !t.Is(",") && !t.Is("/"))
	switch {
	case closes && l.before.IsBlockBrace() && l.before.Is("{"):
	case l.before == nil || l.mustBreak && !t.Is(";") || broken:
		l.newLine(t)
	case l.stopAt(t) > l.stop:
		l.stop = l.stopAt(t)
	case l.spaced(l.before, t):
		l.put(" ")
	}
	l.put(text)
	if t.Ends && !closes && !opens && !t.Is(";") {
		l.put(";")
	}
	if opens {
		l.depth++
	}
	if opens && t.Rule == parser.LockstepParserRULE_block {
		l.updates++
	}
	if l.betweenItems {
		l.inOperator = t.Is("op")
	}
	l.inArrow = isArrowTail(t) || l.inArrow && !isArrowHead(t)
	l.betweenItems = opens || t.Ends || t.Is(";") || closes && next.Is(";")
	l.mustBreak = l.betweenItems && l.updates == 0
	l.before, l.endLine = t, t.Line
}

func (l *layout) put(text string) {
	cell := &l.lines[len(l.lines)-1][l.stop]
	*cell = append(*cell, text...)
}

func (l *layout) newLine(t *front.Token) {
	afterOpening := l.before != nil && l.before.IsBlockBrace() && l.before.Is("{")
	if l.before != nil && t.Line > l.endLine+1 && l.betweenItems && !afterOpening && !t.IsBlockBrace() {
		l.lines = append(l.lines, line{})
	}
	depth := l.depth
	if !l.betweenItems && !t.IsBlockBrace() {
		depth += 2
	}
	l.lines, l.stop, l.mustBreak = append(l.lines, line{}), noStop, false
	l.put(strings.Repeat(indentation, min(depth, deepest)))
}

func (l *layout) String() string {
	for s := noStop + 1; s < stops; s++ {
		for first := 0; first < len(l.lines); first++ {
			last, width := first, 0
			for ; last < len(l.lines) && l.lines[last][s] != nil; last++ {
				if w := utf8.RuneCount(l.lines[last][noStop]); w <= widest {
					width = max(width, w)
				}
			}
			for ; first < last; first++ {
				left := &l.lines[first][noStop]
				*left = append(*left, strings.Repeat(" ", max(width-utf8.RuneCount(*left), 0)+1)...)
				*left = append(*left, l.lines[first][s]...)
			}
		}
	}
	var text strings.Builder
	for _, line := range l.lines {
		text.Write(line[noStop])
		text.WriteByte('\n')
	}
	return text.String()
}
