package tests

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
	"time"
)

// A cost is that of a whole process, reading and writing included.
type cost struct {
	seconds, mb float64
	output      string
}

// A lab is a folder in which commands are measured.
type lab struct {
	*testing.B
	folder string
}

func newLab(b *testing.B) lab { return lab{b, b.TempDir()} }

func (l lab) file(name, text string) string {
	write(l, filepath.Join(l.folder, name), text)
	return name
}

// run measures one command, which must end in success or with some rows of a spectrum unknown.
func (l lab) run(command ...string) cost {
	l.Helper()
	process := exec.CommandContext(l.Context(), command[0], command[1:]...)
	process.Dir = l.folder
	forgetOwnPeak()
	started := time.Now()
	output, err := process.CombinedOutput()
	if err != nil && !strings.HasSuffix(string(output), "unknown: some relations are not decided\n") {
		l.Fatalf("%v: %v\n%s", command, err, output)
	}
	return cost{time.Since(started).Seconds(), peakMB(process.ProcessState), string(output)}
}

// forgetOwnPeak keeps this process's memory out of a child's peak, which Linux starts from the parent's.
func forgetOwnPeak() {
	debug.FreeOSMemory()
	_ = os.WriteFile("/proc/self/clear_refs", []byte("5"), 0) // other systems have no such file
}

func installed(peer string) bool {
	_, err := exec.LookPath(peer)
	return err == nil
}

// race runs Lockstep and, if it is on PATH, a peer, in turn, and reports the medians and their ratio.
func (l lab) race(args []string, peer ...string) (ours, theirs cost) {
	l.Helper()
	var own, other []cost
	for l.Loop() {
		own = append(own, l.run(append([]string{binary}, args...)...))
		if len(peer) > 0 && installed(peer[0]) {
			other = append(other, l.run(peer...))
		}
	}
	ours = median(own)
	l.ReportMetric(0, "ns/op")
	l.ReportMetric(ours.seconds, "s")
	l.ReportMetric(ours.mb, "MB")
	if len(other) > 0 {
		theirs = median(other)
		l.ReportMetric(theirs.seconds, "peer-s")
		l.ReportMetric(theirs.mb, "peer-MB")
		l.ReportMetric(theirs.seconds/ours.seconds, "times-faster")
	}
	return ours, theirs
}

func median(costs []cost) cost {
	slices.SortFunc(costs, func(a, b cost) int { return int((a.seconds - b.seconds) * 1e9) })
	return costs[len(costs)/2]
}

var statesFound = regexp.MustCompile(`(\d+) states`)

func BenchmarkExplore(b *testing.B) {
	for _, model := range []struct {
		name  string
		write func(int) (string, string)
		size  int
	}{{"scheduler-16", scheduler, 16}, {"pipeline-12", pipeline, 12}} {
		script, spec := model.write(model.size)
		b.Run(model.name, func(b *testing.B) {
			l := newLab(b)
			if installed("mcrl22lps") {
				l.run("mcrl22lps", "-lregular2", l.file("model.mcrl2", spec), "model.lps")
			}
			l.race([]string{"explore", l.file("model.lks", script) + ":Sys"}, "lps2lts", "--cached", "--threads=2", "model.lps")
		})
		b.Run(model.name+"-on-two-cores", func(b *testing.B) {
			l := newLab(b)
			system := l.file("model.lks", script) + ":Sys"
			l.race([]string{"explore", system, "--workers", "2"}, binary, "explore", system, "--workers", "1")
		})
	}
	b.Run("scheduler-16-own-operators", func(b *testing.B) {
		l := newLab(b)
		builtIn, _ := scheduler(16)
		l.race([]string{"explore", l.file("own.lks", withOwnOperators(16)) + ":Sys"}, binary, "explore", l.file("model.lks", builtIn)+":Sys")
	})
}

func BenchmarkReduce(b *testing.B) {
	explored := func(model func(int) (string, string), size int) func(lab) {
		return func(l lab) {
			script, _ := model(size)
			l.run(binary, "explore", l.file("model.lks", script)+":Sys", "-o", "in.aut")
		}
	}
	written := func(graph func(int) string, size int) func(lab) {
		return func(l lab) { l.file("in.aut", graph(size)) }
	}
	hidingB := func(l lab) {
		script, _ := scheduler(16)
		l.run(binary, "explore", l.file("model.lks", script)+":Sys[tau/b]", "-o", "in.aut")
	}
	for _, work := range []struct {
		name        string
		prepare     func(lab)
		under, peer string
	}{
		{"scheduler-16-strong", explored(scheduler, 16), "timed", "bisim"},
		{"scheduler-16-branching", explored(scheduler, 16), "branching", "branching-bisim"},
		{"pipeline-12-strong", explored(pipeline, 12), "timed", "bisim"},
		{"chain-strong", written(chain, 1_000_000), "timed", "bisim"},
		{"fibonacci-strong", written(fibonacci, 1_346_269), "timed", "bisim"},
		{"random-strong", written(random, 1_000_000), "timed", "bisim"},
		{"random-branching", written(random, 1_000_000), "branching", "branching-bisim"},
		{"scheduler-16-b-silent-weak", hidingB, "weak", "weak-bisim"},
	} {
		b.Run(work.name, func(b *testing.B) {
			l := newLab(b)
			work.prepare(l)
			ours, theirs := l.race([]string{"reduce", "in.aut", "--under", work.under, "-o", "ours.aut"}, "ltsconvert", "-e"+work.peer, "in.aut", "theirs.aut")
			if states := statesFound.FindStringSubmatch(ours.output)[1]; theirs.seconds > 0 && !strings.HasSuffix(l.header("theirs.aut"), ","+states+")") {
				b.Errorf("we find %s states, and the peer writes %s", states, l.header("theirs.aut"))
			}
		})
	}
}

func (l lab) header(name string) string {
	file, err := os.Open(filepath.Join(l.folder, name))
	var word, numbers string
	if err == nil {
		_, err = fmt.Fscan(file, &word, &numbers)
		_ = file.Close() // it was only read
	}
	if err != nil {
		l.Fatal(err)
	}
	return numbers
}

// BenchmarkGrowth reports by what factor time and memory grow when the input is ten times as large.
func BenchmarkGrowth(b *testing.B) {
	counters := func(n int) string {
		return fmt.Sprintf("use ccs; Count(i, k, n) = up[i].Count(i, (k + 1) %% n, n); Sys = Count(0, 0, %d) | par i in 1..4: Count(i, 0, 10);", n/10_000)
	}
	for _, work := range []struct {
		name, file string
		write      func(size int) string
		args       []string
	}{
		{"explore", "in.lks", counters, []string{"explore", "in.lks:Sys"}},
		{"reduce-strong", "in.aut", random, []string{"reduce", "in.aut"}},
		{"reduce-branching", "in.aut", random, []string{"reduce", "in.aut", "--under", "branching"}},
	} {
		for _, size := range []int{100_000, 300_000} {
			b.Run(fmt.Sprint(work.name, "-from-", size), func(b *testing.B) {
				labs, costs := [2]lab{newLab(b), newLab(b)}, [2][]cost{}
				labs[0].file(work.file, work.write(size))
				labs[1].file(work.file, work.write(10*size))
				for b.Loop() {
					for i, l := range labs {
						costs[i] = append(costs[i], l.run(append([]string{binary}, work.args...)...))
					}
				}
				b.ReportMetric(0, "ns/op")
				b.ReportMetric(median(costs[1]).seconds/median(costs[0]).seconds, "times-the-time")
				b.ReportMetric(median(costs[1]).mb/median(costs[0]).mb, "times-the-memory")
			})
		}
	}
	b.Run("scheduler-18-explored-and-reduced", func(b *testing.B) {
		l := newLab(b)
		script, _ := scheduler(18)
		l.race([]string{"reduce", l.file("model.lks", script) + ":Sys"})
	})
}

// BenchmarkScript has what no peer is measured on. Each script checks its own answers.
func BenchmarkScript(b *testing.B) {
	numbered := func(n int, format, separator string) string {
		parts := make([]string, n)
		for i := range parts {
			parts[i] = fmt.Sprintf(format, i, (i+1)%n)
		}
		return strings.Join(parts, separator)
	}
	protocol, _, _ := strings.Cut(strings.Replace(read(b, "../examples/protocol.lks"), "transit = 2;", "transit = 99998;", 1), "check not")
	for _, work := range []struct{ name, script string }{
		{"one-line", "check $a.0 ~ a.0 (+) (1).$a.0;"},
		{"buffers-12", buffers(12)},
		{"delays-of-a-million-equal", "check (1000000).a.0 ~ (999999).(1).a.0;"},
		{"delays-of-a-million-different", "check not (1000000).a.0 ~ (999999).a.0;"},
		{"timeouts-of-100000", protocol},
		{"spectrum-10000-states", `use tccs;
			Cell(i, d) = link[i].(d).'link[i + 1].Cell(i, d);
			Line(d) = ((par i in 0..5: Cell(i, 2)) | Cell(6, d) | Cell(7, 2))[put/link[0], get/link[8]] \ {link};
			spectrum Line(2), Line(3);`},
		{"50000-definitions", numbered(50_000, "P%d = a.P%d;", "\n") + "\nsteps P0;"},
		{"choice-of-20000", "P = " + numbered(20_000, "a[%d].b[%d].0", " + ") + ";\nstates P;"},
		{"5000-prefixes", "P = " + numbered(5_000, "a[%d, %d]", ".") + ".0;\nstates P;"},
	} {
		b.Run(work.name, func(b *testing.B) {
			l := newLab(b)
			l.race([]string{"run", l.file("script.lks", work.script)})
		})
	}
}
