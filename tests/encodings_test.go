package tests

import (
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

func TestEveryKindOfFileIsReadHoweverItWasSaved(t *testing.T) {
	t.Parallel()
	models := map[string]string{
		"lks":  "use tccs;\nCafé = thé.(1).Café;\n",
		"ccs":  "* é\nCafé = thé.1.Café;\n",
		"tccs": "agent Café = thé.1.Café;\n",
		"caal": "{\n\"ccs\": \"Café = thé.1.Café;\", \"inputMode\": \"TCCS\"\n}\n",
		"aut":  "des (0, 3, 2)\n(0, \"thé\", 1)\n(0, tick, 0)\n(1, tick, 0)\n",
		"tck":  "system:café\nevent:thé\nclock:1:x\nprocess:P\nlocation:P:é{initial:}\nlocation:P:l{}\nedge:P:é:l:thé{do: x = 0}\nedge:P:l:l:thé{provided: x >= 1 : do: x = 0}\n",
	}
	ways := []struct {
		encoding.Encoding
		*strings.Replacer
	}{
		{unicode.UTF8BOM, strings.NewReplacer("\n", "\r\n\r\n")},
		{unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), strings.NewReplacer("\n", "\r\n")},
		{unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), strings.NewReplacer("\n", "\t\n")},
		{charmap.Windows1252, strings.NewReplacer("\n", "\r", " ", "\u00a0")},
	}
	folder := t.TempDir()
	write(t, filepath.Join(folder, "clean.lks"), models["lks"])
	for ending, model := range models {
		for _, way := range ways {
			text, err := way.NewEncoder().String(way.Replace(model))
			if err != nil {
				t.Fatal(err)
			}
			name := "Modèle 1." + strings.ToUpper(ending)
			write(t, filepath.Join(folder, name), text)
			if done := lockstep(t, folder, "", "compare", name, "clean.lks", "--time", "discrete"); done.code != 0 {
				t.Errorf("%s in %v: %+v", name, way.Encoding, done)
			}
		}
	}
}
