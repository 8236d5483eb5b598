package sigmf

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestDatatypes(t *testing.T) {
	for _, c := range []struct {
		name, bytes string
		re, im      float32
	}{
		{"cf32_le", "0000003f000080be", 0.5, -0.25},
		{"cf32_be", "3f000000be800000", 0.5, -0.25},
		{"cf64_le", "000000000000e03f000000000000d0bf", 0.5, -0.25},
		{"ci32_be", "40000000e0000000", 0.5, -0.25},
		{"ci16_le", "00400080", 0.5, -1},
		{"CI16_BE", "4000ffff", 0.5, -1.0 / 32768},
		{"cu16_le", "0080ff7f", 0.5 / 32768, -0.5 / 32768},
		{"ci8", "7f80", 127.0 / 128, -1},
		{"cu8", "ff00", 127.5 / 128, -127.5 / 128},
	} {
		datatype, err := ParseDatatype(c.name)
		if err != nil {
			t.Fatal(err)
		}
		want, _ := hex.DecodeString(c.bytes)
		re, im, got := make([]float32, 1), make([]float32, 1), make([]byte, datatype.Size())
		datatype.Decode(re, im, want)
		if clipped := datatype.Encode(got, re, im); re[0] != c.re || im[0] != c.im || !bytes.Equal(got, want) || clipped != 0 {
			t.Errorf("%s: %s reads as %v, %v and writes as %x", c.name, c.bytes, re, im, got)
		}
	}
	datatype, _ := ParseDatatype("ci8")
	got := make([]byte, 2)
	if clipped := datatype.Encode(got, []float32{7}, []float32{-7}); clipped != 2 || got[0] != 0x7f || got[1] != 0x80 {
		t.Errorf("beyond full scale gives %x, with %d clipped", got, clipped)
	}
}

func folder(t *testing.T, files map[string]string) string {
	dir := t.TempDir()
	for name, content := range files {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func meta(global string) string {
	return `{"global": {` + global + `}, "captures": [], "annotations": []}`
}

func TestFind(t *testing.T) {
	dir := folder(t, map[string]string{
		"a.sigmf-data": "abcd", "a.sigmf-meta": "\ufeff" + meta(`"core:datatype": "ci8", "other:field": [1]`),
		"B.SIGMF-DATA": "abcd", "B.SIGMF-META": `{"annotations": [{}], "global": {"core:datatype": "ci8"}}`,
		"c.bin": "..abcd.", "c.sigmf-meta": `{"global": {"core:datatype": "ci8", "core:dataset": "c.bin", "core:metadata_only": true, "core:trailing_bytes": 1},
			"captures": [{"core:sample_start": 0, "core:header_bytes": 2}]}`,
	})
	for _, name := range []string{"a", "a.sigmf-data", "a.sigmf-meta", "B.SIGMF-DATA", "c.sigmf-meta"} {
		recording, err := Find(filepath.Join(dir, name), CF32)
		if err != nil {
			t.Fatal(err)
		}
		file, err := recording.Open()
		if err != nil {
			t.Fatal(err)
		}
		if data, _ := io.ReadAll(file); string(data) != "abcd" || recording.Datatype.String() != "ci8" {
			t.Errorf("%s holds %q of %v", name, data, recording.Datatype)
		}
		file.Close()
	}
}

func TestMandatoryExtensionsAreListed(t *testing.T) {
	for extensions, want := range map[string]string{
		`[{"name": "antenna", "optional": true}, {"name": "packed", "optional": false}]`: "packed",
		`{"antenna": "optional"}`: "",
	} {
		dir := folder(t, map[string]string{"a.sigmf-data": "", "a.sigmf-meta": meta(`"core:datatype": "ci8", "core:extensions": ` + extensions)})
		if recording, err := Find(filepath.Join(dir, "a"), CF32); err != nil || strings.Join(recording.Needs, " ") != want {
			t.Errorf("%s: got %q, %v", extensions, recording.Needs, err)
		}
	}
}

func TestFaultsAreNamed(t *testing.T) {
	for text, want := range map[string]string{
		"":                                 "lacks its metadata",
		"[]":                               "not SigMF",
		`{"global": {"core:data`:           "near byte",
		meta(""):                           "no core:datatype",
		meta(`"core:datatype": 8`):         "core:datatype cannot be a JSON number",
		meta(`"core:datatype": "cf16_le"`): "unknown sample type",
		meta(`"core:datatype": "rf32_le"`): "is real",
		meta(`"core:datatype": "ci8", "core:metadata_only": true`):    "no samples",
		meta(`"core:datatype": "ci8", "core:num_channels": 2`):        "2 interleaved channels",
		meta(`"core:datatype": "ci8", "core:dataset": "../a"`):        "same folder",
		meta(`"core:datatype": "ci8", "core:trailing_bytes": -1`):     "negative",
		`{"annotations": "` + strings.Repeat("x", maxMetadata) + `"}`: "first 16 MiB",
	} {
		files := map[string]string{"a.sigmf-data": ""}
		if text != "" {
			files["a.sigmf-meta"] = text
		}
		if _, err := Find(filepath.Join(folder(t, files), "a.sigmf-data"), CF32); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60s: got %v, want %q", text, err, want)
		}
	}
}

func TestWrittenMetadata(t *testing.T) {
	dir := t.TempDir()
	w, err := Create(filepath.Join(dir, "a.sigmf-data"), CF32, 2e6)
	if err != nil {
		t.Fatal(err)
	}
	w.Annotate(7, 0, 10)
	w.Annotate(8, 10, 10)
	if _, err := w.Finish(); err != nil || w.Replaces() || w.Commit() != nil {
		t.Fatal("cannot complete a new recording: ", err)
	}
	text, _ := os.ReadFile(filepath.Join(dir, "a.sigmf-meta"))
	var got bytes.Buffer
	const want = `{"global":{"core:datatype":"cf32_le","core:recorder":"risflow","core:sample_rate":2000000,"core:version":"1.2.0"},` +
		`"captures":[{"core:sample_start":0}],"annotations":[{"core:sample_start":0,"core:sample_count":10,"core:label":"burst 7"},` +
		`{"core:sample_start":10,"core:sample_count":10,"core:label":"burst 8"}]}`
	if err := json.Compact(&got, text); err != nil || got.String() != want {
		t.Errorf("%v in\n%s", err, text)
	}
}

func FuzzMetadata(f *testing.F) {
	f.Add(meta(`"core:datatype": "cu16_be", "core:dataset": "x"`))
	f.Add(`{"captures": [{"core:header_bytes": 4}], "x": null, "global": {"core:datatype": "ci8"}}`)
	f.Fuzz(func(t *testing.T, text string) {
		r := Recording{Path: filepath.Join("folder", "a.sigmf-data")}
		if r.describe(strings.NewReader(text)) != nil {
			return
		}
		if r.Header < 0 || r.Trailer < 0 || r.Datatype.Size() < 2 {
			t.Errorf("accepted %+v", r)
		}
		r.Datatype.Decode(make([]float32, 1), make([]float32, 1), make([]byte, r.Datatype.Size()))
	})
}
