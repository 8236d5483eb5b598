package hw

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

var small = Layout{Rows: 2, Columns: 3, Bits: 1, PitchAcross: 0.02, PitchDown: 0.01}

func TestPacking(t *testing.T) {
	for k, want := range map[Packing]string{
		{HexEncoding, 2, false}: "6C8", {BitsEncoding, 2, false}: "0110110010", {Base4Encoding, 2, false}: "12302", {BytesEncoding, 2, false}: "\x6C\x80",
		{BytesEncoding, 2, true}: "\x39\x02", {HexEncoding, 2, true}: "932", {BytesEncoding, 8, false}: "\x01\x02\x03\x00\x02",
	} {
		if got := string(k.Encode(Pattern{1, 2, 3, 0, 2})); got != want {
			t.Errorf("%v gives %q, want %q", k, got, want)
		}
	}
	rapid.Check(t, func(t *rapid.T) {
		k := Packing{rapid.SampledFrom([]Encoding{HexEncoding, BitsEncoding, Base4Encoding, BytesEncoding}).Draw(t, "encoding"), rapid.IntRange(1, 8).Draw(t, "bits"), rapid.Bool().Draw(t, "low")}
		p := Pattern(rapid.SliceOf(rapid.Uint8Max(uint8(1<<k.Bits-1))).Draw(t, "pattern"))
		if back, err := k.Decode(k.Encode(p), len(p)); err != nil || !slices.Equal(back, p) {
			t.Fatalf("came back as %v, %v", back, err)
		}
	})
}

var patternFiles = []string{
	"0x8C\n",
	"  !0X8c # first\r\n",
	"#0X8C",
	"Beam for room 2\n\n1 0 0\n0 1 1\n",
	"a;b;c\n1;0;0\n;;\n0;1,0;1\n",
	"100\n011\n",
	"[[1, 0, 0],\n [0, 1, 1]]",
	"1.0e+00\t0.0\t0\n0\t1\t1.000\n",
	"id,pattern\n7,0x8C\n",
	"{\n\"PATTERNS\":\n[{\"ID\": \"1\", \"HEX\": \"0x8C\"}\n]\n}",
}

func TestPatternFiles(t *testing.T) {
	for _, file := range patternFiles {
		if got, err := small.ReadPatterns(strings.NewReader(file)); err != nil || len(got) != 1 || !slices.Equal(got[0], Pattern{1, 0, 0, 0, 1, 1}) {
			t.Errorf("%q gives %v, %v", file, got, err)
		}
	}
	for file, cause := range map[string]string{
		"":                 "no pattern",
		"0x8C\n0x8\n":      "line 2: a pattern of 6 1-bit elements has 2 hex digits, not 1",
		"0xG0":             "not a hex digit",
		"0x8D":             "past its last element",
		"0x8C\noops\n":     "line 2",
		"FFFFFFFF\n0x8C\n": "line 1",
		"1 0 0\n":          "after 1 of its 2 rows",
		"1 0 0\n0x8C\n":    "after 1 of its 2 rows",
		"nan 0 0\n0 0 0\n": `line 1: "nan"`,
		"1 0 2\n0 0 0\n":   "not a state from 0 to 1",
	} {
		_, err := small.ReadPatterns(strings.NewReader(file))
		wantError(t, err, cause)
	}
}

func FuzzReadPatterns(f *testing.F) {
	for _, file := range patternFiles {
		f.Add(file)
	}
	f.Fuzz(func(t *testing.T, file string) {
		patterns, _ := small.ReadPatterns(strings.NewReader(file))
		for _, p := range patterns {
			if back, err := small.ParseHex(small.Hex(p)); small.Fits(p) != nil || err != nil || !slices.Equal(back, p) {
				t.Errorf("%v came back as %v, %v", p, back, err)
			}
		}
	})
}
