package tests

import (
	"fmt"
	"strings"
	"testing"
)

const (
	eagerTimers = `use teccs; time dense;
		Lazy(i, t) = $a[i].(t).$b[i].Lazy(i, t);
		Prompt(i, t) = $a[i].(t).b[i].Prompt(i, t);
		Staged(i, t) = $a[i].(i).tau.(t - i).b[i].Staged(i, t);
		Slipping(i, t) = $a[i].(t).b[i].$a[i].(t).b[i].$a[i].(t - 1).b[i].Slipping(i, t);
		Timeout(i, t) = $a[i].($c[i].Timeout(i, t) + (t).b[i].Timeout(i, t));
		Split(i, t) = $a[i].($c[i].Split(i, t) + (i).($c[i].Split(i, t) + (t - i).b[i].Split(i, t)));`
	waitingTimers = `use tccs; time dense;
		Dog(i, t) = kick[i].Dog(i, t) + (t).tau.alarm[i].Dog(i, t);
		Slow(i, t) = kick[i].Dog(i, t) + (t).tau.tau.alarm[i].Slow(i, t);
		Cell(i, t) = link[i].(t).'link[i + 1].Cell(i, t);
		Stage(i, t) = link[i].(3).tau.(t - 3).'link[i + 1].Stage(i, t);
		Offer(i, t) = a[i].(b[i].Offer(i, t) + (t).tau.Offer(i, t));
		Job(i, t) = a.(t).b.Job(i, t);
		set Inner = {link[2], link[3], link[4]};`
)

// BenchmarkFourDenseTimers has processes with four running timers and constants up to 10. Each
// script checks its own answer.
func BenchmarkFourDenseTimers(b *testing.B) {
	four := func(name string, last int) string {
		return fmt.Sprintf("(%[1]s(1, 10) | %[1]s(2, 9) | %[1]s(3, 8) | %[1]s(4, %d))", name, last)
	}
	equal := func(left, right, relation string) string {
		return fmt.Sprintf("%s ~ %s under %s;", four(left, 7), four(right, 7), relation)
	}
	sooner := func(name, relation string) string {
		return fmt.Sprintf("%s ~ %s under %s;", four(name, 7), four(name, 6), relation)
	}
	for _, work := range []struct{ name, header, query string }{
		{"timeouts-split", eagerTimers, "check " + equal("Timeout", "Split", "timed")},
		{"third-round-slips", eagerTimers, "check not " + equal("Prompt", "Slipping", "timed")},
		{"staged-weak", eagerTimers, "check " + equal("Prompt", "Staged", "weak timed")},
		{"lazy-untimed", eagerTimers, "check " + sooner("Lazy", "untimed")},
		{"prompt-untimed", eagerTimers, "check not " + sooner("Prompt", "untimed")},
		{"watchdogs-weak", waitingTimers, "check " + equal("Dog", "Slow", "weak timed")},
		{"watchdogs-fused-weak", waitingTimers, "check " + equal("Dog", "Slow", "fused weak timed")},
		{"pipeline-weak", waitingTimers, "check " + strings.ReplaceAll(equal("Cell", "Stage", "weak timed"), "))", `)) \ Inner`)},
		{"offers-untimed", waitingTimers, "check not " + sooner("Offer", "untimed")},
		{"one-alphabet-traces", waitingTimers, "check not " + sooner("Job", "weak timed traces")},
		{"invariant", eagerTimers, "formula Live max = [-]Live and [0..]Live and <0..><->tt; check " + four("Prompt", 7) + " |= Live;"},
		{"deadlocks", waitingTimers, "deadlocks " + four("Dog", 7) + ";"},
		{"spectrum", eagerTimers, "spectrum " + four("Prompt", 7) + ", " + four("Staged", 7) + ";"},
	} {
		b.Run(work.name, func(b *testing.B) {
			l := newLab(b)
			l.race([]string{"run", l.file("script.lks", work.header+"\n"+work.query)})
		})
	}
}
