package tests

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lockstep-lang/lockstep/interp"
)

func TestAnEmbeddedScriptReachesOnlyTheFilesThatItIsHanded(t *testing.T) {
	folder := t.TempDir()
	private := filepath.Join(folder, "private.lks")
	write(t, private, "Private = a.0;")
	run := func(options interp.Options, script string) error {
		_, err := interp.New(options).Run(t.Context(), filepath.Join(folder, "guest.lks"), script)
		return err
	}
	for _, script := range []string{
		`import "private.lks";`, fmt.Sprintf("import %q;", private), `import "std/../private.lks";`,
		`export a.0 to "out.aut";`, `draw a.0 to "out.svg";`,
	} {
		if run(interp.Options{}, script) == nil {
			t.Errorf("%s runs without files", script)
		}
	}
	if err := run(interp.Options{Pictures: true, Certificates: true}, `import "std/parts/timers.lks"; draw a.0; a.0 ~ b.0;`); err != nil {
		t.Error(err)
	}

	var asked []string
	handed := interp.Options{
		Open: func(path string) (io.ReadCloser, error) {
			asked = append(asked, filepath.Base(path))
			return io.NopCloser(strings.NewReader("Handed = b.0;")), nil
		},
		Write: func(path string, content func(io.Writer) error) error {
			asked = append(asked, filepath.Base(path))
			return content(io.Discard)
		},
	}
	if err := run(handed, `import "private.lks"; export Handed to "out.aut";`); err != nil || !slices.Equal(asked, []string{"private.lks", "out.aut"}) {
		t.Errorf("it asks for %v: %v", asked, err)
	}
	if entries, err := os.ReadDir(folder); len(entries) != 1 {
		t.Errorf("the folder has %v: %v", entries, err)
	}
}
