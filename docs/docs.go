// Package docs holds the page of the manual that the REPL shows as its help.
package docs

import _ "embed" // for the page

//go:embed language.md
var language string

// Language returns the language reference, in Markdown.
func Language() string { return language }
