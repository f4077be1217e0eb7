package lang

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func TestEveryWayOfSavingGivesTheCleanText(t *testing.T) {
	encodings := []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM, charmap.Windows1252,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM),
	}
	for _, clean := range []string{"", "P", strings.Repeat("Café = ’thé.0;\n\n// € à\n", 40) + "é"} {
		for _, e := range encodings {
			for _, change := range [][]string{{}, {"\n", "\r\n"}, {"\n", "\r"}, {" ", "\u00a0"}} {
				data, err := e.NewEncoder().Bytes([]byte(strings.NewReplacer(change...).Replace(clean)))
				if err != nil {
					t.Fatal(err)
				}
				if got, err := Decode(data); got != clean || err != nil {
					t.Errorf("%v %q: got %.40q, %v", e, change, got, err)
				}
				if err := iotest.TestReader(NewDecoder(iotest.OneByteReader(bytes.NewReader(data))), []byte(clean)); err != nil {
					t.Errorf("%v %q, byte by byte: %.200v", e, change, err)
				}
			}
		}
	}
}

func TestWhatIsNotTextIsNamed(t *testing.T) {
	for data, want := range map[string]string{
		"\x1f\x8b\x08": "gzip", "PK\x03\x04": "zip", "%PDF-1.7": "PDF", `{\rtf1`: "rich text", "\x7fELF\x02\x01\x01\x00\x00\x00\x00": "zero byte",
	} {
		if _, err := Decode([]byte(data)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v", data, err)
		}
	}
}

func TestDecoderPassesOnAFailedRead(t *testing.T) {
	broken := errors.New("broken")
	for _, size := range []int{0, 2000} {
		source := io.MultiReader(bytes.NewReader(bytes.Repeat([]byte("a"), size)), iotest.ErrReader(broken))
		if _, err := io.ReadAll(NewDecoder(source)); !errors.Is(err, broken) {
			t.Error(err)
		}
	}
}

func TestDecoderGivesALineWithoutWaitingForTheNext(t *testing.T) {
	pipe := io.MultiReader(strings.NewReader("P"), strings.NewReader(";\n"), iotest.ErrReader(errors.New("read too far")))
	if line, err := bufio.NewReader(NewDecoder(pipe)).ReadString('\n'); line != "P;\n" || err != nil {
		t.Errorf("%q, %v", line, err)
	}
}

func BenchmarkDecoder(b *testing.B) {
	data := bytes.Repeat([]byte("(123456, \"send(d1)\", 654321)\n"), 1<<20)
	b.SetBytes(int64(len(data)))
	for b.Loop() {
		if _, err := io.Copy(io.Discard, NewDecoder(bytes.NewReader(data))); err != nil {
			b.Fatal(err)
		}
	}
}
