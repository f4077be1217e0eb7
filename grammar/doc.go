// Package grammar holds Lockstep.g4, the ANTLR grammar of the language, and no code.
//
// The parser that ANTLR makes of it is committed in lang/internal/parser, so only a change to the
// grammar needs Java and Node: "go generate ./grammar" fetches the generator through npx and runs it.
package grammar

//go:generate go run generate.go
