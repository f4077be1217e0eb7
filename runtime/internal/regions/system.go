// Package regions decides relations between systems in dense time, by running them at exact
// rational points, one for each region of their clocks.
//
// Every bisimilarity and simulation is one game with different rules, solved on the fly. Where the
// attacker wins, its strategy is rebuilt with exact delays and replayed from the initial
// configurations. Timed words are compared by a subset construction on the same regions; the untimed
// relations and the formulas go to the engines of discrete time, on finite graphs of regions.
package regions

import "github.com/lockstep-lang/lockstep/runtime/exact"

// A Config is a configuration of one system.
type Config uint32

// A Step is an action, by name, and where it leads.
type Step struct {
	Action string
	To     Config
}

// A System is a dense.System, where what it promises is stated. So are those below.
type System interface {
	Initial() Config
	Steps(Config) ([]Step, error)
	Delay(from Config, d exact.Number) (to Config, ok bool, err error)
	Unit() exact.Number
	Clocks(Config) []exact.Number
	Warp(c Config, to func(exact.Number) exact.Number) (Config, error)
	Accepting(Config) bool
	Describe(Config) string
}

// A Metered is a dense.Metered.
type Metered interface{ Effort() int64 }

// A Countdown is a dense.Countdown.
type Countdown interface{ OnlyTimers() bool }

// A Grower is a dense.Grower.
type Grower interface{ Growth(last Config) string }
