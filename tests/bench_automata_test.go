package tests

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"
)

// A timedNetwork is the declarations of a network in TChecker's format, without system and events.
// A time is written <n>, to be scaled.
type timedNetwork []string

// add declares the lines of a text, in which # stands for a number and ~ for another.
func (n *timedNetwork) add(text string, this, other int) {
	*n = append(*n, strings.Fields(strings.NewReplacer("#", fmt.Sprint(this), "~", fmt.Sprint(other)).Replace(text))...)
}

// fischerNetwork is mutual exclusion by timing. All its actions are one, so any may answer any other.
func fischerNetwork(size int) (n timedNetwork) {
	n.add("int:1:0:#:0:turn", size, 0)
	for i := 1; i <= size; i++ {
		n.add(`process:P# clock:1:x#
			location:P#:idle{initial:} location:P#:ask{invariant:x#<=<10>} location:P#:wait location:P#:inside
			edge:P#:idle:ask:step{provided:turn==0:do:x#=0} edge:P#:ask:wait:step{do:x#=0;turn=#}
			edge:P#:wait:ask:step{provided:turn==0:do:x#=0} edge:P#:wait:inside:step{provided:x#><10>&&turn==#}
			edge:P#:inside:idle:step{do:turn=0}`, i, 0)
	}
	return n
}

// busNetwork has stations that sense a carrier, and are told of a collision one after the other.
func busNetwork(size int) (n timedNetwork) {
	n.add(`process:Bus clock:1:y
		location:Bus:free{initial:} location:Bus:used location:Bus:garbled{invariant:y<<26>}
		edge:Bus:free:used:send{do:y=0} edge:Bus:used:free:done edge:Bus:used:used:sense{provided:y>=<26>}
		edge:Bus:used:garbled:send{provided:y<<26>:do:y=0} edge:Bus:garbled:tell1:notice edge:Bus:tell~:free:notice
		location:Bus:tell~{committed:}`, 0, size+1)
	for i := 1; i <= size; i++ {
		n.add(`process:S# clock:1:x# location:Bus:tell#{committed:} edge:Bus:tell#:tell~:jam#
			location:S#:quiet{initial:} location:S#:sending{invariant:x#<=<808>} location:S#:backoff{invariant:x#<<52>}
			edge:S#:quiet:sending:send{do:x#=0} edge:S#:quiet:backoff:sense{do:x#=0} edge:S#:quiet:quiet:jam
			edge:S#:sending:quiet:done{provided:x#==<808>} edge:S#:sending:backoff:jam{provided:x#<<26>:do:x#=0}
			edge:S#:backoff:sending:send{do:x#=0} edge:S#:backoff:backoff:sense{do:x#=0} edge:S#:backoff:backoff:jam{do:x#=0}
			sync:Bus@send:S#@send sync:Bus@sense:S#@sense sync:Bus@done:S#@done sync:Bus@jam#:S#@jam`, i, i+1)
	}
	return n
}

// philosophersNetwork has philosophers who put back one fork if they do not get the other in time.
func philosophersNetwork(size int) (n timedNetwork) {
	for i := 1; i <= size; i++ {
		n.add(`process:P# process:F# clock:1:x#
			location:F#:down{initial:} location:F#:up edge:F#:down:up:lift# edge:F#:up:down:drop#
			location:P#:think{initial:} location:P#:one{invariant:x#<=<3>} location:P#:eat{invariant:x#<=<10>} location:P#:full{invariant:x#<=0}
			edge:P#:think:one:lift#{do:x#=0} edge:P#:one:think:drop#{provided:x#>=<3>} edge:P#:one:eat:lift~{do:x#=0}
			edge:P#:eat:full:drop~{provided:x#>=<10>:do:x#=0} edge:P#:full:think:drop#
			sync:P#@lift#:F#@lift# sync:P#@drop#:F#@drop# sync:P#@lift~:F~@lift~ sync:P#@drop~:F~@drop~`, i, i%size+1)
	}
	return n
}

// trainsNetwork has trains that share a bridge, and a gate that keeps them in a ring buffer.
func trainsNetwork(size int) (n timedNetwork) {
	n.add(`process:Gate int:#:0:#:0:queue int:1:0:#:0:front int:1:0:#:0:count
		location:Gate:open{initial:} location:Gate:shut location:Gate:halting{committed:}`, size, 0)
	for i := 1; i <= size; i++ {
		n.add(`process:T# clock:1:x#
			edge:Gate:open:shut:near#{provided:count==0:do:queue[front]=#;count=1} edge:Gate:open:shut:go#{provided:count>0&&queue[front]==#}
			edge:Gate:shut:halting:near#{do:queue[(front+count)%~]=#;count=count+1} edge:Gate:halting:shut:halt#{provided:queue[(front+count-1)%~]==#}
			edge:Gate:shut:open:gone#{provided:queue[front]==#:do:front=(front+1)%~;count=count-1}
			location:T#:far{initial:} location:T#:near{invariant:x#<=<20>} location:T#:halted
			location:T#:starting{invariant:x#<=<15>} location:T#:crossing{invariant:x#<=<5>}
			edge:T#:far:near:near#{do:x#=0} edge:T#:near:crossing:enter{provided:x#>=<10>:do:x#=0} edge:T#:near:halted:halt#{provided:x#<=<10>}
			edge:T#:halted:starting:go#{do:x#=0} edge:T#:starting:crossing:enter{provided:x#>=<7>:do:x#=0} edge:T#:crossing:far:gone#{provided:x#>=<3>}
			sync:T#@near#:Gate@near# sync:T#@halt#:Gate@halt# sync:T#@go#:Gate@go# sync:T#@gone#:Gate@gone#`, i, size)
	}
	return n
}

var (
	clockGuard = regexp.MustCompile(`provided:(x\d+)`)
	edgeEvent  = regexp.MustCompile(`^edge:\w+:\w+:\w+:(\w+)`)
	timeMark   = regexp.MustCompile(`<(\d+)>`)
	ownName    = regexp.MustCompile(`\b([xPSTF])(\d+)\b`)
)

// twin splits the guards on clocks, renames clocks and processes, and shuffles every kind of declaration.
func (n timedNetwork) twin() (twin timedNetwork) {
	for _, line := range n {
		halves := []string{clockGuard.ReplaceAllString(line, "provided:$1<<4>&&$1"), clockGuard.ReplaceAllString(line, "provided:$1>=<4>&&$1")}
		for _, half := range slices.Compact(halves) {
			twin = append(twin, ownName.ReplaceAllString(half, "other${1}_$2"))
		}
	}
	rand.New(rand.NewPCG(1, 2)).Shuffle(len(twin), func(i, j int) { twin[i], twin[j] = twin[j], twin[i] })
	return twin
}

// A counterpart is what a network is compared with.
type counterpart struct {
	timedNetwork
	name  string
	holds bool
}

// A mutation replaces a pattern in the last declaration that has it.
type mutation struct{ name, old, changed string }

// others returns the twin, and that of each mutant.
func (n timedNetwork) others(t testing.TB, mutations ...mutation) []counterpart {
	all := []counterpart{{n.twin(), "twin", true}}
	for _, m := range mutations {
		pattern, i := regexp.MustCompile(m.old), len(n)-1
		for i >= 0 && !pattern.MatchString(n[i]) {
			i--
		}
		if i < 0 {
			t.Fatalf("no declaration has %s", m.old)
		}
		mutant := slices.Concat(n[:i], timedNetwork{pattern.ReplaceAllString(n[i], m.changed)}, n[i+1:])
		all = append(all, counterpart{mutant.twin(), m.name, false})
	}
	return all
}

// text returns the file, with every time multiplied by a power of 10.
func (n timedNetwork) text(zeros int) string {
	lines := []string{"system:network"}
	for _, line := range n {
		if event := edgeEvent.FindStringSubmatch(line); event != nil && !slices.Contains(lines, "event:"+event[1]) {
			lines = append(lines, "event:"+event[1])
		}
	}
	for _, kind := range []string{"clock:", "int:", "process:", "location:", "edge:", "sync:"} {
		for _, line := range n {
			if strings.HasPrefix(line, kind) {
				lines = append(lines, timeMark.ReplaceAllString(line, "${1}"+strings.Repeat("0", zeros)))
			}
		}
	}
	return strings.Join(lines, "\n") + "\n"
}

// Each family has mutations that show only after several processes have met.
var timedFamilies = []struct {
	name      string
	make      func(size int) timedNetwork
	sizes     []int
	mutations []mutation
}{
	{"fischer", fischerNetwork, []int{3, 4, 5}, []mutation{{"no-reset", `(wait:ask:.*):do:x\d+=0`, "$1"}, {"no-retry", `.*:wait:ask:.*`, ""}}},
	{"bus", busNetwork, []int{2}, []mutation{{"early", `(sending:backoff.*)<26>`, "$1<25>"}}},
	{"bus", busNetwork, []int{3, 4, 5}, []mutation{
		{"no-reset", `(backoff:backoff:jam)\{.*`, "$1"}, {"no-restart", `(sending:backoff.*):do:x\d+=0`, "$1"},
	}},
	{"philosophers", philosophersNetwork, []int{3, 4, 6}, []mutation{{"early", `(eat:full.*)>=<10>`, "$1>=<9>"}}},
	{"trains", trainsNetwork, []int{3, 4, 5}, []mutation{{"late", `(starting:crossing.*)>=<7>`, "$1><7>"}}},
}

// pair writes two networks, and returns the arguments that check the verdict on them.
func (l lab) pair(left timedNetwork, right counterpart, zeros int, under string) []string {
	claim := map[bool]string{true: "check", false: "check not"}[right.holds]
	script := fmt.Sprintf(`import %q as A; import %q as B; %s A ~ B under %s;`, l.file("a.tck", left.text(zeros)), l.file("b.tck", right.text(zeros)), claim, under)
	return []string{"run", l.file("pair.lks", script)}
}

// tchecker runs the peer once on the last pair, and reports its time. If it gives no verdict within the
// limit, the time until it stopped is reported under another name, since it is only a lower bound.
func (l lab) tchecker(ours cost, holds bool) {
	const limit = 10 * time.Second
	ctx, cancel := context.WithTimeout(l.Context(), limit)
	defer cancel()
	// It recurses once for each pair of states, and may take all the memory there is.
	process := exec.CommandContext(ctx, "sh", "-c", "ulimit -s unlimited; ulimit -v 4000000; exec tck-compare -r strong-timed-bisim a.tck b.tck")
	process.Dir = l.folder
	started := time.Now()
	output, err := process.CombinedOutput()
	seconds := time.Since(started).Seconds()
	switch verdict := regexp.MustCompile(`RELATIONSHIP_FULFILLED (\w+)`).FindSubmatch(output); {
	case verdict == nil:
		l.Logf("tck-compare gave no verdict: %v %.200s", err, output)
		l.ReportMetric(seconds, "peer-gave-up-s")
	case string(verdict[1]) != fmt.Sprint(holds):
		l.Errorf("tck-compare answers %s", verdict[1])
	default:
		l.ReportMetric(seconds, "peer-s")
		l.ReportMetric(peakMB(process.ProcessState), "peer-MB")
		l.ReportMetric(seconds/ours.seconds, "times-faster")
	}
}

// BenchmarkAutomata compares each network with its twin, and with the twins of its mutants.
func BenchmarkAutomata(b *testing.B) {
	for _, family := range timedFamilies {
		for _, size := range family.sizes {
			n := family.make(size)
			for _, other := range n.others(b, family.mutations...) {
				b.Run(fmt.Sprintf("%s-%d-%s", family.name, size, other.name), func(b *testing.B) {
					l := newLab(b)
					if ours, _ := l.race(l.pair(n, other, 0, "timed")); installed("tck-compare") {
						l.tchecker(ours, other.holds)
					}
				})
			}
		}
	}
}

// BenchmarkAutomataScaled multiplies all constants by 1,000. Barbed sees only silent steps, so for it
// Fischer's protocol takes those.
func BenchmarkAutomataScaled(b *testing.B) {
	silent := fischerNetwork(4)
	for i, line := range silent {
		silent[i] = strings.Replace(line, ":step", ":tau", 1)
	}
	for _, under := range []string{"timed", "barbed"} {
		for _, other := range silent.others(b, timedFamilies[0].mutations[0]) {
			for _, zeros := range []int{0, 3} {
				b.Run(fmt.Sprintf("%s-%s-x1%s", under, other.name, strings.Repeat("0", zeros)), func(b *testing.B) {
					l := newLab(b)
					l.race(l.pair(silent, other, zeros, under))
				})
			}
		}
	}
}
