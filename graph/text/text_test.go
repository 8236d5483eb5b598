package text

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func TestEncodings(t *testing.T) {
	const want = "title: Détecteur à 5°\nrho: 0.9\n"
	for _, saved := range []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM, charmap.Windows1252,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		unicode.UTF16(unicode.BigEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
	} {
		for _, ending := range []string{"\n", "\r\n", "\r"} {
			data, err := saved.NewEncoder().String(strings.ReplaceAll(want, "\n", ending))
			if err != nil {
				t.Fatal(err)
			}
			if got, err := Decode([]byte(data)); got != want {
				t.Errorf("%v with %q: got %q, %v", saved, ending, got, err)
			}
		}
	}
}

func TestPastedText(t *testing.T) {
	for pasted, want := range map[string]string{
		"a: −3, b: –.5, c: −Inf, 1e−3": "a: -3, b: -.5, c: -Inf, 1e-3",
		"Figs. 2–4 – a − b":            "Figs. 2–4 – a − b",
		"\u00a0\u00a0a:\u00a01":        "  a: 1",
		"µ and \xb5":                   "µ and µ",
		"5\u00a0300 1\u00a00.5":        "5\u00a0300 1 0.5",
	} {
		if got, _ := Decode([]byte(pasted)); got != want {
			t.Errorf("%q: got %q, want %q", pasted, got, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	dir := t.TempDir()
	binary, large := filepath.Join(dir, "binary"), filepath.Join(dir, "large")
	err := errors.Join(os.WriteFile(binary, []byte("PK\x03\x04\x14\x00"), 0o666), os.WriteFile(large, nil, 0o666), os.Truncate(large, maxBytes+1))
	if err != nil {
		t.Fatal(err)
	}
	for path, want := range map[string]string{dir: "folder", binary: "not a text file", large: "32 MiB"} {
		if _, err := ReadFile(path); err == nil || !strings.HasPrefix(err.Error(), path+": ") || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", path, err, want)
		}
	}
	if _, err := ReadFile(filepath.Join(dir, "missing")); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("missing file: got %v", err)
	}
}

func FuzzDecode(f *testing.F) {
	for _, seed := range []string{"a\r\nb", "\xff\xfea\x00", "\x00a\x00\n", "\x96 3 −1", "\xef\xbb\xbf\xff"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if text, _ := Decode(data); !utf8.ValidString(text) || strings.ContainsAny(text, "\r\x00\ufeff") {
			t.Errorf("got %q", text)
		}
	})
}
