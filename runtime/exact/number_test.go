package exact

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestArithmeticAgreesWithBigRat(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	parts := []int64{0, 1, 2, 3, 6, 7, halfWord - 2, halfWord - 1, halfWord, halfWord + 1, 1 << 62, math.MaxInt64}
	pick := func() Number {
		sign := int64(1 - 2*rng.IntN(2))
		return Fraction(sign*parts[rng.IntN(len(parts))], parts[1+rng.IntN(len(parts)-1)])
	}
	for range 20000 {
		x, y := pick(), pick()
		if rng.IntN(4) == 0 {
			x = x.Mul(pick())
		}
		same := func(op string, got Number, want *big.Rat) {
			if got != FromRat(want) || got.String() != want.RatString() || got.IsInt() != want.IsInt() {
				t.Fatalf("%v %s %v = %v, want %v", x, op, y, got, want)
			}
		}
		same("+", x.Add(y), new(big.Rat).Add(x.Rat(), y.Rat()))
		same("-", x.Sub(y), new(big.Rat).Sub(x.Rat(), y.Rat()))
		same("*", x.Mul(y), new(big.Rat).Mul(x.Rat(), y.Rat()))
		if y.Sign() != 0 {
			same("/", x.Div(y), new(big.Rat).Quo(x.Rat(), y.Rat()))
			if rest := x.Mod(y); !x.Sub(rest).Div(y).IsInt() || rest.Div(y).Floor() != Int(0) {
				t.Fatalf("%v mod %v = %v", x, y, rest)
			}
			d := x.GCD(y)
			if p, q := x.Div(d), y.Div(d); d.Sign() <= 0 || !p.IsInt() || !q.IsInt() || new(big.Int).GCD(nil, nil, p.Rat().Num(), q.Rat().Num()).BitLen() != 1 {
				t.Fatalf("the greatest divisor of %v and %v is not %v", x, y, d)
			}
		}
		if x.Cmp(y) != x.Rat().Cmp(y.Rat()) {
			t.Fatalf("%v and %v compare wrongly", x, y)
		}
		if floor := x.Floor(); !floor.IsInt() || floor.Cmp(x) > 0 || floor.Add(Int(1)).Cmp(x) <= 0 {
			t.Fatalf("the floor of %v is not %v", x, floor)
		}
		if got := x.Monus(y); got.Sign() < 0 || (got.Sign() > 0 && got.Add(y) != x) {
			t.Fatalf("%v monus %v = %v", x, y, got)
		}
	}
}

func TestDomains(t *testing.T) {
	for domain, want := range map[Domain][4]bool{
		Discrete: {false, true, false, true},
		Dense:    {false, true, true, true},
		Trivial:  {false, true, false, false},
	} {
		for i, n := range []Number{Int(-1), Int(0), Fraction(1, 2), Int(2)} {
			if domain.Contains(n) != want[i] {
				t.Errorf("%v time contains %v: want %v", domain, n, want[i])
			}
		}
	}
}
