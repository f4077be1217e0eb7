package relation

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
)

// Implies reports whether systems related by r are always related by s; for two preorders, in the
// same direction. Only a language sees acceptance, so nothing else implies one unless every state
// accepts.
func (r Relation) Implies(s Relation, everyStateAccepts bool) bool {
	if s.Match == Language && r.Match != Language && !everyStateAccepts {
		return false
	}
	if r == (Relation{}) {
		return true
	}
	var moves bool
	switch s.Moves {
	case Split:
		moves = r.Moves == Split
	case Fused:
		// Weak traces do not tell when a move ends, which only an untimed language can do without.
		moves = r.Moves == Fused || r.Moves == Split && s.Match == Language && (r.Silence == Strong || s.Time == Untimed())
	case TimeOnly, ActionOnly:
		moves = r.Moves == s.Moves || r.Moves == Split
	case Barbed, BarbedStrict:
		moves = r.Moves == s.Moves || r.Moves == Barbed || r.Moves == Fused
	}
	silence := r.Silence == s.Silence || r.Silence == Strong || s.Silence == Weak ||
		r.Silence == DivBranching && s.Silence == Branching
	return moves && silence && r.Time.refines(s.Time) && r.Match <= s.Match
}

// All returns the relations of the spectrum, each before those that it implies: all that have no
// parameter, less the variants of timeonly and actiononly.
func All() []Relation {
	all := []Relation{{}, {Moves: TimeOnly}, {Moves: ActionOnly}, {Silence: DivBranching}, {Silence: Branching}, {Silence: RootedWeak}}
	for _, r := range []Relation{{}, {Match: Simulation}, {Match: Traces}, {Moves: Fused}, {Moves: Fused, Match: Language}} {
		for _, r.Time = range []Time{{}, Untimed()} {
			for _, r.Silence = range []Silence{Strong, Weak} {
				if r != (Relation{}) {
					all = append(all, r)
				}
			}
		}
	}
	return append(all, Relation{Moves: Barbed}, Relation{Moves: BarbedStrict})
}

// A Row is the answer for one relation of a spectrum.
type Row struct {
	Relation Relation
	// Answer has no Difference if it is implied.
	Answer Answer
	// Implied is set if the verdict follows from that of another row, which the reason names.
	Implied bool
	// Border marks the finest relations that hold and the coarsest that fail. They are never implied.
	Border bool
}

// A Decider answers a question about two systems that it knows. Once it has spent the budget, in
// units of about one step looked at, it should answer Unknown. So may it by a deadline of its own.
type Decider func(ctx context.Context, q Question, budget int64) (Answer, error)

// SpectrumOptions says what a spectrum has, and what is known of the systems.
type SpectrumOptions struct {
	// Relations are the rows; by default, All.
	Relations []Relation
	// EveryStateAccepts lets bisimilarities settle languages.
	EveryStateAccepts bool
	// Budget is the work allowed for each row; by default, DefaultBudget.
	Budget int64
}

// DefaultBudget is the work of a few tenths of a second.
const DefaultBudget = 20_000_000

// Spectrum answers for every relation whether two systems are equivalent. It asks the cheap
// questions first, and none that the answers so far settle. Rows left at a deadline are Unknown.
func Spectrum(ctx context.Context, decide Decider, options SpectrumOptions) ([]Row, error) {
	if options.Relations == nil {
		options.Relations = All()
	}
	rows := make([]Row, len(options.Relations))
	order := make([]*Row, len(rows))
	for i, r := range options.Relations {
		rows[i].Relation, order[i] = r, &rows[i]
	}
	slices.SortStableFunc(order, func(a, b *Row) int { return a.Relation.turn() - b.Relation.turn() })
	for _, row := range order {
		if row.Implied {
			continue
		}
		err := ctx.Err()
		if err == nil {
			row.Answer, err = decide(ctx, Question{Relation: row.Relation}, cmp.Or(options.Budget, DefaultBudget))
		}
		if errors.Is(err, context.DeadlineExceeded) {
			row.Answer = Answer{Reason: "the time limit was reached"}
		} else if err != nil {
			return nil, err
		}
		for i := range rows {
			if other := &rows[i]; other.Answer.Verdict == Unknown && row.settles(other, options) {
				other.Implied = true
				other.Answer = Answer{Verdict: row.Answer.Verdict, Reason: fmt.Sprintf("%v %v", row.Relation, row.Answer.Verdict)}
			}
		}
	}
	for i := range rows {
		row := &rows[i]
		row.Border = row.Answer.Verdict != Unknown && !slices.ContainsFunc(order, func(other *Row) bool {
			return other.Relation != row.Relation && other.settles(row, options)
		})
	}
	return rows, nil
}

// settles reports whether the verdict of a row gives that of another.
func (row *Row) settles(other *Row, options SpectrumOptions) bool {
	return row.Answer.Verdict == Holds && row.Relation.Implies(other.Relation, options.EveryStateAccepts) ||
		row.Answer.Verdict == Fails && other.Relation.Implies(row.Relation, options.EveryStateAccepts)
}

// turn ranks relations by when to ask about them: the cheap ones first, then the coarsest, whose
// failure would settle most, and then those that are costly and may be settled by then.
func (r Relation) turn() int {
	switch {
	case r.Match == Bisimulation && r.Moves != Fused:
		return 0
	case r == Relation{Moves: Fused, Silence: Weak, Time: Untimed(), Match: Language}:
		return 1
	case r.Match == Bisimulation && r.Silence == Strong:
		return 2
	case r.Match != Bisimulation:
		return 3
	}
	return 4
}
