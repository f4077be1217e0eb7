package machine

import (
	"context"
	"errors"
	"fmt"

	"github.com/lockstep-lang/lockstep/runtime/lts"
	"github.com/lockstep-lang/lockstep/runtime/relation"
)

// A Meter holds one search to its limits, and keeps its first error. Once there is one, the search
// must end and its results mean nothing.
type Meter struct {
	Err    error
	ctx    context.Context
	limits lts.Limits
	phase  string
	states int
	bytes  int64
	work   int64
}

// NewMeter starts a phase of work.
func NewMeter(ctx context.Context, limits lts.Limits, phase string) *Meter {
	limits.Report(phase, 0)
	return &Meter{ctx: ctx, limits: limits, phase: phase}
}

// OK notes an error, and reports whether there has been none.
func (m *Meter) OK(err error) bool {
	if m.Err == nil {
		m.Err = err
	}
	return m.Err == nil
}

// Running counts one round of operations on zones, and reports whether the search may go on.
func (m *Meter) Running() bool {
	const stepsPerRound, roundsPerReport = 16, 1 << 14
	if m.work += stepsPerRound; m.limits.MaxWork > 0 && m.work > m.limits.MaxWork {
		m.OK(&lts.LimitError{Cause: "the limit on work was reached while " + m.phase})
	}
	if m.work%(stepsPerRound*roundsPerReport) == 0 {
		m.limits.Report(m.phase, m.states)
	}
	return m.OK(m.ctx.Err())
}

// Store counts symbolic states, and zones of a given size, that the search keeps.
func (m *Meter) Store(states, size, zones int) {
	const bytesPerState, bytesPerZone = 4096, 128 // with the edges of the discrete states behind it
	m.states += states
	m.bytes += int64(states*bytesPerState + zones*(bytesPerZone+8*size*size))
	if m.states > m.limits.States() {
		m.OK(&lts.LimitError{Cause: fmt.Sprintf("the limit of %d symbolic states was reached", m.limits.States())})
	} else if m.bytes > m.limits.Bytes() {
		m.OK(m.limits.TooManyBytes(m.phase))
	}
}

// Conclude turns a limit or a deadline into an answer.
func Conclude(answer relation.Answer, err error) (relation.Answer, error) {
	var limit *lts.LimitError
	switch {
	case errors.As(err, &limit):
		return relation.Answer{Reason: limit.Cause}, nil
	case errors.Is(err, context.DeadlineExceeded):
		return relation.Answer{Reason: "the time limit was reached"}, nil
	case err != nil:
		return relation.Answer{}, err
	}
	return answer, nil
}
