// Package dense decides relations between systems in dense time, and checks formulas on them, by
// running them at exact rational points, one for each region of their clocks.
package dense

import "github.com/lockstep-lang/lockstep/runtime/internal/regions"

// A Config is a configuration of one system. Only that system knows what the number means;
// equal configurations have equal numbers.
type Config = regions.Config

// A Step has an Action, by name, and the Config that it leads To. The silent action is "tau".
type Step = regions.Step

// A System runs in dense time. Its time is deterministic and continuous, and it is driven by
// clocks, which advance at rate 1 and which it only compares with multiples of its Unit. A timer
// that counts down from t is the clock -t.
//
// So what a configuration can do depends only on the region of its clocks: their whole parts in
// that unit, and the order of their fractional parts. To keep the regions finite, a system stops
// listing a clock once no later comparison can depend on it, and remembers in the configuration
// whatever else matters of it, such as the truth of a constraint on a difference.
//
// Its methods are:
//
//	Initial() Config
//	// The action steps of a configuration, in an order that never varies.
//	Steps(Config) ([]Step, error)
//	// Lets d >= 0 pass; ok is false if the configuration cannot wait that long.
//	Delay(from Config, d exact.Number) (to Config, ok bool, err error)
//	// A positive number of which every constant of the system is a multiple.
//	Unit() exact.Number
//	// The values of the clocks that still matter, in any order.
//	Clocks(Config) []exact.Number
//	// Replaces each value v of Clocks by to(v). The function keeps order, fixes the multiples
//	// of Unit, and commutes with adding one.
//	Warp(c Config, to func(exact.Number) exact.Number) (Config, error)
//	Accepting(Config) bool
//	Describe(Config) string
//
// The slices that it returns must not change afterwards.
type System = regions.System

// A Metered is a System whose calls differ much in cost, as when its configurations may grow. Its
// method Effort() int64 returns its work so far, in units of about one lookup in a hash table. The
// limits on work then count that.
type Metered = regions.Metered

// A Countdown is a System that may promise more, by its method OnlyTimers() bool, which makes large
// constants and many timers cheap. The promise is that every clock is a timer: it is negative, and its
// value decides nothing but the instant at which it reaches 0. Warp must then accept any function into
// the negative numbers.
type Countdown = regions.Countdown

// A Grower is a System that can say why it has so many regions. Its method Growth(last Config) string
// tells, from a configuration found late, what kept growing; or it returns "".
type Grower = regions.Grower
