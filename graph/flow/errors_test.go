package flow

import (
	"errors"
	"fmt"
	"strings"
	"testing"
)

func wantError(t *testing.T, what string, err error, start string) {
	t.Helper()
	if _, ok := errors.AsType[*Error](err); !ok || !strings.HasPrefix(err.Error(), start) {
		t.Errorf("%.60s:\n got %.300v\nwant %s", what, err, start)
	}
}

func TestBadSettings(t *testing.T) {
	for set, want := range map[string]string{
		"snr=3":                      `--set snr=3: unknown parameter "snr": did you mean "snr_db"`,
		"groups":                     `--set groups: write it as NAME=VALUE`,
		"groups=":                    `--set groups=: "" is not a number`,
		"groups=,":                   `--set groups=,: it has no value`,
		"groups=2,size=4":            `--set groups=2,size=4: "size=4" is not a number; give each setting its own --set`,
		"snr_db=0-30":                `--set snr_db=0-30: "0-30" is not a number; write a range as start:step:stop`,
		"stuck=0:9999 snr_db=1:999":  `--set stuck=0:9999: the lists of all points together have more than the limit`,
		"groups=2.5":                 `--set groups=2.5: 2.5 is not a whole number`,
		"groups=65":                  `--set groups=65: 65 is out of range (1 to 64)`,
		"groups=2,3":                 `--set groups=2,3: 3 does not divide the size`,
		"groups=3 elements=8":        `--set groups=3: 3 does not divide the size (with elements=8)`,
		"split=false groups=0":       `--set groups=0: 0 is out of range`,
		"split=false share=2":        `--set share=2: 2 is out of range (0 to 1)`,
		"split=maybe":                `--set split=maybe: "maybe" is neither true nor false`,
		"detector=plan":              `--set detector=plan: unknown value "plan": did you mean "plain"`,
		"sorce.size=1":               `--set sorce.size=1: unknown block "sorce": did you mean "source"`,
		"source.sise=1":              `--set source.sise=1: unknown parameter "sise": did you mean "size"`,
		"snr_db=nan":                 `--set snr_db=nan: "nan" is not a number`,
		"snr_db=0:0:5":               `--set snr_db=0:0:5: range 0:0:5: its step is zero`,
		"snr_db=0:1e-9:5":            `--set snr_db=0:1e-9:5: range 0:1e-9:5: it has more than the limit of 10000`,
		"snr_db=1:200 elements=1:99": `--set elements=1:99: the sweep has more than the limit of 10000 points: 200 of snr_db times 99 of elements`,
		"file=/no/such.mat":          `--set file=/no/such.mat: `,
	} {
		_, err := loadText(link, Options{Set: strings.Fields(set)})
		wantError(t, set, err, want)
	}
}

func TestBadFlows(t *testing.T) {
	for _, c := range [][3]string{
		{"connect:", "conect:", `f.yaml:12: unknown key "conect": did you mean "connect"`},
		{"  elements: 64", "\telements: 64", `f.yaml:4: the line is indented with a tab`},
		{"  elements: 64", "  modulation: bpsk", `f.yaml:4: duplicate key "modulation": it is also at f.yaml:3`},
		{"errors: 200", "errors: 2, errors: 3", `f.yaml:15: duplicate key "errors"`},
		{"elements: 64", "elements: 0", `f.yaml:4: elements: 0 is out of range (1 to 4096)`},
		{"elements: 64", "elements: 6,4", `f.yaml:4: elements: "6,4" is not a number`},
		{"elements: 64", "elements:", `f.yaml:4: elements has no value: give one with --set elements=VALUE`},
		{"elements: 64", "elements: *n", `f.yaml:4: unknown anchor "n"`},
		{"default: 4", "default: 3", `f.yaml:5: groups: 3 does not divide the size`},
		{"default: 4", "defualt: 4", `f.yaml:5: groups: unknown key "defualt": did you mean "default"`},
		{"$elements", "$element", `f.yaml:9: $element is not under params: unknown parameter "element": did you mean "elements"`},
		{"$elements", "1:4", `f.yaml:9: source.size: it takes one value here: list source.size under sweep`},
		{"$groups", "3", `f.yaml:10: stage.parts: 3 does not divide the size`},
		{"$snr_db", "3", `f.yaml:14: unknown parameter "snr_db"`},
		{"test.stage", "test.stag", `f.yaml:10: unknown block type "test.stag": did you mean "test.stage"`},
		{"type: test.stage, ", "", `f.yaml:10: block stage has no type`},
		{"order:", "ordr:", `f.yaml:11: block end: unknown parameter "ordr": did you mean "order"`},
		{"-> stage", "-> stag", `f.yaml:13: source -> stag -> end: unknown block "stag": did you mean "stage"`},
		{" -> end\n", "\n", `f.yaml:11: block end: input in (flow.wire) is not connected`},
		{"0:10:20", "20:10:0", `f.yaml:14: snr_db: range 20:10:0: its step leads away from its end: did you mean 20:-10:0?`},
		{"0:10:20", "10:20:2", `f.yaml:14: snr_db: range 10:20:2: its step is longer than the range: the order is start:step:stop`},
		{"elements: 64", "elements:64", `f.yaml:4: non-map value is specified: write it as name: value`},
		{"elements: 64", "elements = 64", `f.yaml:4: non-map value is specified: write it as name: value`},
		{"$elements", "${elements}", `f.yaml:9: ',' or '}' must be specified: write a parameter as $name`},
		{"errors: 200", "errors: 2,000", `f.yaml:15: a comma cuts a number before 000`},
		{"0:10:20", "[]", `f.yaml:14: snr_db: it has no value`},
		{"errors: 200", "errors: -1", `f.yaml:15: errors: -1 is not a whole number`},
		{"errors: 200", "precision: 5", `f.yaml:15: precision: 5 is not between 0 and 1`},
		{"xlabel: Es/N0", "x: snr", `f.yaml:16: x: unknown parameter "snr": did you mean "snr_db"`},
		{"A link", "A: link", `f.yaml:1: mapping value is not allowed in this context: check the indentation, and put quotes`},
		{"plot:", "---\nplot:", `f.yaml:17: a second document`},
		{link, "# nothing\n", `f.yaml: the file is empty`},
		{link, "flow: lnk", `f.yaml:1: flow: unknown flow "lnk": did you mean "link"`},
		{link, "flow: link\ncurves: [{name: a}, {name: a}]", `f.yaml:2: two curves are named "a"`},
		{link, "flow: link\ncurves:\n- {name: a}\n- {name: b, set: {groups: 3}}", `f.yaml:4: groups: 3 does not divide the size (in curve "b")`},
		{link, "flow: link\nset: {groups: 2}\nsweep: {groups: [1, 2]}", `f.yaml:3: groups is already given at f.yaml:2`},
	} {
		_, err := loadText(strings.Replace(link, c[0], c[1], 1), Options{})
		wantError(t, c[1], err, c[2])
	}
}

func TestLimits(t *testing.T) {
	laughs, keys := "a0: &a0 [x, x]\n", ""
	for i := range 2 * maxKeys {
		if keys += fmt.Sprintf("k%d: 1\n", i); i < 14 {
			laughs += fmt.Sprintf("a%d: &a%[1]d [*a%d, *a%[2]d, *a%[2]d, *a%[2]d]\n", i+1, i)
		}
	}
	for _, text := range []string{
		laughs, keys, strings.Repeat("k", 300) + ": 1", "a: &a [*a]", strings.Repeat("[", maxValues), strings.Repeat("- ", maxValues),
		"a: [" + strings.Repeat("1,", 3*maxValues) + "]", strings.Repeat("#", maxFileBytes+1),
	} {
		if _, err := loadText(text, Options{}); err == nil || !strings.Contains(err.Error(), "the limit of") {
			t.Errorf("%.40q: got %.200v", text, err)
		}
	}
}

func FuzzLoad(f *testing.F) {
	f.Add(link, "groups=1:2")
	f.Add(bare, "source.size=[1 2]")
	f.Add(twoPanels, "elements,groups=2,4")
	f.Fuzz(func(t *testing.T, text, set string) {
		loaded, err := loadText(text, Options{Set: []string{set}})
		if err == nil {
			checkResolved(t, loaded)
			loaded.Settable()
		} else {
			wantError(t, text, err, "")
		}
	})
}
