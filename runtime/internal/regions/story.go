package regions

import (
	"fmt"
	"strings"

	"github.com/lockstep-lang/lockstep/runtime/relation"
)

// maxStory is the number of lines after which a story breaks off.
const maxStory = 200

var sideNames = [...]string{"the left", "the right"}

// Story tells a difference in words, a line a move, indented where the defender has a choice.
func Story(q relation.Question, d *relation.Difference) []string {
	r, err := rulesOf(q.Relation)
	if err != nil || d == nil || d.Word == nil && d.Strategy == nil {
		return nil
	}
	return r.story(d)
}

func (r rules) story(d *relation.Difference) []string {
	if d.Word != nil {
		var lines []string
		for _, move := range d.Word.Moves {
			lines = append(lines, sideNames[d.Side]+": "+tell(move))
		}
		if r.accepting {
			lines = append(lines, sideNames[d.Side]+" accepts")
		}
		return append(lines, sideNames[d.Side.Other()]+" cannot do the same"+r.leeway())
	}
	lines := r.narrate(nil, d.Strategy, "")
	if len(lines) > maxStory {
		return append(lines[:maxStory], "and so on: the rest of the strategy is left out here")
	}
	return lines
}

func (r rules) narrate(lines []string, s *relation.Strategy, indent string) []string {
	if s == nil || len(lines) > maxStory {
		return lines
	}
	lines = append(lines, fmt.Sprintf("%s%s: %s, and become %s", indent, sideNames[s.Side&1], tell(s.Move), s.To))
	defender := indent + sideNames[s.Side.Other()]
	switch n := len(s.Replies); {
	case n == 0 && r.ends(s.Move.Action):
		return append(lines, defender+" has no visible action at that time")
	case n == 0:
		return append(lines, defender+" cannot answer")
	case r.untimed || r.weak && s.Move.Wait.Sign() > 0:
		defender += " answers (one reply for each region)"
	default:
		defender += " answers"
	}
	if only := s.Replies[0]; len(s.Replies) == 1 {
		lines = append(lines, fmt.Sprintf("%s: %s, and become %s", defender, tellAll(only.Moves), only.To))
		return r.narrate(lines, only.Then, indent)
	}
	lines = append(lines, fmt.Sprintf("%s in one of %d ways:", defender, len(s.Replies)))
	for _, reply := range s.Replies {
		lines = append(lines, fmt.Sprintf("%s- %s, and become %s", indent, tellAll(reply.Moves), reply.To))
		lines = r.narrate(lines, reply.Then, indent+"  ")
	}
	return lines
}

func (r rules) leeway() string {
	if r.untimed {
		return ", with any delays"
	}
	return ""
}

// summary tells a difference in one sentence, as far as the defender has no choice.
func (r rules) summary(d *relation.Difference) string {
	if d.Word != nil {
		has := "has the trace: " + tellBriefly(d.Word.Moves)
		if r.accepting && len(d.Word.Moves) == 0 {
			has = "accepts the empty word"
		} else if r.accepting {
			has = "accepts the word: " + tellBriefly(d.Word.Moves)
		}
		return fmt.Sprintf("%s %s; %s does not%s", sideNames[d.Side], has, sideNames[d.Side.Other()], r.leeway())
	}
	s := d.Strategy
	var before []relation.Move
	for ; len(s.Replies) == 1; s = s.Replies[0].Then {
		before = append(before, s.Move)
	}
	var sentence string
	if len(before) > 0 {
		sentence = "after both " + tellBriefly(before) + ", "
	}
	sentence += fmt.Sprintf("%s can %s, and %s ", sideNames[s.Side], tell(s.Move), sideNames[s.Side.Other()])
	if len(s.Replies) > 0 {
		return sentence + "loses however it answers"
	}
	return sentence + "cannot answer"
}

func tell(move relation.Move) string {
	switch {
	case move.Action == "":
		return "wait " + move.Wait.String()
	case move.Wait.Sign() == 0:
		return "do " + move.Action
	}
	return "wait " + move.Wait.String() + ", do " + move.Action
}

func tellAll(moves []relation.Move) string {
	if len(moves) == 0 {
		return "do nothing"
	}
	told := make([]string, len(moves))
	for i, move := range moves {
		told[i] = tell(move)
	}
	return strings.Join(told, ", ")
}

func tellBriefly(moves []relation.Move) string {
	const most = 8
	if len(moves) > most {
		return fmt.Sprintf("%s and make %d more moves", tellAll(moves[:most-2]), len(moves)-most+2)
	}
	return tellAll(moves)
}
