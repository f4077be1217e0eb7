package metamorphic

import (
	"fmt"
	"slices"
	"strings"
)

// A processPen draws processes of one calculus. Names occur only under an action and only under
// dynamic operators, so the processes are finite.
type processPen struct {
	pen
	calculus    string
	definitions int // that may be named
}

// processes returns a composition of up to so many sequential processes, beside some more as ballast.
func processes(calculus string, widest, ballast int) func(pen) string {
	return func(drawing pen) string {
		p := processPen{drawing, calculus, 1 + drawing.IntN(3)}
		definitions := several(p.definitions, func(i int) string { return p.name(p.side, i) + " = " + p.term(2) + ";" })
		components := several(1+p.IntN(widest), func(int) string { return p.name(p.side, p.IntN(p.definitions)) })
		for i := range ballast {
			name, wait := p.name(p.side, 10+i), map[string]string{"teccs": "$", "atp": "$"}[calculus]
			steps := several(3, func(j int) string { return fmt.Sprintf("%sw[%d, %d].", wait, i, j) })
			components = append(components, name)
			definitions = append(definitions, name+" = "+strings.Join(steps, "")+name+";")
		}
		suffix := pick(p.Rand, "", "", ` \ {`+p.visible()+"}", "["+p.action()+"/"+p.visible()+"]")
		return "use " + calculus + ";\n" + p.join(append(definitions, p.side+" = ("+p.join(components, " | ")+")"+suffix+";"), "\n")
	}
}

func (p processPen) term(depth int) string {
	term := p.soundTerm(depth)
	if p.flawed(8) {
		return pick(p.flaws, "tau."+term, "("+term+" + "+term+")", "("+term+" + tau."+term+")")
	}
	return term
}

func (p processPen) soundTerm(depth int) string {
	if depth == 0 {
		if p.definitions == 0 || p.IntN(5) == 0 {
			return p.patient("0")
		}
		return p.prefixed(p.delayed(p.name(p.side, p.IntN(p.definitions))))
	}
	operand := func(int) string { return p.term(depth - 1) }
	has := func(calculi ...string) bool { return slices.Contains(calculi, p.calculus) }
	switch n := p.IntN(10); {
	case n < 3:
		return "(" + p.join(several(2+p.IntN(2), operand), " + ") + ")"
	case n < 5 && has("teccs"):
		return "(" + p.join(several(2, operand), " (+) ") + ")"
	case n == 3 && has("atp"):
		closed := processPen{p.pen, p.calculus, 0}
		return fmt.Sprintf("%s[%d](%s, %s)", pick(p.Rand, "within", "watchdog"), p.duration(1), closed.term(depth), operand(0))
	case n < 5 && has("tpl", "atp"):
		return fmt.Sprintf("timeout(%s, %s)", operand(0), operand(1))
	case n < 7:
		return p.delayed(operand(0))
	}
	return p.prefixed(operand(0))
}

func (p processPen) prefixed(term string) string {
	action := p.action()
	if p.IntN(3) == 0 && action != "tau" {
		action = "'" + action
	}
	return p.patient(action + "." + term)
}

// patient mostly lets a term wait, in the calculi where it otherwise stops time.
func (p processPen) patient(term string) string {
	if (p.calculus == "teccs" || p.calculus == "atp") && p.IntN(3) > 0 {
		return "$" + term
	}
	return term
}

func (p processPen) delayed(term string) string {
	if p.calculus == "ccs" || p.IntN(3) == 0 {
		return term
	}
	return p.time(p.duration(0)) + "." + term
}

// automata returns automata of one process, or networks of several, with diagonal guards.
func automata(components int) func(pen) string {
	return func(p pen) string {
		clocks := several(1+p.IntN(2), func(i int) string { return p.name("x", i) })
		parts := several(components, func(i int) string { return "process " + p.name("P", i) + " {\n" + p.component(clocks) + "\n}" })
		if components > 1 && p.IntN(2) == 0 {
			event := p.visible()
			parts = append(parts, "sync "+p.join(several(components, func(i int) string { return p.name("P", i) + "@" + event }), ", ")+";")
		}
		return fmt.Sprintf("automaton %s {\nclock %s;\n%s\n}", p.side, p.join(clocks, ", "), p.join(parts, "\n"))
	}
}

func (p pen) component(clocks []string) string {
	size := 2 + p.IntN(2)
	locations := several(size, func(i int) string {
		kinds := pick(p.Rand, "", "", "", "", "", "accepting ", "accepting ", "urgent ")
		if i == 0 {
			kinds += "initial "
		}
		bound := fmt.Sprintf(" while %s %s %s", pick(p.Rand, clocks...), pick(p.Rand, "<", "<=", "<="), p.time(p.duration(1)))
		return kinds + "location " + p.name("L", i) + pick(p.Rand, "", bound) + ";"
	})
	edges := several(size+p.IntN(3), func(i int) string {
		edge := fmt.Sprintf("%s -%s-> %s", p.name("L", i%size), p.action(), p.name("L", p.IntN(size)))
		guard := p.join(several(1+p.IntN(2), func(int) string { return p.comparison(clocks) }), pick(p.Rand, " && ", " && ", " || "))
		guard = pick(p.Rand, "0 < 1", guard, guard)
		reset := pick(p.Rand, "", " reset "+pick(p.Rand, clocks...), " reset "+p.join(slices.Clone(clocks), ", "))
		if p.flawed(5) { // in two parts, which may leave a gap
			part := func(comparison string) string {
				return fmt.Sprintf("%s when (%s) && %s %s %s%s;", edge, guard, clocks[0], comparison, p.time(1), reset)
			}
			return part("<") + " " + part(pick(p.flaws, ">=", ">=", ">"))
		}
		return edge + " when " + guard + reset + ";"
	})
	return p.join(locations, "\n") + "\n" + p.join(edges, "\n")
}

func (p pen) comparison(clocks []string) string {
	measured := pick(p.Rand, clocks...)
	if len(clocks) > 1 && p.IntN(6) == 0 {
		measured = clocks[0] + " - " + clocks[1]
	}
	return fmt.Sprintf("%s %s %s", measured, pick(p.Rand, "<", "<=", "==", ">=", ">"), p.time(p.duration(0)))
}

// graphs returns the text of an .aut file, in which time need not be deterministic. The flaws that
// only some relations see are a silent step after a transition, and a silent loop.
func graphs(most int) func(pen) string {
	return func(p pen) string {
		size := most/2 + p.IntN(most/2)
		type transition struct {
			from, to int
			label    string
		}
		var transitions []transition
		states := size
		for i := range size + p.IntN(size) {
			sound := p
			sound.flaws = nil
			t := transition{i % size, pick(p.Rand, (i+1)%size, p.IntN(size)), pick(p.Rand, "tick", sound.action(), sound.action())}
			if i < size && most > 100 {
				t.to = (i + 1) % size // so that all are reached
			}
			switch {
			case p.flawed(2 * size):
				transitions = append(transitions, transition{states, t.to, pick(p.flaws, "tau", "tau", "tick")})
				t.to, states = states, states+1
			case p.flawed(4 * size):
				transitions = append(transitions, transition{t.to, t.to, pick(p.flaws, "tau", "tau", p.actions[0])})
			}
			transitions = append(transitions, t)
		}
		numbers := strings.Fields(p.join(several(states, func(i int) string { return fmt.Sprint(i) }), " "))
		lines := several(len(transitions), func(i int) string {
			t := transitions[i]
			return fmt.Sprintf(`(%s,"%s",%s)`, numbers[t.from], strings.Trim(t.label, `"`), numbers[t.to])
		})
		return fmt.Sprintf("des (%s,%d,%d)\n%s\n", numbers[0], len(lines), states, p.join(lines, "\n"))
	}
}

// formula returns a formula in which the variables of so many fixed points may occur.
func (p pen) formula(depth, variables int) string {
	if depth == 0 {
		if variables > 0 && p.IntN(3) > 0 {
			return p.name("X", p.IntN(variables))
		}
		return pick(p.Rand, "tt", "tt", "ff")
	}
	operand := func(int) string { return p.formula(depth-1, variables) }
	switch p.IntN(8) {
	case 0, 1:
		return "(" + p.join(several(2, operand), pick(p.Rand, " and ", " or ")) + ")"
	case 2, 3:
		return fmt.Sprintf("(%s %s. %s)", pick(p.Rand, "min", "max"), p.name("X", variables), p.formula(depth-1, variables+1))
	}
	low := p.IntN(3)
	delay := pick(p.Rand, p.time(low), p.time(low)+"..", p.time(low)+".."+p.time(low+1+p.IntN(2)))
	moves := pick(p.Rand, p.action(), p.action(), "-", delay, p.action()+" @ "+delay, "-, "+delay)
	return fmt.Sprintf(pick(p.Rand, "<%s>", "[%s]", "<%s>", "[%s]", "<<%s>>", "[[%s]]"), moves) + operand(0)
}
