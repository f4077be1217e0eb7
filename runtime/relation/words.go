package relation

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// maxCount bounds the index and the period of a Time.
const maxCount = 1_000_000_000

// Words returns the words that relations are named with; modulo takes two numbers, as modulo(i,p).
func Words() []string {
	return []string{
		"timed", "untimed", "modulo", "timeonly", "actiononly", "fused", "barbed", "strict",
		"strong", "weak", "rooted", "branching", "divbranching",
		"bisimilarity", "simulation", "traces", "language",
	}
}

// String returns the name of the relation, which Parse reads back.
func (r Relation) String() string {
	var words []string
	if r.Moves == Fused && r.Match != Language && (r.Time == Time{} || r.Time == Untimed()) {
		words = append(words, "fused")
	}
	words = append(words, wordAt(int(r.Silence), "", "weak", "rooted weak", "branching", "divbranching"))
	switch {
	case r.Time == Untimed():
		words = append(words, "untimed")
	case r.Time != Time{}:
		words = append(words, fmt.Sprintf("modulo(%d,%d)", r.Time.Index, r.Time.Period))
	case r.Moves <= Fused && r.Silence < Branching:
		words = append(words, "timed")
	}
	words = append(words,
		wordAt(int(r.Moves), "", "", "timeonly", "actiononly", "barbed", "barbed strict"),
		wordAt(int(r.Match), "", "simulation", "traces", "language"))
	return strings.Join(slices.DeleteFunc(words, func(w string) bool { return w == "" }), " ")
}

func wordAt(i int, words ...string) string {
	if i < 0 || i >= len(words) {
		return strconv.Itoa(i)
	}
	return words[i]
}

var (
	wordForm = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`modulo\s*\([^)]*\)?|[^\s\p{Z}-]+`)
	})
	moduloForm = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^modulo\s*\(\s*(\d+)\s*,\s*(\d+)\s*\)$`)
	})
)

// Parse reads the name of a relation: words in any order, joined by spaces or hyphens. No words at
// all mean timed. The error for a misspelt word suggests one, and that for a mix which means nothing
// names the nearest relation.
func Parse(name string) (Relation, error) {
	var words []string
	var modulus Time
	for _, word := range wordForm().FindAllString(strings.ToLower(name), -1) {
		switch {
		case strings.HasPrefix(word, "modulo"):
			time, err := parseModulo(word)
			if err != nil {
				return Relation{}, err
			}
			if modulus != (Time{}) && modulus != time {
				return Relation{}, errors.New("a relation has one modulo, not two")
			}
			word, modulus = "modulo", time
		case word == "bisimulation":
			word = "bisimilarity"
		case !slices.Contains(Words(), word):
			return Relation{}, unknownWord(word)
		}
		if !slices.Contains(words, word) {
			words = append(words, word)
		}
	}
	r, why := combine(words, modulus)
	nearest, mended := r.nearest()
	if why == "" {
		why = mended
	}
	if why != "" {
		return Relation{}, meaningless(strings.TrimSpace(name), why, nearest)
	}
	return r, nil
}

func meaningless(name, why string, nearest Relation) error {
	return fmt.Errorf("%q is not a relation: %s; the nearest is %q", name, why, nearest)
}

func parseModulo(word string) (Time, error) {
	var t Time
	if numbers := moduloForm().FindStringSubmatch(word); numbers != nil {
		t.Index, _ = strconv.Atoi(numbers[1])
		t.Period, _ = strconv.Atoi(numbers[2])
	}
	if !t.finite() {
		return t, fmt.Errorf("%q is not a quotient of time: write modulo(i,p), with whole numbers i from 0 and p from 1, up to %d", word, maxCount)
	}
	return t, nil
}

// combine gives each word its effect. Of words that exclude each other the first counts, and why
// says so.
func combine(words []string, modulus Time) (r Relation, why string) {
	has := func(word string) bool { return slices.Contains(words, word) }
	choose := func(choices ...string) (chosen string) {
		for _, word := range words {
			switch {
			case !slices.Contains(choices, word):
			case chosen == "":
				chosen = word
			case why == "":
				why = chosen + " and " + word + " exclude each other"
			}
		}
		return chosen
	}
	r.Silence = map[string]Silence{"weak": Weak, "branching": Branching, "divbranching": DivBranching}[choose("strong", "weak", "branching", "divbranching")]
	r.Time = map[string]Time{"untimed": Untimed(), "modulo": modulus}[choose("timed", "untimed", "modulo")]
	r.Match = map[string]Match{"simulation": Simulation, "traces": Traces, "language": Language}[choose("bisimilarity", "simulation", "traces", "language")]
	r.Moves = map[string]Moves{"timeonly": TimeOnly, "actiononly": ActionOnly, "barbed": Barbed}[choose("timeonly", "actiononly", "barbed")]
	switch {
	case r.Moves == Split && (has("fused") || has("modulo") || r.Match == Language):
		r.Moves = Fused
	case r.Moves != Barbed && has("fused"):
		why = "fused moves need both actions and delays"
	}
	if has("rooted") {
		if r.Silence != Weak {
			why = "rooted goes with weak"
		}
		r.Silence = RootedWeak
	}
	if has("strict") {
		if r.Moves != Barbed {
			why = "strict goes with barbed"
		}
		r.Moves = BarbedStrict
	}
	return r, why
}

// nearest returns r if it means something; else a relation close to it, and what was wrong.
func (r Relation) nearest() (nearest Relation, why string) {
	switch {
	case uint(r.Moves) > uint(BarbedStrict) || uint(r.Silence) > uint(DivBranching) || uint(r.Match) > uint(Language),
		r.Time != Time{} && !r.Time.finite():
		r, why = Relation{}, "a field is out of range"
	case r.Moves >= Barbed && r != Relation{Moves: r.Moves}:
		r, why = Relation{Moves: r.Moves}, "barbed is a strong timed bisimilarity"
	case (r.Moves == TimeOnly || r.Moves == ActionOnly) && (r.Time != Time{} || r.Match == Language):
		r.Moves, why = Split, "it needs both actions and delays"
	case r.Moves == TimeOnly && r.Silence != Strong:
		r.Silence, why = Strong, "timeonly has no tau to hide"
	case r.Moves == Split && (r.Match == Language || r.Time != Time{} && r.Time != Untimed()):
		r.Moves, why = Fused, "modulo and language are over fused moves"
	case r.Moves == Fused && r.Match == Traces:
		r.Match, why = Language, "the traces of fused moves are a language"
	case r.Moves == Fused && r.Match == Simulation && r.Time.Index+r.Time.Period > 1:
		r.Match, why = Bisimulation, "simulation is over split moves"
	case r.Moves == Fused && r.Match == Simulation:
		r.Moves, why = Split, "simulation is over split moves"
	case r.Silence > Weak && (r.Moves == Fused || r.Time != Time{} || r.Match != Bisimulation):
		r.Silence, why = Weak, "only timed bisimilarity over split moves is rooted or branching"
	case r.Silence == RootedWeak && r.Moves == ActionOnly:
		r.Moves, why = Split, "only weak timed is rooted"
	default:
		return r, ""
	}
	nearest, _ = r.nearest()
	return nearest, why
}

// Check returns an error if the question means nothing: its relation has no name, or it asks for
// the preorder of a bisimilarity.
func (q Question) Check() error {
	if nearest, why := q.Relation.nearest(); why != "" {
		return meaningless(q.Relation.String(), why, nearest)
	}
	if !q.Preorder || q.Relation.Match != Bisimulation {
		return nil
	}
	preorder := q.Relation
	preorder.Match = Simulation
	if preorder.Moves == Fused || preorder.Moves >= Barbed {
		preorder.Moves, preorder.Match = Fused, Language
	}
	preorder, _ = preorder.nearest()
	return fmt.Errorf("%q is an equivalence, and <= needs simulation, traces or language: use ~, or the nearest preorder, %q", q.Relation, preorder)
}

func unknownWord(word string) error {
	best, bestDistance := "", len(word)/3+1
	for _, known := range Words() {
		if len(word) >= 3 && strings.HasPrefix(known, word) {
			best = known
			break
		}
		if len(word) < 2*len(known) {
			if d := editDistance(word, known); d <= bestDistance && (best == "" || d < bestDistance) {
				best, bestDistance = known, d
			}
		}
	}
	if best == "" {
		return fmt.Errorf("%q is not a word of a relation; the words are %s", word, strings.Join(Words(), ", "))
	}
	return fmt.Errorf("%q is not a word of a relation; did you mean %q?", word, best)
}

// editDistance counts the letters to add, drop or change to get from a to b.
func editDistance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0]++
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
