package tests

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var (
	codeBlock = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```$")
	pageLink  = regexp.MustCompile(`\]\(([^):#]+)(#[^)]*)?\)`)
)

// Each lockstep block of a page must run, by itself, and go as it claims. An output block after one is
// what it prints, a console block is a transcript, and a repl block a session at the prompt.
func TestTheManualsExamples(t *testing.T) {
	eachFile(t, func(t *testing.T, path string) {
		folder := workspace(t)
		var last outcome
		expect(t, path, codeBlock.ReplaceAllStringFunc(read(t, path), func(block string) string {
			parts := codeBlock.FindStringSubmatch(block)
			language, text := parts[1], parts[2]
			switch language {
			case "lockstep":
				write(t, filepath.Join(folder, "example.lks"), text)
				if last = lockstep(t, folder, "", "run", "example.lks"); last.code != 0 {
					t.Errorf("this ends with code %d:\n%s\n%s%s", last.code, text, last.stdout, last.stderr)
				}
			case "output":
				text = last.stdout
			case "console":
				text = replay(t, folder, text)
			case "repl":
				text = replaySession(t, folder, text)
			case "go":
				expectExcerpt(t, text)
			}
			return "```" + language + "\n" + text + "```"
		}))
	}, "../README.md", "../docs/*.md")
}

var typedLine = regexp.MustCompile(`(?m)^(lockstep>|simulate>|game>|      \.\.\.) (.*)$`)

// replaySession returns a session with the output that its lines give now. What a line prints is
// what a run prints with it, and not without.
func replaySession(t *testing.T, folder, session string) string {
	var now, input strings.Builder
	var before outcome
	typed := typedLine.FindAllStringSubmatch(session, -1)
	for i, line := range typed {
		now.WriteString(line[0] + "\n")
		if input.WriteString(line[2] + "\n"); i+1 < len(typed) && strings.HasSuffix(typed[i+1][1], "...") {
			continue
		}
		scratch := t.TempDir()
		if err := os.CopyFS(scratch, os.DirFS(folder)); err != nil {
			t.Fatal(err)
		}
		after := lockstep(t, scratch, input.String())
		now.WriteString(strings.TrimPrefix(after.stderr, before.stderr) + strings.TrimPrefix(after.stdout, before.stdout))
		before = after
	}
	return now.String()
}

// expectExcerpt fails unless some Go code is part of an example that the tests run.
func expectExcerpt(t *testing.T, code string) {
	squeeze := func(text string) string { return strings.Join(strings.Fields(text), " ") }
	for _, path := range []string{"../examples/embedding/main.go", "../interp/example_test.go"} {
		if strings.Contains(squeeze(read(t, path)), squeeze(code)) {
			return
		}
	}
	t.Errorf("no example has this code:\n%s", code)
}

func TestTheManualsLinks(t *testing.T) {
	eachFile(t, func(t *testing.T, path string) {
		prose := regexp.MustCompile("`[^`\n]*`").ReplaceAllString(codeBlock.ReplaceAllString(read(t, path), ""), "")
		for _, link := range pageLink.FindAllStringSubmatch(prose, -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(path), link[1])); err != nil {
				t.Error(err)
			}
		}
	}, "../README.md", "../docs/*.md")
}

func TestScriptsGoAsTheyClaim(t *testing.T) {
	eachFile(t, func(t *testing.T, path string) {
		done := lockstep(t, ".", "", "run", path, "--json")
		if done.code != 0 || !strings.Contains(done.stdout, `"ok":true`) {
			t.Errorf("it ends with code %d:\n%s%s", done.code, lockstep(t, ".", "", "run", path).stdout, done.stderr)
		}
	}, "../examples/*.lks", "conformance/*.lks", "testdata/parts.lks")
}
