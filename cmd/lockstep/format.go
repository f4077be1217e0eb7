package main

import (
	"context"
	"fmt"

	"github.com/lockstep-lang/lockstep/lang"
)

// formatScripts goes on after a script with a mistake, which it leaves as it is.
func (a *app) formatScripts(ctx context.Context, paths []string) error {
	for i := 0; i < len(paths) && ctx.Err() == nil; i++ {
		a.report(a.formatScript(fileOrInput(paths[i])))
	}
	return ctx.Err()
}

// readScript closes the file again, since Windows does not replace one that is open.
func (a *app) readScript(path string) ([]byte, error) {
	file, err := a.open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // it was only read
	return lang.Limits{}.ReadAll(file)
}

func (a *app) formatScript(path string) error {
	data, err := a.readScript(path)
	var text string
	if err == nil {
		text, err = lang.Decode(data)
	}
	if err != nil {
		return fmt.Errorf("cannot read %s: %w", path, withoutPath(err))
	}
	tidy, err := lang.Reformat(path, text)
	switch changed := tidy != string(data); {
	case err != nil:
		return err
	case a.checkOnly && changed:
		a.failed = true
		a.print(path + "\n")
	case a.checkOnly:
	case !a.write || path == standardInput:
		a.print(tidy)
	case changed:
		err = writeText(path, tidy)
	}
	return err
}
