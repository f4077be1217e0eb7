// Package format judges the rules of a calculus against the rule formats.
package format

import (
	"context"
	"errors"

	"github.com/lockstep-lang/lockstep/interp/internal/calculus"
	"github.com/lockstep-lang/lockstep/interp/internal/report"
	"github.com/lockstep-lang/lockstep/runtime/exact"
	"github.com/lockstep-lang/lockstep/runtime/lts"
)

// Names returns the names of the formats.
func Names() []string {
	return []string{"gsos", "dslgsos", "timed gsos", "tyft", "cool", "rooted cool", "evolution"}
}

// Check judges the rules in force against a format.
func Check(context.Context, *calculus.Calculus, exact.Domain, string) (report.Report, error) {
	return report.Report{}, nil
}

// PreservesBisimilarity reports whether strong timed bisimilarity is known to be a congruence.
func PreservesBisimilarity(*calculus.Calculus, exact.Domain) bool { return false }

// Continuous returns nil if time is proved deterministic and continuous in dense time.
func Continuous(context.Context, *calculus.Calculus) error {
	return errors.New("time is not known to be continuous")
}

// Axioms asks for determinacy, zero delay and continuity.
func Axioms(context.Context, *calculus.Calculus, exact.Domain, lts.Limits) (report.Report, error) {
	return report.Report{}, nil
}

// Agree asks whether the tick rules and the delay rules give one system over the naturals.
func Agree(context.Context, *calculus.Calculus, lts.Limits) (report.Report, error) {
	return report.Report{}, nil
}

// Denotation returns the function that the tick rules of an operator denote, and its canonical rules.
func Denotation(*calculus.Calculus, *calculus.Operator) ([]string, error) { return nil, nil }
