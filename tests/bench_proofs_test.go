package tests

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/lockstep-lang/lockstep/interp"
)

// within runs Lockstep, which must succeed, and fails if that takes more CPU time than a target.
func (l lab) within(target time.Duration, args ...string) (output string) {
	l.Helper()
	var slowest time.Duration
	for l.Loop() {
		process := exec.CommandContext(l.Context(), binary, args...)
		process.Dir = l.folder
		printed, err := process.CombinedOutput()
		if err != nil {
			l.Fatalf("%v: %v\n%s", args, err, printed)
		}
		slowest, output = max(slowest, process.ProcessState.UserTime()+process.ProcessState.SystemTime()), string(printed)
		l.ReportMetric(peakMB(process.ProcessState), "MB")
	}
	l.ReportMetric(0, "ns/op")
	if l.ReportMetric(slowest.Seconds(), "cpu-s"); slowest > target {
		l.Errorf("it took %v of CPU time, and the target is %v", slowest, target)
	}
	return output
}

// ring is a graph with two steps from each state, in which state i has the number i*stride.
func ring(states, stride int) string {
	var text strings.Builder
	fmt.Fprintf(&text, "des (0,%d,%d)\n", 2*states, states)
	for i := range states {
		fmt.Fprintf(&text, "(%d,a%d,%d)\n(%[1]d,tau,%[4]d)\n", i*stride%states, i*i%7, (i+1)*stride%states, (3*i+1)*stride%states)
	}
	return text.String()
}

// Each certificate is for 100,000 states or more: those of the two sides together.
func BenchmarkVerify(b *testing.B) {
	const counters = `use ccs;
Up(i, size, n) = if n == 0 then zero[i].Up(i, size, 1) else up[i].Up(i, size, (n + 1) % size);
Down(i, size, n) = if n == size then zero[i].Down(i, size, n - 1) else up[i].Down(i, size, if n == 1 then size else n - 1);
Left = Up(0, 5, 0) | par i in 1..4: Up(i, 10, 0);
Right = (par i in 1..4: Down(i, 10, 10)) | Down(0, 5, 5);
`
	const cycles = `use tccs;
Cycle(i, n) = a[i].(n).Cycle(i, n);
Late(i, n) = a[i].(1).tau.(n - 1).Late(i, n);
Left = par i in 1..3: Cycle(i, 36);
Right = par i in 1..3: Late(i, 36);
`
	const cells = `use ccs;
First = put.'c[1].First;
Cell(i) = c[i].'c[i + 1].Cell(i);
Last = c[16].'get.Last;
Row = (First | (par i in 1..15: Cell(i)) | Last) \ {c};
Count(n) = (if n < 17 then put.Count(n + 1) else 0) + (if n > 0 then 'get.Count(n - 1) else 0);
Buffer = Count(0);
`
	const scheduler = `use ccs;
Start(i) = a[i].(b[i].'c[(i + 1) % 12].Cycler(i) + 'c[(i + 1) % 12].b[i].Cycler(i));
Cycler(i) = c[i].Start(i);
Left = (Start(0) | par i in 1..11: Cycler(i)) \ {c};
Right = ((par i in 1..11: Cycler(12 - i)) | Start(0)) \ {c};
`
	for _, c := range []struct{ name, left, right, under string }{
		{"graphs", "left.aut", "right.aut", "branching"},
		{"counters", "counters.lks:Left", "counters.lks:Right", "timed"},
		{"cycles", "cycles.lks:Left", "cycles.lks:Right", "weak-timed"},
		{"cells", "cells.lks:Row", "cells.lks:Buffer", "weak-timed"},
		{"scheduler-strong", "scheduler.lks:Left", "scheduler.lks:Right", "timed"},
		{"scheduler-weak", "scheduler.lks:Left", "scheduler.lks:Right", "weak-timed"},
		{"scheduler-branching", "scheduler.lks:Left", "scheduler.lks:Right", "branching"},
	} {
		b.Run(c.name, func(b *testing.B) {
			l := newLab(b)
			l.file("left.aut", ring(50_000, 1))
			l.file("right.aut", ring(50_000, 7))
			l.file("counters.lks", counters)
			l.file("cycles.lks", cycles)
			l.file("cells.lks", cells)
			l.file("scheduler.lks", scheduler)
			made := l.run(binary, "compare", c.left, c.right, "--under", c.under, "--certificate", "c.json")
			if states := statesFound.FindStringSubmatch(made.output); states == nil || len(states[1]) < len("100000") {
				b.Fatalf("there are too few states:\n%s", made.output)
			}
			l.within(10*time.Second, "verify", "c.json")
			b.ReportMetric(float64(len(read(b, filepath.Join(l.folder, "c.json"))))/1e6, "file-MB")
		})
	}
}

func BenchmarkStandardLaws(b *testing.B) {
	folder, err := filepath.Abs("../stdlib/laws")
	if err != nil {
		b.Fatal(err)
	}
	scripts, _ := filepath.Glob(filepath.Join(folder, "*.lks")) // the pattern is well formed
	output := newLab(b).within(5*time.Second, append([]string{"run"}, scripts...)...)
	b.ReportMetric(float64(strings.Count(output, "holds: theorem")), "theorems")
}

func BenchmarkQueriesAboutRules(b *testing.B) {
	const target = 2 * time.Second
	script := read(b, "conformance/rules.lks")
	var slowest time.Duration
	for b.Loop() {
		last := time.Now()
		note := func(r interp.Result) {
			took := time.Since(last)
			if slowest, last = max(slowest, took), time.Now(); took > target || r.Failed() || r.Undecided() {
				b.Errorf("line %d, %s, took %v or did not go as claimed", r.Pos.Line, r.Text, took)
			}
		}
		if _, err := interp.New(interp.Options{OnResult: note}).Run(b.Context(), "rules.lks", script); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(slowest.Seconds(), "slowest-s")
}
