// Package stdlib holds the scripts that come with Lockstep: the built-in calculi, which are
// ordinary calculus blocks, one to a file and named after it.
package stdlib

import (
	"embed"
	"io/fs"
)

//go:embed *.lks laws/*.lks
var files embed.FS

// FS returns the scripts. The file prelude.lks sets what holds at the top of every other script.
func FS() fs.FS { return files }
