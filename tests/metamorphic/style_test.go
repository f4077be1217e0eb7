package metamorphic

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/lockstep-lang/lockstep/runtime/exact"
)

// A style is a way to write a system down, which must not change any verdict.
type style struct {
	actions  []string
	spelling string       // of the names of processes, clocks and locations, around their numbers
	order    *rand.Rand   // nil keeps everything in the order in which it was drawn
	unit     exact.Number // of time
}

func plain() style {
	return style{actions: []string{"a", "b", "c"}, spelling: "%d", unit: exact.Int(1)}
}

// renamed reverses the alphabetical order, and takes keywords and quoted labels for actions.
func renamed(r *rand.Rand) style {
	s := plain()
	s.actions, s.spelling = []string{"zé", "time", "check", `"G !1, (x)"`, "delta", "a", "tt"}, "é_%o0"
	r.Shuffle(len(s.actions), func(i, j int) { s.actions[i], s.actions[j] = s.actions[j], s.actions[i] })
	return s
}

func reordered(r *rand.Rand) style {
	s := plain()
	s.order = r
	return s
}

func scaled(r *rand.Rand) style {
	s := plain()
	s.unit = pick(r, exact.Int(3), exact.Int(1000), exact.Fraction(1, 2), exact.Fraction(7, 3))
	return s
}

func (s style) name(kind string, i int) string {
	if s.spelling != plain().spelling {
		i = 99 - i
	}
	return kind + fmt.Sprintf(s.spelling, i)
}

func (s style) time(units int) string {
	return "(" + exact.Int(int64(units)).Mul(s.unit).String() + ")"
}

// join writes parts whose order has no meaning.
func (s style) join(parts []string, between string) string {
	if s.order != nil {
		s.order.Shuffle(len(parts), func(i, j int) { parts[i], parts[j] = parts[j], parts[i] })
	}
	return strings.Join(parts, between)
}

// A pen draws a system from its seed, and writes it in a style. The two sides of a pair have one seed
// and differ by a few flaws, so that verdicts of both kinds are common.
type pen struct {
	style
	*rand.Rand
	flaws *rand.Rand // nil on the left
	side  string     // the name of the system
}

// flawed says whether to depart from the left side here, which happens once in so many times.
func (p pen) flawed(times int) bool { return p.flaws != nil && p.flaws.IntN(times) == 0 }

func (p pen) visible() string { return p.actions[p.IntN(3)] }

func (p pen) action() string {
	action := pick(p.Rand, "tau", p.visible(), p.visible(), p.visible())
	if p.flawed(20) {
		return pick(p.flaws, "tau", p.actions[0])
	}
	return action
}

// duration is at least the given number of units.
func (p pen) duration(least int) int {
	units := least + p.IntN(3)
	if p.flawed(6) {
		units++
	}
	return units
}

func pick[T any](r *rand.Rand, among ...T) T { return among[r.IntN(len(among))] }

func several(n int, draw func(i int) string) []string {
	parts := make([]string, n)
	for i := range parts {
		parts[i] = draw(i)
	}
	return parts
}
