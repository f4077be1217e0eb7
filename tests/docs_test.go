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
// what it prints, and a console block is a transcript.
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
			}
			return "```" + language + "\n" + text + "```"
		}))
	}, "../README.md", "../docs/*.md")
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
	}, "../examples/*.lks", "conformance/*.lks")
}
