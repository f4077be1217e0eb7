package regions

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/lockstep-lang/lockstep/runtime/discrete"
	"github.com/lockstep-lang/lockstep/runtime/exact"
	"github.com/lockstep-lang/lockstep/runtime/internal/game"
	"github.com/lockstep-lang/lockstep/runtime/internal/lazy"
	"github.com/lockstep-lang/lockstep/runtime/internal/proof"
	"github.com/lockstep-lang/lockstep/runtime/internal/view"
	"github.com/lockstep-lang/lockstep/runtime/lts"
	"github.com/lockstep-lang/lockstep/runtime/relation"
)

// onRegionGraphs decides an untimed relation; for a preorder, with the attacker's side below. Such a
// relation takes any sequence of delays for one, and all the points of a region have the same steps and
// delays into the same regions. So each system is related to its region graph, with Tick as the delay.
func (m match) onRegionGraphs(rel relation.Relation) relation.Answer {
	below := m.attackers[0]
	q := relation.Question{Relation: rel, Preorder: rel.Match != relation.Bisimulation}
	limits := m.Limits
	if m.allowance < math.MaxInt64 {
		limits.MaxWork = max(1, m.allowance-m.Spent())
	}
	answer, err := discrete.Compare(m.Context(), m.players[below].graph, m.players[below.Other()].graph, q, limits)
	switch {
	case !m.ok(cmp.Or(err, m.Context().Err())):
		return relation.Answer{}
	case answer.Verdict == relation.Unknown:
		m.ok(&lts.LimitError{Cause: answer.Reason})
	case answer.Verdict == relation.Holds:
		answer.Reason = "every move is matched, in the region graphs of the two sides"
	case answer.Verdict == relation.Fails:
		// The formula has no duration but "any", so it says the same in dense time.
		if below == relation.Right {
			answer.Difference.Side, answer.Difference.Story = below, nil
		}
		answer.Reason = fmt.Sprintf("%s satisfies a formula that %s does not", sideNames[answer.Difference.Side], sideNames[answer.Difference.Side.Other()])
	}
	return answer
}

// includeUntimed decides an inclusion without looking at the delays, and gives a missing word those of
// a real run. So for a timed relation, a failure stands and nothing else does.
func (m match) includeUntimed(rel relation.Relation) relation.Answer {
	rel.Time = relation.Untimed()
	answer := m.onRegionGraphs(rel)
	if answer.Verdict != relation.Fails {
		return answer
	}
	owner, anyDelays := m.attackers[0], m.rules
	anyDelays.untimed = true
	run := anyDelays.spelling(m.players[owner], m.missingWord(rel))
	if run == nil {
		m.ok(errors.New("a word of the region graph is not a word of the system"))
		return relation.Answer{}
	}
	word := &relation.Word{}
	var waited exact.Number
	for _, move := range run.moves() {
		if waited = waited.Add(move.Wait); move.Action != "" && (move.Action != tau || !m.weak) {
			word.Moves, waited = append(word.Moves, relation.Move{Wait: waited, Action: move.Action}), exact.Number{}
		}
	}
	if n := len(word.Moves); n > 0 && m.fused && !m.untimed {
		// The last letter of a weak language lasts until the silent steps after it are done.
		word.Moves[n-1].Wait = word.Moves[n-1].Wait.Add(waited)
	}
	return m.fails(&relation.Difference{Side: owner, Word: word})
}

// missingWord returns the actions of a shortest word that only the attacker's side has.
func (m match) missingWord(rel relation.Relation) []relation.Move {
	owner := m.attackers[0]
	joint := lazy.Join(m.Meter, m.players[owner].graph, m.players[owner.Other()].graph)
	v := view.New(m.Meter, rel)
	automaton, roots := v.Unfold(joint, []lts.State{0, 1})
	_, labels, err := game.Include(lazy.Closer{Source: automaton, Meter: m.Meter}, v, []proof.Pair{{roots[0], roots[1]}})
	m.ok(err)
	var word []relation.Move
	for _, l := range labels {
		if l == view.Accept || l == view.AcceptEmpty {
			break
		}
		if v.Fused() {
			l, _ = v.Letter(l)
		}
		if l == view.VisibleTau || l == lts.Tau {
			word = append(word, relation.Move{Action: tau})
		} else {
			word = append(word, relation.Move{Action: joint.ActionName(l)})
		}
	}
	return word
}
