// Package stdlib holds the scripts that come with Lockstep: the built-in calculi, which are
// ordinary calculus blocks, one to a file and named after it; their laws, in laws; and reusable
// processes, in parts. A script imports any of them by its path after "std/".
package stdlib

import (
	"embed"
	"io/fs"
)

//go:embed *.lks laws/*.lks parts/*.lks
var files embed.FS

// FS returns the scripts. The file prelude.lks sets what holds at the top of every other script.
func FS() fs.FS { return files }
