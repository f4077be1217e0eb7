package metamorphic

import (
	"fmt"
	"slices"

	"github.com/lockstep-lang/lockstep/interp"
	"github.com/lockstep-lang/lockstep/lang"
	"github.com/lockstep-lang/lockstep/runtime/relation"
)

// agree counts a comparison of two verdicts, and reports whether they can both be right.
func (t *tally) agree(a, b relation.Verdict) bool {
	switch {
	case a == relation.Unknown || b == relation.Unknown:
		t.unknown++
		return true
	case a == relation.Holds:
		t.holds++
	default:
		t.fails++
	}
	return a == b
}

func (tr *trial) expectSame(change string, before, after inquiry) {
	for i := range before.results {
		tr.expectSameAt(i, change, before, after)
	}
}

func (tr *trial) expectSameAt(i int, change string, before, after inquiry) {
	if a, b := before.results[i], after.results[i]; !tr.agree(a.Answer.Verdict, b.Answer.Verdict) {
		tr.Fatalf("seed %d: %s changes a verdict\n%s%v: %s\n\n%s%v: %s", tr.seed, change,
			before.script, a.Answer.Verdict, a.Text, after.script, b.Answer.Verdict, b.Text)
	}
}

// expectSymmetry swaps the sides. An equivalence stays as it is, and is its preorder both ways.
func (tr *trial) expectSymmetry(original inquiry) {
	swapped := inquiry{original.script, tr.execute(tr.definitions(plain()) + tr.comparisons("B", "A"))}
	for i, q := range tr.questions {
		if !q.Preorder {
			tr.expectSameAt(i, "swapping", original, swapped)
			continue
		}
		both, below, above := original.results[i-1].Answer.Verdict, original.results[i].Answer.Verdict, swapped.results[i].Answer.Verdict
		want := min(below, above)
		if below == relation.Fails || above == relation.Fails {
			want = relation.Fails
		}
		if !tr.agree(both, want) {
			tr.Fatalf("seed %d: under %v, ~ %v, but <= %v and its converse %v\n%s", tr.seed, q.Relation, both, below, above, original.script)
		}
	}
}

func (tr *trial) expectImplications(asked inquiry) {
	everyStateAccepts := !tr.hasAutomata()
	for i, fine := range tr.questions {
		for j, coarse := range tr.questions {
			a, b := asked.results[i], asked.results[j]
			if i == j || a.Answer.Verdict != relation.Holds || fine.Preorder && !coarse.Preorder || !fine.Relation.Implies(coarse.Relation, everyStateAccepts) {
				continue
			}
			if tr.implications++; b.Answer.Verdict == relation.Fails {
				tr.Fatalf("seed %d: %s holds, but %s fails\n%s", tr.seed, a.Text, b.Text, asked.script)
			}
		}
	}
}

func (tr *trial) expectSameInSpectrum(original inquiry) {
	for _, row := range tr.execute(tr.definitions(plain()) + "spectrum A, B;")[0].Spectrum {
		if i := slices.Index(tr.questions, relation.Question{Relation: row.Relation}); i >= 0 && !tr.agree(row.Answer.Verdict, original.results[i].Answer.Verdict) {
			tr.Fatalf("seed %d: the spectrum has %v for %v, unlike the query\n%s", tr.seed, row.Answer.Verdict, row.Relation, original.script)
		}
	}
}

// expectSameAfterReducing puts a quotient of A, read back from a file, in its place. That keeps the
// verdicts of all coarser relations and, under timed bisimilarity, those of formulas.
func (tr *trial) expectSameAfterReducing(original inquiry) {
	quotients := slices.DeleteFunc(relation.All(), func(r relation.Relation) bool {
		return r.Match != relation.Bisimulation || r.Moves != relation.Split
	})
	for _, under := range []relation.Relation{{}, pick(tr.chance, quotients...)} {
		in := tr.interpreter()
		if _, err := in.Run(tr.Context(), "trial.lks", tr.definitions(plain())); err != nil {
			tr.Fatal(err)
		}
		reduced, err := in.Reduce(tr.Context(), in.System(&lang.Call{Name: "A"}), under, "C.aut")
		if err != nil {
			tr.Fatalf("seed %d: %v\n%s", tr.seed, err, original.script)
		}
		if reduced.Undecided() {
			continue
		}
		const standIn = "import \"C.aut\" as C;\n"
		after := tr.ask(plain(), standIn)
		for i := range original.results {
			if i < len(tr.questions) && under.Implies(tr.questions[i].Relation, !tr.hasAutomata()) || i >= len(tr.questions) && under == (relation.Relation{}) {
				tr.expectSameAt(i, fmt.Sprint("reducing under ", under), original, after)
			}
		}
		// Behind a prefix a composition is explored term by term, so this holds one explorer against the other.
		for _, r := range tr.execute(after.script + fmt.Sprintf("A ~ C under %v; go.A ~ go.C under %[1]v; states A;", under)) {
			tr.expectQuotient(r, after.script)
		}
	}
}

// manyStates is the size from which the parallel explorer takes over.
const manyStates = 2_000

func (tr *trial) expectQuotient(r interp.Result, script string) {
	if r.Answer != nil && !tr.agree(r.Answer.Verdict, relation.Holds) {
		tr.Fatalf("seed %d: %s fails for a quotient\n%s", tr.seed, r.Text, script)
	}
	if r.Size != nil && tr.large && r.Size.States <= manyStates {
		tr.Fatalf("seed %d: a large system has %d states\n%s", tr.seed, r.Size.States, script)
	}
}
