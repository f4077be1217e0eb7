package main

import (
	"context"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/lockstep-lang/lockstep/lang"
	"github.com/lockstep-lang/lockstep/runtime/relation"
)

// completeVerb is how a shell asks what the last of some words may become. The scripts below only
// pass the question on, so they never go out of date.
const completeVerb = "__complete"

var shellScripts = map[string]string{
	"bash": `_lockstep() {
  local line=${COMP_LINE:0:COMP_POINT} words word
  read -ra words <<<"$line"
  [[ $line == *' ' ]] && words+=('')
  word=${words[${#words[@]}-1]}
  local IFS=$'\n'
  COMPREPLY=($("${words[0]}" __complete "${words[@]:1}"))
  [[ ${COMPREPLY[*]} == */ ]] && compopt -o nospace 2>/dev/null
  # Bash replaces only what follows the last ":" or "=".
  COMPREPLY=("${COMPREPLY[@]#"${word%"${word##*[:=]}"}"}")
}
complete -F _lockstep lockstep
`,
	"zsh": `#compdef lockstep
_lockstep() {
  local -a found
  found=(${(f)"$(${words[1]} __complete "${(@)words[2,CURRENT]}")"})
  compadd -S '' -- ${(M)found:#*/}
  compadd -- ${found:#*/}
}
if [[ $funcstack[1] == _lockstep ]]; then _lockstep; else compdef _lockstep lockstep; fi
`,
	"fish": `complete -c lockstep -f -a '(lockstep __complete (commandline -opc)[2..] "$(commandline -ct)")'
`,
}

func (a *app) printCompletion(_ context.Context, operands []string) error {
	script, known := shellScripts[operands[0]]
	if !known {
		return fmt.Errorf("there is completion for bash, zsh and fish, not for %s", operands[0])
	}
	a.print(script)
	return nil
}

// completeCommandLine returns what the last word may become.
func completeCommandLine(words []string) []string {
	if len(words) == 0 {
		words = []string{""}
	}
	word, earlier := words[len(words)-1], words[:len(words)-1]
	c, _ := findCommand(earlier)
	flag, prefix := "", ""
	if name, value, given := strings.Cut(word, "="); given && strings.HasPrefix(name, "--") {
		flag, prefix, word = name, name+"=", value
	} else if len(earlier) > 0 {
		flag = earlier[len(earlier)-1]
	}
	var candidates []string
	switch colon := strings.LastIndexByte(word, ':'); {
	case flag == "--under":
		cut := strings.LastIndexByte(word, '-') + 1
		prefix, word, candidates = prefix+word[:cut], word[cut:], relation.Words()
	case flag == "--time":
		candidates = timeDomains
	case strings.HasPrefix(word, "-"):
		new(flags).define(c).VisitAll(func(f *pflag.Flag) { candidates = append(candidates, "--"+f.Name) })
	case c.name == "completion":
		candidates = slices.Collect(maps.Keys(shellScripts))
	case colon > 0 && exists(pathOf(word[:colon])):
		prefix, word, candidates = word[:colon+1], word[colon+1:], systemsOf(pathOf(word[:colon]))
	default:
		last, entries := inFolder(word)
		if c.name == "" && last == word {
			for _, each := range commands()[1:] {
				entries = append(entries, each.name)
			}
		}
		prefix, word, candidates = prefix+strings.TrimSuffix(word, last), last, entries
	}
	candidates = starting(word, candidates)
	for i := range candidates {
		candidates[i] = prefix + candidates[i]
	}
	return candidates
}

// systemsOf returns the names of a script's processes and automata, as far as it can be parsed.
func systemsOf(path string) (names []string) {
	if !endsIn(path, ".lks") {
		return nil
	}
	data, _ := os.ReadFile(path) // what cannot be read offers nothing
	text, _ := lang.Decode(data)
	file, _ := lang.Parse(path, text)
	for _, statement := range file.Statements {
		switch s := statement.(type) {
		case *lang.Definition:
			names = append(names, s.Name)
		case *lang.Automaton:
			names = append(names, s.Name.Name)
		}
	}
	return names
}
