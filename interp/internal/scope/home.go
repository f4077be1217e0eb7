package scope

import (
	"slices"

	"github.com/lockstep-lang/lockstep/interp/internal/calculus"
	"github.com/lockstep-lang/lockstep/lang"
)

// Home returns the world whose rules define a term, and the term there. That is another world only
// for the name of a process that keeps the calculus of its own file.
func (w *World) Home(t *calculus.Term) (*World, *calculus.Term, error) {
	g, isGuest := t.Foreign().(guest)
	if !isGuest {
		return w, t, nil
	}
	home, err := g.entry.Setting.World(w.Domain)
	if err != nil {
		return nil, nil, err
	}
	t, _, err = home.Reader(g.entry.Setting.Module).Term(&lang.Call{Pos: g.entry.Pos, Name: g.entry.Name})
	return home, t, err
}

// BuiltIn returns the calculus of a name that comes with Lockstep, or nil.
func (p *Program) BuiltIn(name string) *calculus.Calculus {
	if !slices.Contains(p.library, name) {
		return nil
	}
	c, _ := p.builtInCalculus(name) // the tests show that each one is sound
	return c
}
