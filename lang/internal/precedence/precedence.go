// Package precedence turns a flat run of operands and operators into a tree, without recursion.
package precedence

// A Stack takes a run from left to right: any prefixes, an operand, and again after each infix
// operator. An operator of a higher level binds tighter, and infix ones associate to the left.
// A prefix of a low level reaches over the infix operators above that level.
type Stack[T any] struct {
	pending []operator[T]
	last    T
}

type operator[T any] struct {
	level int
	apply func(right T) T
}

// Prefix adds an operator that stands before its operand.
func (s *Stack[T]) Prefix(level int, apply func(T) T) {
	s.pending = append(s.pending, operator[T]{level, apply})
}

// Operand adds an operand.
func (s *Stack[T]) Operand(x T) { s.last = x }

// Infix adds an operator that stands between its operands.
func (s *Stack[T]) Infix(level int, apply func(left, right T) T) {
	left := s.reduce(level)
	s.Prefix(level, func(right T) T { return apply(left, right) })
}

// Result returns the tree. Levels are not negative.
func (s *Stack[T]) Result() T { return s.reduce(0) }

func (s *Stack[T]) reduce(level int) T {
	for n := len(s.pending) - 1; n >= 0 && s.pending[n].level >= level; n-- {
		s.last = s.pending[n].apply(s.last)
		s.pending = s.pending[:n]
	}
	return s.last
}
