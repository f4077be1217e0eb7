package main

import (
	"io"
	"os"
	"regexp"
	"runtime"
)

// A colour is the parameter of an ANSI escape.
type colour string

const (
	bold   colour = "1"
	red    colour = "1;31"
	green  colour = "1;32"
	yellow colour = "1;33"
)

// takesColour honours pipes, and https://no-color.org. Of Windows' consoles, only its Terminal is
// sure to know the escapes.
func takesColour(w io.Writer) bool {
	return isTerminal(w) && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb" &&
		(runtime.GOOS != "windows" || os.Getenv("WT_SESSION") != "")
}

func (c colour) on(w io.Writer, text string) string {
	if text == "" || !takesColour(w) {
		return text
	}
	return "\x1b[" + string(c) + "m" + text + "\x1b[0m"
}

var (
	verdictColours = map[string]colour{"holds": green, "fails": red, "unknown": yellow}
	verdictColumn  = regexp.MustCompile(`  (holds|fails|unknown)\b`)
)

// withVerdictColumn colours the verdict in a row of the spectrum.
func withVerdictColumn(w io.Writer, row string) string {
	return verdictColumn.ReplaceAllStringFunc(row, func(column string) string { return "  " + verdictColours[column[2:]].on(w, column[2:]) })
}
