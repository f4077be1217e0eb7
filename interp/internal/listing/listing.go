// Package listing prints the rules in force.
package listing

import "github.com/lockstep-lang/lockstep/interp/internal/calculus"

// Rules lists the rules of an operator or, if op is nil, of all.
func Rules(*calculus.Calculus, *calculus.Operator, bool) []string { return nil }
