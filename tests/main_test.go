// Package tests runs the lockstep command as its users do.
package tests

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	_ "github.com/lockstep-lang/lockstep/docs"   // so that Go's test cache sees what the command is made of
	_ "github.com/lockstep-lang/lockstep/interp" // likewise
)

var update = flag.Bool("update", false, "rewrite the expected output in transcripts and docs")

// binary is the command, built once.
var binary string

func TestMain(m *testing.M) {
	folder, err := os.MkdirTemp("", "lockstep")
	if err == nil {
		binary = filepath.Join(folder, "lockstep.exe")
		build := exec.Command("go", "build", "-o", binary, "../cmd/lockstep")
		build.Stderr = os.Stderr
		err = build.Run()
	}
	code := 1
	if err == nil {
		code = m.Run()
	}
	if err := errors.Join(err, os.RemoveAll(folder)); err != nil {
		fmt.Fprintln(os.Stderr, err)
	}
	os.Exit(code)
}

// hung is long enough for any test on a slow machine. It is no measure of speed.
const hung = 3 * time.Minute

type outcome struct {
	stdout, stderr string
	code           int
}

func lockstep(t testing.TB, folder, stdin string, args ...string) outcome {
	t.Helper()
	// Reading the command's folder tells Go's test cache that the results depend on it.
	if _, err := os.ReadDir("../cmd/lockstep"); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), hung)
	defer cancel()
	var stdout, stderr bytes.Buffer
	command := exec.CommandContext(ctx, binary, args...)
	command.Dir, command.Stdin, command.Stdout, command.Stderr = folder, strings.NewReader(stdin), &stdout, &stderr
	if err := command.Run(); ctx.Err() != nil || command.ProcessState == nil {
		t.Fatalf("lockstep %v: %v", args, err)
	}
	return outcome{stdout.String(), stderr.String(), command.ProcessState.ExitCode()}
}

func read(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func write(t testing.TB, path, text string) {
	t.Helper()
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(text), 0o644)); err != nil {
		t.Fatal(err)
	}
}

// eachFile runs a subtest for each file that the patterns match, of which there must be some.
func eachFile(t *testing.T, test func(t *testing.T, path string), patterns ...string) {
	for _, pattern := range patterns {
		paths, err := filepath.Glob(pattern)
		if len(paths) == 0 {
			t.Fatalf("nothing matches %s: %v", pattern, err)
		}
		for _, path := range paths {
			t.Run(filepath.Base(path), func(t *testing.T) {
				t.Parallel()
				test(t, path)
			})
		}
	}
}

// expect fails at the first line where a file is not as it would be written now, or with -update
// writes it.
func expect(t *testing.T, path, now string) {
	t.Helper()
	was := read(t, path)
	if was == now {
		return
	}
	if *update {
		write(t, path, now)
		return
	}
	want, got := strings.Split(was, "\n"), strings.Split(now, "\n")
	line := 0
	for line < min(len(want), len(got))-1 && want[line] == got[line] {
		line++
	}
	excerpt := func(lines []string) string { return strings.Join(lines[line:min(line+6, len(lines))], "\n") }
	t.Errorf("%s:%d has\n%s\n\nbut the output is\n%s", path, line+1, excerpt(want), excerpt(got))
}
