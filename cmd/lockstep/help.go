package main

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/lockstep-lang/lockstep/docs"
	"github.com/lockstep-lang/lockstep/lang"
)

// A topic is a section of the manual whose heading is the words that it explains, in backquotes.
type topic struct {
	group string // the heading above it
	words []string
	text  string
}

func topics() (all []topic) {
	quotedWord, link := regexp.MustCompile("`([^`]+)`"), regexp.MustCompile(`\[([^\]]+)\]\(([^)#]+\.md)[^)]*\)`)
	group, current, fenced := "", -1, false
	for line := range strings.Lines(docs.Language()) {
		switch {
		case strings.HasPrefix(line, "```"):
			fenced = !fenced
		case strings.HasPrefix(line, "## "):
			group, current = strings.TrimSpace(line[3:]), -1
		case strings.HasPrefix(line, "### "):
			current, all = len(all), append(all, topic{group: group})
			for _, word := range quotedWord.FindAllStringSubmatch(line, -1) {
				all[current].words = append(all[current].words, word[1])
			}
		case current >= 0 && fenced:
			all[current].text += "    " + line
		case current >= 0:
			all[current].text += link.ReplaceAllString(line, "docs/$2")
		}
	}
	return all
}

func helpWords() (words []string) {
	for _, t := range topics() {
		words = append(words, t.words...)
	}
	return words
}

// help returns the manual's section on a word or, without one, the list of words.
func help(word string) string {
	var overview strings.Builder
	group := ""
	for _, t := range topics() {
		if slices.Contains(t.words, word) {
			return strings.Trim(t.text, "\n") + "\n"
		}
		if t.group != group && len(t.words) > 0 {
			group = t.group
			fmt.Fprintf(&overview, "\n  %-12s", group+":")
		}
		for _, each := range t.words {
			if text := overview.String(); len(text)-strings.LastIndexByte(text, '\n')+len(each) > 80 {
				fmt.Fprintf(&overview, "\n  %12s", "")
			}
			overview.WriteString(" " + each)
		}
	}
	if word != "" {
		return fmt.Sprintf("there is no help on %s%s\n", word, didYouMean("", lang.Suggest(word, helpWords())))
	}
	return `Type a definition, a query or a command:
    Vend = $coin.(2).$'tea.Vend
    steps Vend
    Vend ~ $coin.(3).$'tea.Vend under untimed

"help WORD" explains each of these, with an example:` + overview.String() + "\n"
}
