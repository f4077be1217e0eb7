package tests

import (
	"path/filepath"
	"strings"
	"testing"
)

// BenchmarkLarge runs the conformance group that has limits on time, if the suite lies beside the
// checkout as it does for .ci/run, and then races the peer on each of the group's pairs.
func BenchmarkLarge(b *testing.B) {
	suite, err := filepath.Abs("../../shared")
	twins, _ := filepath.Glob(filepath.Join(suite, "corpus/tck/*-twin.tck")) // the pattern is well formed
	if err != nil || len(twins) == 0 {
		b.Skip("there is no conformance suite beside the checkout")
	}
	b.Log(newLab(b).run(filepath.Join(suite, "conform"), binary, "large").output)
	for _, twin := range twins {
		original := strings.TrimSuffix(twin, "-twin.tck")
		b.Run(filepath.Base(original), func(b *testing.B) {
			l := newLab(b)
			ours, _ := l.race([]string{"compare", l.file("a.tck", read(b, original+".tck")), l.file("b.tck", read(b, twin))})
			if installed("tck-compare") {
				l.tchecker(ours, true)
			}
		})
	}
}
