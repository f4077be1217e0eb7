// Package work holds a computation to its limits: its context, its work and its memory.
package work

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/lockstep-lang/lockstep/runtime/lts"
)

// A meter looks at its context after pollEvery units of work, and reports after reportEvery.
const (
	pollEvery   = 1 << 13
	reportEvery = 1 << 21
)

// A Meter counts what one computation spends. A unit of work is about one step looked at.
type Meter struct {
	Limits lts.Limits
	// States is the size of the current phase, for reports of progress.
	States int

	ctx                         context.Context
	phase                       string
	spent, nextPoll, nextReport int64
	budget, budgetEnd           int64
	bytes                       int64
}

// NewMeter starts a computation.
func NewMeter(ctx context.Context, limits lts.Limits) *Meter {
	m := &Meter{ctx: ctx, Limits: limits, phase: "deciding", nextReport: reportEvery}
	m.Allow(limits.MaxWork)
	return m
}

// Allow replaces what is left of the budget of work. A budget of 0 has no end.
func (m *Meter) Allow(budget int64) {
	m.budget, m.budgetEnd, m.nextPoll = budget, math.MaxInt64, m.spent
	if 0 < budget && budget < math.MaxInt64-m.spent {
		m.budgetEnd = m.spent + budget
	}
}

// Context returns the context of the computation.
func (m *Meter) Context() context.Context { return m.ctx }

// Phase starts a phase, which has the limit on memory to itself.
func (m *Meter) Phase(name string, states int) {
	m.phase, m.States, m.bytes = name, states, 0
	m.Limits.Report(name, states)
}

// Spent returns the work done so far.
func (m *Meter) Spent() int64 { return m.spent }

// Note records work that the next Spend will answer for.
func (m *Meter) Note(units int) { m.spent += int64(units) }

// Spend records work, and returns an error if the computation must stop.
func (m *Meter) Spend(units int) error {
	if m.spent += int64(units); m.spent < m.nextPoll {
		return nil
	}
	return m.poll()
}

// Keep records work whose result takes up memory.
func (m *Meter) Keep(units, bytes int) error {
	if m.bytes += int64(bytes); m.bytes > min(m.Limits.Bytes(), 8*math.MaxUint32) {
		return m.Limits.TooManyBytes(m.phase)
	}
	return m.Spend(units)
}

func (m *Meter) poll() error {
	if err := m.ctx.Err(); err != nil {
		return err
	}
	if m.spent > m.budgetEnd {
		return &lts.LimitError{Cause: fmt.Sprintf("the budget of %d steps of work was used up while %s", m.budget, m.phase)}
	}
	m.nextPoll = min(m.spent+pollEvery, m.budgetEnd)
	if m.spent >= m.nextReport {
		m.nextReport = m.spent + reportEvery
		m.Limits.Report(m.phase, m.States)
	}
	return nil
}

// AtLimit reports whether an error is a limit that cheaper work might stay within.
func AtLimit(err error) bool {
	var limit *lts.LimitError
	return errors.As(err, &limit)
}
