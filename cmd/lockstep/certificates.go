package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/lockstep-lang/lockstep/interp"
	"github.com/lockstep-lang/lockstep/lang"
)

// keepCertificate writes the certificate of a result where the flags say, or tells why there is none.
func (a *app) keepCertificate(r interp.Result) error {
	switch {
	case r.Certificate == nil:
		return nil
	case r.Certificate.JSON == nil:
		a.warn(&lang.Error{Pos: r.Pos, Message: "no certificate: " + r.Certificate.Missing})
		return nil
	case a.certificates == "":
		return writeText(a.certificate, string(r.Certificate.JSON))
	}
	if err := os.MkdirAll(a.certificates, 0o777); err != nil {
		return fmt.Errorf("cannot make the folder %s: %w", a.certificates, withoutPath(err))
	}
	return writeText(filepath.Join(a.certificates, a.certificateName(r.Pos)), string(r.Certificate.JSON))
}

// certificateName returns SCRIPT-LINE.json, with one more number if this run has used that name.
func (a *app) certificateName(at lang.Pos) string {
	script := "script"
	if at.Source != nil {
		base := filepath.Base(at.Source.Name)
		script = strings.Trim(strings.TrimSuffix(base, filepath.Ext(base)), "<>")
	}
	stem := fmt.Sprintf("%s-%d", script, at.Line)
	name := stem
	for i := 2; a.certified[name]; i++ {
		name = fmt.Sprintf("%s-%d", stem, i)
	}
	if a.certified == nil {
		a.certified = map[string]bool{}
	}
	a.certified[name] = true
	return name + ".json"
}
