package flow

import (
	"fmt"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/risflow/risflow/graph"
	"github.com/risflow/risflow/graph/sweep"
)

// mustLoad also checks that the resolved form gives the same again.
func mustLoad(t *testing.T, text string, set ...string) *Flow {
	t.Helper()
	f, err := loadText(text, Options{Set: set})
	if err != nil {
		t.Fatalf("%v: %v", set, err)
	}
	checkResolved(t, f)
	return f
}

func checkResolved(t *testing.T, f *Flow) {
	t.Helper()
	file, err := read(source{name: "flow", file: "flow.yaml", dir: "/elsewhere", text: f.Resolved}, Options{AllowExec: true})
	var again *Flow
	if err == nil {
		again, err = file.resolve()
	}
	if err != nil {
		t.Fatalf("%v\n%s", err, f.Resolved)
	}
	if got, want := dump(again), dump(f); got != want {
		t.Fatalf("the resolved form gives\n%s\nnot\n%s\n%s", got, want, f.Resolved)
	}
}

func dump(f *Flow) string {
	text := fmt.Sprintf("%q %q %+v %+v %q\n", f.Name, f.Title, f.Stop, f.Panels, f.Inputs)
	for _, p := range f.Points {
		wires, _ := p.Graph.Wires()
		text += fmt.Sprintf("%q %#v %v\n", p.Curve, p.Params, wires)
		for _, b := range p.Graph.Blocks() {
			text += fmt.Sprintf("  %s %s %#v\n", b.Name, b.Type.Name, b.Params)
		}
	}
	return text
}

func labels(f *Flow) string {
	var all []string
	for _, p := range f.Points {
		all = append(all, strings.TrimPrefix(p.String(), "f "))
	}
	return strings.Join(all, "; ")
}

func block(p sweep.Point, name string) *graph.Block {
	for _, b := range p.Graph.Blocks() {
		if b.Name == name {
			return b
		}
	}
	return nil
}

func TestSettings(t *testing.T) {
	for set, want := range map[string]string{
		"groups=2":                              "snr_db=0; snr_db=10; snr_db=20",
		"snr_db=5":                              "f",
		"snr_db=-inf,−3":                        "snr_db=-inf; snr_db=-3",
		"snr_db=[0:5:5,5,7]":                    "snr_db=0; snr_db=5; snr_db=7",
		"snr_db=1,2 groups=2,4":                 "snr_db=1 groups=2; snr_db=2 groups=2; snr_db=1 groups=4; snr_db=2 groups=4",
		"snr_db=1 groups=2,4 modulation=[QPSK]": "groups=2; groups=4",
		"snr_db=1 groups=2,4 detector=ordered,PLAIN": "groups=2 detector=ordered; groups=4 detector=ordered; " +
			"groups=2 detector=plain; groups=4 detector=plain",
		"snr_db=1 modulation=BPSK,qpsk,bpsk": "modulation=bpsk; modulation=qpsk",
		"snr_db=1 share=0:0.5:1":             "share=0; share=0.5; share=1",
		"snr_db=1 stuck=1,2,5:7":             "f",
		"snr_db=1 elements,groups=2,4":       "elements=2; elements=4",
		"source.level_db=1,2":                "source.level_db=1; source.level_db=2",
	} {
		if got := labels(mustLoad(t, link, strings.Fields(set)...)); got != want {
			t.Errorf("%s: got %s, want %s", set, got, want)
		}
	}
}

func TestValuesReachBlocks(t *testing.T) {
	f := mustLoad(t, link, "modulation=QPSK", "elements=1e3", "stuck=1,5:7", "stage.share=.25", "detector=Ordered")
	p := f.Points[1]
	want := sweep.Params{
		{Name: "snr_db", Value: 10.0, Swept: true}, {Name: "modulation", Value: "qpsk"}, {Name: "elements", Value: 1000},
		{Name: "groups", Value: 4}, {Name: "detector", Value: "ordered"}, {Name: "split", Value: true},
		{Name: "stage.share", Value: 0.25}, {Name: "stuck", Value: []any{1, 5, 6, 7}},
	}
	if !reflect.DeepEqual(p.Params, want) {
		t.Errorf("got %v, want %v", p.Params, want)
	}
	got := fmt.Sprint(block(p, "source").Params, block(p, "stage").Params, block(p, "end").Params)
	if want := "map[file: level_db:10 modulation:qpsk size:1000] map[parts:4 share:0.25 stuck:[1 5 6 7]] map[order:natural]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if f.Title != "A link" || f.Stop != (sweep.Stop{Errors: 200, MaxTrials: 1e8}) {
		t.Errorf("got %q and %+v", f.Title, f.Stop)
	}
}

func TestAlternatives(t *testing.T) {
	const text = `params: {mode: {default: a, choices: [a, b, c]}, parts: 0, share: 0.5}
blocks:
  source: test.source
  stage:
    - {type: test.stage, when: {mode: [a, b]}, unless: {parts: 0}, parts: $parts}
    - {type: test.stage, when: {mode: b}, share: $share, stuck: [$parts, 9]}
  end: end.plain
connect: [source -> stage -> end]
`
	for set, want := range map[string]string{
		"mode=a parts=2": "map[parts:2 share:0 stuck:[]]", "mode=B": "map[parts:1 share:0.5 stuck:[0 9]]",
		"mode=a": "", "mode=c parts=2": "",
	} {
		got := ""
		if b := block(mustLoad(t, text, strings.Fields(set)...).Points[0], "stage"); b != nil {
			got = fmt.Sprint(b.Params)
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", set, got, want)
		}
	}
}

func TestSameFlowWrittenOtherwise(t *testing.T) {
	want := dump(mustLoad(t, link))
	for _, edit := range [][2]string{
		{"0:10:20", `"0:10:20"`}, {"0:10:20", "[0:10:20]"}, {"0:10:20", "[0, 1e1, 020]"}, {"0:10:20", "[0 10 20]"},
		{"{snr_db: 0:10:20}", "\n  snr_db: 0:10:20 # dB"}, {"{snr_db: 0:10:20}", "\n  snr_db: 0, 10, 20"},
		{"{snr_db: 0:10:20}", "\n  snr_db:\n  - 0\n  - 10:10:20"},
		{"title:", "%YAML 1.2\n---\n\ntitle:"}, {"title:", "# comment\n---\ntitle:"}, {"Es/N0}\n", "Es/N0}\n...\n"},
		{"Es/N0}\n", "Es/N0}\n---\n"}, {"Es/N0}\n", "Es/N0}"},
		{"qam4", "QAM4"}, {"split: true", "split: yes"}, {"elements: 64", "elements: &n 64.0"}, {"$groups", `"${groups}"`},
		{"{errors: 200,", "{<<: {errors: 200, max_trials: 5},"}, {"elements: 64", "elements: !!int 64"},
	} {
		if got := dump(mustLoad(t, strings.Replace(link, edit[0], edit[1], 1))); got != want {
			t.Errorf("%q gives\n%s", edit[1], got)
		}
	}
}

func TestLabelHoldsOnlyForItsAxis(t *testing.T) {
	for set, want := range map[string]string{"groups=2,4": "Es/N0", "snr_db=1 groups=2,4": "", "level_db=1,2": ""} {
		if got := mustLoad(t, link, strings.Fields(set)...).Panels[0].XLabel; got != want {
			t.Errorf("%s: got %q, want %q", set, got, want)
		}
	}
}

const twoPanels = `title: "Two: panels"
flow: link
set: {elements: 16}
sweep: {snr_db: [1, 2]}
curves:
  - {name: A, show: [ser]}
  - {name: B, flow: bare}
panels:
  - title: left
  - title: right
    set: {snr_db: 7}
    plot: {xlabel: Size, yscale: linear, show: rate}
    curves:
      - {name: A, sweep: {"elements,groups": [[4, 2], [8, 4]]}}
      - {set: {groups: 1}}
`

func TestFigure(t *testing.T) {
	f := mustLoad(t, twoPanels, "modulation=qpsk")
	want := "left: A snr_db=1; left: A snr_db=2; left: B snr_db=1; left: B snr_db=2; right: A elements=4; right: A elements=8; right: groups=1"
	if got := labels(f); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if a, b := block(f.Points[0], "source").Params, block(f.Points[2], "source").Params; a["size"] != 16 || a["modulation"] != "qpsk" || b["modulation"] != "bpsk" {
		t.Errorf("settings must reach the flows that have the name, and no others: got %v and %v", a, b)
	}
	if got := block(f.Points[4], "stage").Params["parts"]; got != 2 {
		t.Errorf("the tied value is %v", got)
	}
	rate := []string{"rate"}
	panels := []Panel{
		{Title: "left", X: "snr_db", XLabel: "Es/N0", Curves: []Curve{{"left: A", "A", []string{"ser"}}, {"left: B", "B", []string{"ber"}}}},
		{Title: "right", X: "elements", XLabel: "Size", YScale: "linear", Curves: []Curve{{"right: A", "A", rate}, {"right: groups=1", "groups=1", rate}}},
	}
	if !reflect.DeepEqual(f.Panels, panels) || f.Stop.Errors != 200 {
		t.Errorf("got %+v and %+v", f.Panels, f.Stop)
	}
}

func TestPaths(t *testing.T) {
	t.Chdir(t.TempDir())
	home, work := absolute("mes données", ""), absolute(".", "")
	beside, script := write(t, filepath.Join(home, "h.mat"), ""), write(t, filepath.Join(home, "net.py"), "")
	withComma := write(t, filepath.Join(work, "a,b.mat"), "")
	write(t, filepath.Join(home, "own.YML"), `params: {file: h.mat}
blocks:
  source: {type: test.source, file: $file}
  end: {type: test.outside, command: python3 net.py --sizes 1:2, save: rx.npz}
connect: source -> end`)
	figure := write(t, "figure.yaml", "curves: [{flow: mes données/own.YML}]")

	_, err := Load(figure, Options{})
	command := "python3 '" + script + "' --sizes 1:2"
	if err == nil || !strings.Contains(err.Error(), command) || !strings.Contains(err.Error(), "--allow-exec") {
		t.Errorf("a program must be refused and shown: got %v", err)
	}
	for set, want := range map[string][]string{
		"size=1":       {command, "rx.npz", beside, script},
		"size=1,2":     {command, "rx_size=1.npz", beside, script},
		"file=a,b.mat": {command, "rx.npz", withComma, script},
		"command=a,b":  {"a,b", "rx.npz", beside},
	} {
		f, err := Load(figure, Options{AllowExec: true, Set: []string{set}})
		if err != nil {
			t.Fatal(err)
		}
		checkResolved(t, f)
		end := block(f.Points[0], "end").Params
		if !slices.Equal(f.Inputs, want[2:]) || end["command"] != want[0] || end["save"] != filepath.Join(home, want[1]) {
			t.Errorf("%s: got %q and %v", set, f.Inputs, end)
		}
	}
}

func TestExtras(t *testing.T) {
	probe := Extra{Name: "probe", Type: "test.outside", Params: graph.Params{"save": "$x.npz"}, Connect: "source -> probe", Flag: "--probe source"}
	f, err := loadText(twoPanels, Options{Extras: []Extra{probe}})
	if err != nil {
		t.Fatal(err)
	}
	checkResolved(t, f)
	if got, want := block(f.Points[2], "probe").Params["save"], absolute("$x_left_B_snr_db=1.npz", ""); got != want {
		t.Errorf("got %v, want %v", got, want)
	}
	probe.Connect = "sorce -> probe"
	_, err = loadText(link, Options{Extras: []Extra{probe}})
	if err == nil || !strings.HasPrefix(err.Error(), `--probe source: unknown block "sorce": did you mean "source"`) {
		t.Errorf("got %v", err)
	}
}

func TestTextSurvivesTheResolvedForm(t *testing.T) {
	for _, text := range []string{
		`"a" 'b' <script> $(x) =1+1 \N {}`, "two\nlines ", "a: b # c", "-", "- a", "0", "null", "~", "*a", "a -> b", "é 日本 😀", "\t\x1b", "1:30", "$x",
	} {
		f := mustLoad(t, fmt.Sprintf("title: %q\nflow: link\ncurves: [{name: %[1]q}]\nplot: {xlabel: %[1]q}", text))
		if f.Title != text || f.Points[0].Curve != text {
			t.Errorf("%q became %q and %q", text, f.Title, f.Points[0].Curve)
		}
	}
}
