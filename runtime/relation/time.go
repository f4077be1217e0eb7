package relation

import "fmt"

// TimeOf returns the quotient of durations that a finite monoid gives: two durations are the same
// if the powers of tick are. The product must be associative, with unit as its unit. It is an error
// if the first million powers all differ.
func TimeOf[M comparable](unit, tick M, product func(M, M) M) (Time, error) {
	const maxPowers = 1_000_000
	exponent := map[M]int{}
	for power := unit; len(exponent) < maxPowers; power = product(power, tick) {
		if index, seen := exponent[power]; seen {
			return Time{Index: index, Period: len(exponent) - index}, nil
		}
		n := len(exponent)
		exponent[power] = n
	}
	return Time{}, fmt.Errorf("the monoid is infinite or too large: %d powers of the tick all differ", maxPowers)
}

// finite reports whether t is a proper quotient.
func (t Time) finite() bool {
	return 0 <= t.Index && t.Index <= maxCount && 1 <= t.Period && t.Period <= maxCount
}

// refines reports whether the durations that t identifies are the same in u as well.
func (t Time) refines(u Time) bool {
	return t == Time{} || u.finite() && u.Index <= t.Index && t.Period%u.Period == 0
}
