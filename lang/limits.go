package lang

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/lockstep-lang/lockstep/lang/internal/front"
)

// Limits bound what a reader accepts. A field that is not positive takes its default.
// Each reading function of this package is the method of the same name on the zero Limits.
type Limits struct {
	FileSize int // bytes of text; 32 MiB
	Nesting  int // brackets and blocks inside one another; 10,000. Reading stops there
	Depth    int // operators above any one operand, as in a long choice or run of prefixes; 200,000
	Digits   int // digits of a number; 1,000
	Errors   int // errors reported for one text; 100
}

func (l Limits) withDefaults() Limits {
	return Limits{
		FileSize: cmp.Or(max(l.FileSize, 0), 32<<20),
		Nesting:  cmp.Or(max(l.Nesting, 0), 10_000),
		Depth:    cmp.Or(max(l.Depth, 0), 200_000),
		Digits:   cmp.Or(max(l.Digits, 0), 1000),
		Errors:   cmp.Or(max(l.Errors, 0), 100),
	}
}

// ReadAll returns the bytes of a file, for Decode, unless there are more than FileSize.
func (l Limits) ReadAll(r io.Reader) ([]byte, error) {
	limit := l.withDefaults().FileSize
	data, err := io.ReadAll(io.LimitReader(r, min(int64(limit), math.MaxInt64-1)+1))
	if len(data) > limit {
		return nil, fmt.Errorf("it has more than %d bytes, which is the limit", limit)
	}
	return data, err
}

// A reading is the state that all readers share: one text, and the mistakes found in it.
type reading struct {
	source   *Source
	limits   Limits
	mistakes []*Error
	depth    int // of the term being built, or more
}

// open starts to read a text. One that is too large is an error, and is read as if empty.
func (l Limits) open(name, text string) *reading {
	r := &reading{source: &Source{Name: name}, limits: l.withDefaults()}
	if len(text) > r.limits.FileSize {
		r.fail(r.place(1, 1), "the text has %d bytes; the limit is %d", len(text), r.limits.FileSize)
		return r
	}
	text = strings.TrimPrefix(text, "\uFEFF")
	r.source.Text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
	return r
}

func (r *reading) place(line, column int) Pos { return Pos{r.source, line, column} }

func (r *reading) fail(at Node, format string, args ...any) {
	if !r.exhausted() {
		r.mistakes = append(r.mistakes, Errorf(at, format, args...))
	}
}

// exhausted reports whether there are so many mistakes that it is no use to go on.
func (r *reading) exhausted() bool { return len(r.mistakes) > r.limits.Errors }

func (r *reading) err() error { return gather(r.mistakes, r.limits.Errors) }

// deepen adds n operators to the depth of the term being built.
func (r *reading) deepen(at Node, n int) {
	if r.depth <= r.limits.Depth && r.depth+n > r.limits.Depth {
		r.fail(at, "this term is more than %d operators deep, which is the limit", r.limits.Depth)
	}
	r.depth += n
}

func (r *reading) script(interactive bool) *front.Reader {
	return front.NewReader(r.source.Text, front.Options{
		Nesting: r.limits.Nesting, Digits: r.limits.Digits, Errors: r.limits.Errors, Interactive: interactive,
	})
}
