package lang

import "fmt"

// A Source is a text that was read, kept so that an error can quote its line.
type Source struct {
	Name string
	Text string
}

// A Pos is a place in a source. Lines and columns count from 1, columns in characters.
// A node that a program built has the zero Pos.
type Pos struct {
	Source       *Source
	Line, Column int
}

// Position returns p, so that a node that embeds it is a Node.
func (p Pos) Position() Pos { return p }

// An Error is a mistake in the input, with its place.
type Error struct {
	Pos     Pos
	Message string
}

// Errorf returns an Error at a node or place.
func Errorf(at Node, format string, args ...any) *Error {
	return &Error{Pos: at.Position(), Message: fmt.Sprintf(format, args...)}
}

// Error returns "file:line:column: cause".
func (e *Error) Error() string {
	if e.Pos.Source == nil {
		return e.Message
	}
	return fmt.Sprintf("%s:%d:%d: %s", e.Pos.Source.Name, e.Pos.Line, e.Pos.Column, e.Message)
}
