package scope

import (
	"context"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strings"

	"github.com/lockstep-lang/lockstep/interp/internal/automata"
	"github.com/lockstep-lang/lockstep/interp/internal/calculus"
	"github.com/lockstep-lang/lockstep/interp/internal/format"
	"github.com/lockstep-lang/lockstep/interp/internal/prove"
	"github.com/lockstep-lang/lockstep/interp/internal/report"
	"github.com/lockstep-lang/lockstep/lang"
	"github.com/lockstep-lang/lockstep/runtime/exact"
	"github.com/lockstep-lang/lockstep/runtime/lts"
	"github.com/lockstep-lang/lockstep/stdlib"
)

// Config is what a program may read, and how much it may do.
type Config struct {
	Open        func(path string) (io.ReadCloser, error)
	Aut         lts.AutOptions
	Limits      lts.Limits
	Syntax      lang.Limits
	ImportDepth int
	MaxWidth    int
	MaxClocks   int
}

// A Program is all the modules of one interpreter, and what has been worked out about their names.
type Program struct {
	Config
	// Sources holds the texts that have been read, by name.
	Sources map[string]*lang.Source

	serial      int
	hasAutomata bool
	importing   []string
	loaded      map[string]*Module

	prelude  *lang.Use
	library  []string // the names of the built-in calculi
	builtIn  map[string]*calculus.Calculus
	calculi  map[extension]built
	theories map[theoryKey]*theory

	// What a name means depends on other names, so this is dropped when one of them changes.
	meanings
}

type meanings struct {
	constants map[*Entry]evaluated
	underway  []*Entry
	depths    map[*Entry]int // in underway
	worlds    map[theoryKey]*World
	automata  map[*Entry]builtAutomaton
	outcomes  map[lang.Statement]automata.Outcome
	attempts  map[*Entry]*Attempt
	suggested int // names that have been looked through for a near one
}

type extension struct {
	syntax *lang.Calculus
	parent *calculus.Calculus
}

type built struct {
	calculus *calculus.Calculus
	err      error
}

// NewProgram returns a program without modules.
func NewProgram(config Config) *Program {
	p := &Program{
		Config: config, library: builtInNames(), Sources: map[string]*lang.Source{}, loaded: map[string]*Module{},
		builtIn: map[string]*calculus.Calculus{}, calculi: map[extension]built{}, theories: map[theoryKey]*theory{},
	}
	p.changed()
	return p
}

func (p *Program) changed() {
	p.meanings = meanings{
		constants: map[*Entry]evaluated{}, depths: map[*Entry]int{}, worlds: map[theoryKey]*World{},
		automata: map[*Entry]builtAutomaton{}, outcomes: map[lang.Statement]automata.Outcome{}, attempts: map[*Entry]*Attempt{},
	}
}

// enter notes that the meaning of an entry is being worked out. It is an error if it already is.
func (p *Program) enter(e *Entry) (leave func(), err error) {
	if start, again := p.depths[e]; again {
		cycle := p.underway[start:]
		first := slices.Index(cycle, slices.MinFunc(cycle, func(a, b *Entry) int { return a.Serial - b.Serial }))
		var names []string
		for _, link := range slices.Concat(cycle[first:], cycle[:first+1]) {
			names = append(names, link.Name)
		}
		return nil, lang.Errorf(cycle[first], "%s is defined in terms of itself: %s", names[0], strings.Join(names, " -> "))
	}
	const maxChain = 10_000
	if len(p.underway) > maxChain {
		return nil, lang.Errorf(e, "%s ends a chain of more than %d names that are defined by later ones", e.Name, maxChain)
	}
	p.depths[e], p.underway = len(p.underway), append(p.underway, e)
	return func() {
		delete(p.depths, e)
		p.underway = p.underway[:len(p.underway)-1]
	}, nil
}

// parseBuiltIn parses a script of the standard library. Its tests show that each one is sound.
func parseBuiltIn(name string) *lang.File {
	text, err := fs.ReadFile(stdlib.FS(), name+".lks")
	if err != nil {
		return &lang.File{}
	}
	file, _ := lang.Parse(libraryPrefix+name+".lks", string(text))
	return file
}

const prelude = "prelude"

func builtInNames() []string {
	files, _ := fs.Glob(stdlib.FS(), "*.lks") // the pattern is well formed
	for i, file := range files {
		files[i] = strings.TrimSuffix(file, ".lks")
	}
	return slices.DeleteFunc(files, func(name string) bool { return name == prelude })
}

func (p *Program) defaultCalculus() lang.Ident {
	if p.prelude == nil {
		p.prelude = parseBuiltIn(prelude).Statements[0].(*lang.Use)
	}
	return p.prelude.Calculus
}

// Calculus returns the calculus in force.
func (s Setting) Calculus() (*calculus.Calculus, error) { return s.Module.calculus(s.Use, nil) }

// calculus finds a calculus by name. One may extend the built-in calculus whose name it has taken.
func (m *Module) calculus(name lang.Ident, child *Entry) (*calculus.Calculus, error) {
	p := m.program
	if e := m.Find(Calculus, name.Name); (e == nil || e == child) && slices.Contains(p.library, name.Name) {
		return p.builtInCalculus(name.Name)
	}
	e, err := m.Lookup(Calculus, name)
	if err != nil {
		return nil, err
	}
	leave, err := p.enter(e)
	if err != nil {
		return nil, err
	}
	defer leave()
	key := extension{syntax: e.Statement.(*lang.Calculus)}
	if key.syntax.Extends.Name != "" {
		if key.parent, err = e.Setting.Module.calculus(key.syntax.Extends, e); err != nil {
			return nil, err
		}
	}
	if _, done := p.calculi[key]; !done {
		c, err := calculus.Build(key.syntax, key.parent)
		p.calculi[key] = built{c, err}
	}
	return p.calculi[key].calculus, p.calculi[key].err
}

func (p *Program) builtInCalculus(name string) (c *calculus.Calculus, err error) {
	if c := p.builtIn[name]; c != nil {
		return c, nil
	}
	syntax := parseBuiltIn(name).Statements[0].(*lang.Calculus)
	if syntax.Extends.Name != "" {
		if c, err = p.builtInCalculus(syntax.Extends.Name); err != nil {
			return nil, err
		}
	}
	p.builtIn[name], err = calculus.Build(syntax, c)
	return p.builtIn[name], err
}

type theoryKey struct {
	calculus *calculus.Calculus
	domain   exact.Domain
}

// A theory is what has been proved of a calculus in a time domain.
type theory struct {
	laws []*calculus.Law
	// discontinuous is why time is not known to be deterministic and continuous, in dense time.
	discontinuous error
}

// theory proves what the engine relies on. For a built-in calculus the tests have done that.
func (p *Program) theory(ctx context.Context, key theoryKey) (*theory, error) {
	c := key.calculus
	if p.builtIn[c.Name] == c {
		return &theory{laws: c.Laws}, nil
	}
	if known := p.theories[key]; known != nil {
		return known, nil
	}
	found := &theory{}
	if key.domain == exact.Dense {
		if err := format.Continuous(ctx, c); err != nil {
			found.discontinuous = &lts.LimitError{Cause: fmt.Sprintf("regions need time to be deterministic and continuous, and for %s that is not proved: %v", c.Name, err)}
		}
	}
	if format.PreservesBisimilarity(c, key.domain) {
		candidates := slices.Clone(c.Laws)
		for heir := c; heir.Parent != nil && p.builtIn[heir.Name] != heir; heir = heir.Parent {
			candidates = append(candidates, heir.Parent.Laws...)
		}
		found.laws = prove.Laws(ctx, c, key.domain, candidates)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	p.theories[key] = found
	return found, nil
}

// An Attempt is the outcome of checking a theorem.
type Attempt struct {
	Report report.Report
	Proved *prove.Proved
	Err    error
}

// Attempt returns the attempt at a theorem. If it is new, the caller fills it in.
func (e *Entry) Attempt() (attempt *Attempt, isNew bool) {
	attempts := e.Setting.Module.program.attempts
	if isNew = attempts[e] == nil; isNew {
		attempts[e] = &Attempt{}
	}
	return attempts[e], isNew
}
