package front

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

const macron, overline = '\u0304', '\u0305'

func isUpper(r rune) bool { return unicode.IsUpper(r) || unicode.IsTitle(r) }

// IsNameStart reports whether a name can start with r.
func IsNameStart(r rune) bool { return r == '_' || unicode.IsLetter(r) }

// IsNamePart reports whether a name can go on with r.
func IsNamePart(r rune) bool {
	if r < utf8.RuneSelf {
		return r == '_' || IsDigit(r) || 'a' <= r|0x20 && r|0x20 <= 'z'
	}
	return r != overline && unicode.In(r, unicode.L, unicode.M, unicode.Nd, unicode.No)
}

// IsDigit reports whether r is one of 0 to 9.
func IsDigit(r rune) bool { return '0' <= r && r <= '9' }

// IsSpace reports whether r parts tokens: white space, or one of the marks without width.
func IsSpace(r rune) bool { return unicode.IsSpace(r) || r == '\uFEFF' || r == '\u200B' }

// IsLower reports whether name, written bare, is read back as that lower-case name.
func IsLower(name string) bool {
	first, _ := utf8.DecodeRuneInString(name)
	return IsNameStart(first) && !isUpper(first) && isWord(name) && name != "τ" && name != "δ" && Barred(name) == ""
}

// IsUpper reports whether name, written bare, is read back as that upper-case name.
func IsUpper(name string) bool {
	first, _ := utf8.DecodeRuneInString(name)
	return isUpper(first) && isWord(strings.TrimRight(name, "'"))
}

func isWord(name string) bool {
	return !strings.ContainsFunc(name, func(r rune) bool { return !IsNamePart(r) }) && Normal(name) == name
}

// Normal returns a name as it would be typed: its accents composed, and plain letters for the
// mathematical alphabets and the ligatures in which a paper is set.
func Normal(name string) string {
	if !strings.ContainsFunc(name, isStyled) {
		return norm.NFC.String(name)
	}
	var plain strings.Builder
	for _, r := range name {
		if isStyled(r) {
			plain.WriteString(norm.NFKC.String(string(r)))
		} else {
			plain.WriteRune(r)
		}
	}
	return norm.NFC.String(plain.String())
}

func isStyled(r rune) bool {
	return r == 'ℎ' || 'ﬀ' <= r && r <= 'ﬆ' || 'Ａ' <= r && r <= 'ｚ' || '𝐀' <= r && r <= '𝟿'
}

// Barred returns the complaint about an action with a bar over it, which in a paper is a complement,
// and "" for any other name. A longer word with a macron in it is taken for one of a language.
func Barred(name string) string {
	if !strings.ContainsFunc(name, func(r rune) bool { return r >= 'Ā' }) {
		return ""
	}
	marked := norm.NFD.String(name)
	bare := strings.ReplaceAll(marked, string(macron), "")
	if bare == marked || utf8.RuneCountInString(bare) > 1 && !strings.ContainsRune(name, macron) {
		return ""
	}
	return fmt.Sprintf("%s has a bar over it: type '%s for the complement of %[2]s", name, bare)
}

// Typed returns what one types for a character that comes with text pasted from a paper or a word
// processor, and "" for any other.
func Typed(r rune) string {
	switch r {
	case '’', '‘', '′', '´':
		return "'"
	case '−', '–', '—', '‐', '‑':
		return "-"
	case '→', '⟶':
		return "->"
	case '↛':
		return "-/>"
	case '⇝', '↝', '⟿':
		return "~>"
	case '⇒', '⟹':
		return "=>"
	case '∼', '˜', '～':
		return "~"
	case '≤', '⩽':
		return "<="
	case '≥', '⩾':
		return ">="
	case '≠':
		return "!="
	case '⊨':
		return "|="
	case '⊕':
		return "(+)"
	case '∣':
		return "|"
	case '∖':
		return `\`
	case '∧':
		return "&&"
	case '∨':
		return "||"
	case '¬':
		return "!"
	case '⟨', '\u2329', '\u3008':
		return "<"
	case '⟩', '\u232A', '\u3009':
		return ">"
	case '⟪':
		return "<<"
	case '⟫':
		return ">>"
	case '×', '∗':
		return "*"
	case '·', '⋅':
		return "."
	case '…':
		return ".."
	case '∈':
		return "in"
	case '∀':
		return "forall"
	case '⊤':
		return "tt"
	case '⊥':
		return "ff"
	case '≝', '≜', '≔':
		return "="
	}
	return ""
}

// Complaint names a character that has no place in the text, and what to type if that is plain.
func Complaint(r rune) string {
	name := fmt.Sprintf("%U", r)
	switch {
	case r < utf8.RuneSelf && unicode.IsPrint(r):
		name = fmt.Sprintf("%q", r)
	case unicode.IsPrint(r) && !unicode.IsMark(r):
		name = fmt.Sprintf("%q (%U)", r, r)
	}
	message := "unexpected character " + name
	switch r {
	case '≈':
		return message + `: type ~, with "under weak timed" after the two sides`
	case '≁':
		return message + `: type ~, with "check not" before the two sides`
	case '∥', '‖':
		return message + ": type | for parallel composition"
	case '∑':
		return message + `: type "sum i in 1..n:"`
	case '∏':
		return message + `: type "par i in 1..n:"`
	case '∅':
		return message + ": type {}"
	case '∞':
		return message + `: leave the range open, as in "1.."`
	case '⟦', '⟧':
		return message + ": type [[ and ]]"
	case overline, '¯', '‾':
		return message + ": type 'a for the complement of a"
	case utf8.RuneError:
		return message + ": the text was damaged by a change of encoding"
	}
	plain := strings.ReplaceAll(norm.NFKC.String(string(r)), "⁄", "/")
	switch {
	case r < utf8.RuneSelf:
	case Typed(r) != "":
		return message + ": type " + Typed(r)
	case unicode.Is(unicode.Cf, r):
		return message + ": it cannot be seen; delete it"
	case !strings.ContainsFunc(plain, func(r rune) bool { return r <= ' ' || r >= utf8.RuneSelf }):
		return message + ": type " + plain
	case r <= unicode.MaxLatin1:
		return message + ": if you did not type it, save the file as UTF-8"
	}
	return message
}
