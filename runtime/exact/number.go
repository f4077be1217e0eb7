// Package exact has the numbers that time is measured in: rationals, never rounded, and the time
// domains that they form.
package exact

import (
	"cmp"
	"math/big"
	"strconv"
)

// A Number is a rational of any size. The zero value is 0, and == compares values.
type Number struct {
	num     int64
	denLess int64  // the denominator less one, so that the zero value is 0/1
	large   string // the value in lowest terms, only when it does not fit the other two
}

// halfWord bounds the operands whose products and sums of products fit an int64.
const halfWord = 1 << 31

// Int returns the whole number n.
func Int(n int64) Number { return Number{num: n} }

// Fraction returns num/den. The denominator must not be 0.
func Fraction(num, den int64) Number {
	if den <= 0 || num < -1<<62 {
		return FromRat(big.NewRat(num, den))
	}
	a, b := max(num, -num), den
	for b != 0 {
		a, b = b, a%b
	}
	return Number{num: num / a, denLess: den/a - 1}
}

// FromRat returns the value of r.
func FromRat(r *big.Rat) Number {
	if r.Num().IsInt64() && r.Denom().IsInt64() {
		return Number{num: r.Num().Int64(), denLess: r.Denom().Int64() - 1}
	}
	return Number{large: r.RatString()}
}

// Rat returns x as a new big.Rat.
func (x Number) Rat() *big.Rat {
	if x.large == "" {
		return big.NewRat(x.num, x.denLess+1)
	}
	r, _ := new(big.Rat).SetString(x.large)
	return r
}

// Parts returns x in lowest terms; ok is false if a part does not fit an int64.
func (x Number) Parts() (num, den int64, ok bool) { return x.num, x.denLess + 1, x.large == "" }

// Int64 returns x if it is a whole number that fits.
func (x Number) Int64() (n int64, ok bool) { return x.num, x.large == "" && x.denLess == 0 }

// IsInt reports whether x is a whole number.
func (x Number) IsInt() bool { return x.denLess == 0 && (x.large == "" || x.Rat().IsInt()) }

func (x Number) small() bool {
	return x.large == "" && -halfWord < x.num && x.num < halfWord && x.denLess < halfWord-1
}

// Add returns x + y.
func (x Number) Add(y Number) Number {
	switch {
	case !x.small() || !y.small():
		return FromRat(new(big.Rat).Add(x.Rat(), y.Rat()))
	case x.denLess == 0 && y.denLess == 0:
		return Int(x.num + y.num)
	}
	return Fraction(x.num*(y.denLess+1)+y.num*(x.denLess+1), (x.denLess+1)*(y.denLess+1))
}

// Neg returns -x.
func (x Number) Neg() Number {
	if !x.small() {
		return FromRat(new(big.Rat).Neg(x.Rat()))
	}
	return Number{num: -x.num, denLess: x.denLess}
}

// Sub returns x - y.
func (x Number) Sub(y Number) Number { return x.Add(y.Neg()) }

// Monus returns x - y, or 0 if y is greater: the truncated subtraction of a time domain.
func (x Number) Monus(y Number) Number {
	if x.Cmp(y) <= 0 {
		return Number{}
	}
	return x.Sub(y)
}

// Mul returns x * y.
func (x Number) Mul(y Number) Number {
	if !x.small() || !y.small() {
		return FromRat(new(big.Rat).Mul(x.Rat(), y.Rat()))
	}
	return Fraction(x.num*y.num, (x.denLess+1)*(y.denLess+1))
}

// Div returns x / y. The divisor must not be 0.
func (x Number) Div(y Number) Number {
	if !x.small() || !y.small() {
		return FromRat(new(big.Rat).Quo(x.Rat(), y.Rat()))
	}
	return Fraction(x.num*(y.denLess+1), (x.denLess+1)*y.num)
}

// Floor returns the greatest whole number that is at most x.
func (x Number) Floor() Number {
	if !x.small() {
		r := x.Rat()
		return FromRat(new(big.Rat).SetInt(new(big.Int).Div(r.Num(), r.Denom())))
	}
	if x.num < 0 {
		return Int((x.num - x.denLess) / (x.denLess + 1))
	}
	return Int(x.num / (x.denLess + 1))
}

// Mod returns x less the greatest multiple of y that it holds: x - floor(x/y) * y. y must not be 0.
func (x Number) Mod(y Number) Number { return x.Sub(x.Div(y).Floor().Mul(y)) }

// GCD returns the greatest number of which both x and y are whole multiples, or 0 if both are 0.
func (x Number) GCD(y Number) Number {
	for y.Sign() != 0 {
		x, y = y, x.Mod(y)
	}
	if x.Sign() < 0 {
		return x.Neg()
	}
	return x
}

// Cmp returns -1, 0 or 1 as x is less than, equal to or greater than y.
func (x Number) Cmp(y Number) int {
	if !x.small() || !y.small() {
		return x.Rat().Cmp(y.Rat())
	}
	return cmp.Compare(x.num*(y.denLess+1), y.num*(x.denLess+1))
}

// Sign returns -1, 0 or 1.
func (x Number) Sign() int { return x.Cmp(Number{}) }

// String returns x as "3" or "3/2".
func (x Number) String() string {
	switch {
	case x.large != "":
		return x.large
	case x.denLess == 0:
		return strconv.FormatInt(x.num, 10)
	}
	return strconv.FormatInt(x.num, 10) + "/" + strconv.FormatInt(x.denLess+1, 10)
}
