// Package listing prints the rules in force, as source text or as LaTeX inference rules.
package listing

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/lockstep-lang/lockstep/interp/internal/calculus"
	"github.com/lockstep-lang/lockstep/lang"
)

// Rules lists the rules of an operator or, if op is nil, of every operator. The text can stand in a
// calculus block. The LaTeX needs the packages amsmath and amssymb.
func Rules(c *calculus.Calculus, op *calculus.Operator, latex bool) (lines []string) {
	operators := c.Operators
	if op != nil {
		operators = []*calculus.Operator{op}
	}
	if latex {
		lines = append(lines, `% needs \usepackage{amsmath, amssymb}`)
	} else if len(c.Actions) > 0 {
		lines = append(lines, "action "+strings.Join(c.Actions, ", ")+";")
	}
	listed := map[*lang.Rule]bool{} // a rule whose source is a variable belongs to every operator
	for _, op := range operators {
		if latex {
			lines = append(lines, "% "+lang.Print(op.Syntax))
		} else {
			lines = append(lines, lang.Print(op.Syntax))
		}
		for _, r := range c.Rules(op) {
			switch {
			case listed[r.Syntax]:
			case latex:
				lines = append(lines, inference(r.Syntax))
			default:
				lines = append(lines, "  "+lang.Print(r.Syntax))
			}
			listed[r.Syntax] = true
		}
	}
	return lines
}

func inference(r *lang.Rule) string {
	premises := make([]string, len(r.Premises))
	for i, p := range r.Premises {
		premises[i] = transition(p)
	}
	text := fmt.Sprintf(`\frac{%s}{%s}`, strings.Join(premises, ` \qquad `), transition(r.Conclusion))
	if r.Name != "" {
		text = `\textsc{` + escape(r.Name) + `}\; ` + text
	}
	if r.Cond != nil {
		text += `\; (` + math(r.Cond) + `)`
	}
	return `\[ ` + text + ` \]`
}

func transition(t *lang.Transition) string {
	arrow := `\rightsquigarrow`
	switch {
	case t.Kind == lang.ActionStep && t.To == nil:
		arrow = `\nrightarrow`
	case t.Kind == lang.ActionStep:
		arrow = `\longrightarrow`
	case t.To == nil:
		arrow = `\not\rightsquigarrow`
	}
	if t.Label != nil {
		arrow = fmt.Sprintf(`\overset{%s}{%s}`, math(t.Label), arrow)
	}
	text := math(t.From) + ` \mathrel{` + arrow + `}`
	if t.To != nil {
		text += " " + math(t.To)
	}
	if t.Before != nil {
		text += ` \text{ before } ` + math(t.Before)
	}
	return text
}

var token = regexp.MustCompile(`'?"(?:[^"\\]|\\.)*"|'?[\pL_][\pL\pN_]*'*|\(\+\)|\|\||\|>|>>|\+\+|&&|[<>=!]=|\S`)

var symbols = map[string]string{
	"(+)": `\oplus`, "|": `\mid`, `\`: `\setminus`, "$": `\delta.`, "{": `\{`, "}": `\}`, "%": `\bmod`,
	">>": `\gg`, "|>": `\triangleright`, "++": `\mathbin{{+}{+}}`, "&": `\mathbin{\&}`, "^": `\mathbin{\hat{}}`,
	"&&": `\land`, "!": `\lnot`, "==": "=", "!=": `\neq`, "<=": `\leq`, ">=": `\geq`, "in": `\in`, "tau": `\tau`,
	"if": `\;\text{if}\;`, "then": `\;\text{then}\;`, "else": `\;\text{else}\;`,
}

// math sets a process or a value, token by token. A user's name stays text, whatever is in it.
func math(n lang.Node) string {
	_, isProcess := n.(lang.Process)
	return strings.Join(strings.Fields(token.ReplaceAllStringFunc(lang.Print(n), func(word string) string {
		switch symbol := symbols[word]; {
		case word == "||" && isProcess:
			return ` \parallel `
		case word == "||":
			return ` \lor `
		case strings.HasPrefix(symbol, `\`):
			return symbol + " "
		case symbol != "":
			return symbol
		}
		return name(word)
	})), " ")
}

func name(word string) string {
	if bare, complemented := strings.CutPrefix(word, "'"); complemented && bare != "" {
		return `\overline{` + name(bare) + `}`
	}
	stem := strings.TrimRight(word, "'")
	if len(stem) <= 1 && stem != "_" {
		return word
	}
	return `\textit{` + escape(stem) + `}` + word[len(stem):]
}

func escape(text string) string {
	return strings.NewReplacer(
		`\`, `\textbackslash{}`, "{", `\{`, "}", `\}`, "_", `\_`, "%", `\%`, "$", `\$`, "#", `\#`, "&", `\&`,
		"^", `\textasciicircum{}`, "~", `\textasciitilde{}`,
	).Replace(text)
}
