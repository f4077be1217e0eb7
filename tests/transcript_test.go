package tests

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// A transcript has comments after "#", files that each start with "-- name --", and commands that
// start with "$ ". Under a command stand its standard output, its standard error after "! ", and
// its exit code unless that is 0.
func TestTranscripts(t *testing.T) {
	eachFile(t, func(t *testing.T, path string) {
		expect(t, path, replay(t, workspace(t), read(t, path)))
	}, "testdata/*.txt")
}

// workspace returns a folder that has a copy of the examples.
func workspace(t *testing.T) string {
	folder := t.TempDir()
	if err := os.CopyFS(filepath.Join(folder, "examples"), os.DirFS("../examples")); err != nil {
		t.Fatal(err)
	}
	return folder
}

var (
	sectionStart = regexp.MustCompile(`(?m)^(-- \S+ --$|\$ |# )`)
	shellWord    = regexp.MustCompile(`'[^']*'|"[^"]*"|\S+`)
)

// replay returns a transcript with the output that its commands give now.
func replay(t *testing.T, folder, transcript string) string {
	var now strings.Builder
	starts := append(sectionStart.FindAllStringIndex(transcript, -1), []int{len(transcript)})
	for i, start := range starts[:len(starts)-1] {
		section := transcript[start[0]:starts[i+1][0]]
		first, rest, _ := strings.Cut(section, "\n")
		if command, ok := strings.CutPrefix(first, "$ "); ok {
			now.WriteString(first + "\n" + runCommand(t, folder, command))
			if strings.HasSuffix(section, "\n\n") {
				now.WriteString("\n")
			}
			continue
		}
		if name, ok := strings.CutPrefix(first, "-- "); ok {
			write(t, filepath.Join(folder, strings.TrimSuffix(name, " --")), strings.TrimRight(rest, "\n")+"\n")
		}
		now.WriteString(section)
	}
	return now.String()
}

// runCommand knows "cat FILE" and "lockstep ARGS", which may end in "< FILE".
func runCommand(t *testing.T, folder, command string) string {
	words := shellWord.FindAllString(command, -1)
	for i, word := range words {
		if word[0] == '\'' || word[0] == '"' {
			words[i] = word[1 : len(word)-1]
		}
	}
	stdin := ""
	switch n := len(words); {
	case words[0] == "cat":
		return read(t, filepath.Join(folder, words[1]))
	case words[0] != "lockstep":
		t.Fatalf("a transcript cannot run %s", command)
	case n > 2 && words[n-2] == "<":
		stdin, words = read(t, filepath.Join(folder, words[n-1])), words[:n-2]
	}
	done := lockstep(t, folder, stdin, words[1:]...)
	output := done.stdout
	for line := range strings.Lines(done.stderr) {
		output += "! " + line
	}
	if done.code != 0 {
		output += fmt.Sprintf("[exit %d]\n", done.code)
	}
	return output
}
