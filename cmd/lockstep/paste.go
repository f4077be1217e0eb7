package main

import (
	"strings"

	"golang.org/x/text/transform"
)

// The escapes of a terminal's "bracketed paste" mode.
const (
	markPastes, stopMarkingPastes = "\x1b[?2004h", "\x1b[?2004l"
	pasteStart, pasteEnd          = "\x1b[200~", "\x1b[201~"
)

// A pasteFilter makes a space of each pasted tab, which the editor would take for a request to complete.
type pasteFilter struct{ pasting bool }

func (f *pasteFilter) Reset() { f.pasting = false }

func (f *pasteFilter) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	for read < len(src) {
		switch next := string(src[read:min(read+len(pasteStart), len(src))]); {
		case next == pasteStart || next == pasteEnd:
			f.pasting, read = next == pasteStart, read+len(next)
		case !atEOF && (strings.HasPrefix(pasteStart, next) || strings.HasPrefix(pasteEnd, next)):
			return written, read, transform.ErrShortSrc
		case written == len(dst):
			return written, read, transform.ErrShortDst
		default:
			if dst[written] = src[read]; f.pasting && src[read] == '\t' {
				dst[written] = ' '
			}
			written, read = written+1, read+1
		}
	}
	return written, read, nil
}
