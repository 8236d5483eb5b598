package graph_test

import (
	"errors"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/risflow/risflow/graph"
)

func TestFaultsAreFoundBeforeTheRun(t *testing.T) {
	with := func(name, blockType string, params graph.Params, chains ...string) *graph.Graph {
		g := chain(1, 1)
		if name != "" {
			g.Add(name, blockType, params)
		}
		g.Connect(chains...)
		return g
	}
	cycle := with("one", "test.scale", nil, "one -> two -> one")
	cycle.Add("two", "test.scale", nil)
	for want, g := range map[string]*graph.Graph{
		`did you mean "test.scale"`:                  with("x", "test.scal", nil),
		`x.gian: unknown parameter "gian"`:           with("x", "test.scale", graph.Params{"gian": 1}),
		"scale.gain: 101 is out of range (0 to 100":  chain(1, 101),
		"two blocks have this name":                  with("sum", "test.sum", nil),
		"a name has only letters":                    with("a.b", "test.sum", nil),
		"block x: input in (graph_test.numbers) is":  with("x", "test.sum", nil),
		"block x: output out":                        with("x", "test.draw", nil),
		"a cycle: one -> two -> one":                 cycle,
		`unknown block "scael": did you mean "scale`: with("", "", nil, "draw -> scael"),
		`unknown port "inn"`:                         with("", "", nil, "draw -> sum.inn"),
		"sum.in is already fed by scale":             with("", "", nil, "draw -> sum"),
		"no ports fit":                               with("", "", nil, "sum -> draw"),
		"lacks a block":                              with("", "", nil, "draw ->"),
		"at both a and b: name one":                  with("x", "test.add", nil, "draw -> x"),
		"block x: panic in Setup: early":             with("x", "test.fail", graph.Params{"how": "setup"}, "draw -> x"),
		"draw.rows: will not do":                     with("x", "test.fail", graph.Params{"how": "upstream"}, "scale -> x"),
		"draw.rows: with these sizes":                chain(1e12, 1),
		"no blocks":                                  {},
	} {
		err := g.Check()
		if _, ok := errors.AsType[*graph.Error](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want %q", err, want)
		}
	}
}

func TestChainsSkipOmittedBlocks(t *testing.T) {
	var g graph.Graph
	g.Add("draw", "test.draw", nil)
	g.Add("sum", "test.sum", nil)
	g.Omit("scale")
	g.Connect("draw -> scale -> sum", "sum -> scale -> draw", "scale -> sum")
	wires, err := g.Wires()
	if want := []graph.Wire{{From: "draw", FromPort: "out", To: "sum", ToPort: "in", Type: "graph_test.numbers"}}; err != nil || !reflect.DeepEqual(wires, want) {
		t.Errorf("wires %v, error %v", wires, err)
	}
}

type settings struct {
	Count int       `param:"count" min:"1" pow2:"true"`
	Level float32   `param:"level"`
	KDB   float64   `param:"k_db" min:"-inf" max:"10"`
	On    bool      `param:"on"`
	Mode  string    `param:"mode" choices:"full,partial"`
	List  []float64 `param:"list" max:"5"`
}

func (*settings) Work(*graph.Frame) error { return nil }

func init() { graph.Register("test.settings", "", settings{}) }

func TestParse(t *testing.T) {
	kind, _ := graph.Lookup("test.settings")
	for _, c := range []struct {
		name        string
		given, want any // a want of nil is a refusal
	}{
		{"count", "1.024e3", 1024}, {"count", 2.0, 2}, {"count", 2.5, nil}, {"count", 6, nil}, {"count", 0, nil},
		{"count", "1e30", nil}, {"count", []any{1}, nil}, {"count", nil, nil},
		{"level", "\u22120.1", -0.1}, {"level", "nan", nil}, {"level", "inf", nil}, {"level", 1e300, nil}, {"level", true, nil},
		{"k_db", "-.inf", math.Inf(-1)}, {"k_db", "inf", nil},
		{"on", "Yes", true}, {"on", "maybe", nil},
		{"mode", "FULL", "full"}, {"mode", "ful", nil},
		{"list", "[1, 2 3]", []any{1.0, 2.0, 3.0}}, {"list", 4, []any{4.0}}, {"list", []int{1, 6}, nil},
	} {
		p, _ := kind.Param(c.name)
		if got, err := p.Parse(c.given); !reflect.DeepEqual(got, c.want) || (err == nil) != (c.want != nil) {
			t.Errorf("%s = %v: got %#v and error %v, want %#v", c.name, c.given, got, err, c.want)
		}
	}
}

func TestUnknownPrefersACompletion(t *testing.T) {
	if err := graph.UnknownName("parameter", "power", []string{"rho", "uses", "power_dbm"}); !strings.Contains(err.Error(), `mean "power_dbm"`) {
		t.Error(err)
	}
}

func TestUnknownLooksPastTheFamilyAndSaysWhenNothingIsNear(t *testing.T) {
	for name, want := range map[string]string{"awgn": `did you mean "noise.awgn"`, "equaliser": "nothing is like it"} {
		if err := graph.UnknownName("block type", name, []string{"sink.ber", "noise.awgn"}); !strings.Contains(err.Error(), want) {
			t.Error(err)
		}
	}
}

func FuzzConnect(f *testing.F) {
	for _, seed := range []string{"draw -> x.a", "draw.out -> x.b -> sum", "->", "a.b.c -> ."} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		g := chain(1, 1)
		g.Add("x", "test.add", nil)
		g.Connect(strings.Split(text, "\n")...)
		if _, ok := errors.AsType[*graph.Error](g.Check()); !ok && !strings.Contains(text, "x") {
			t.Errorf("%q left x open and passed", text)
		}
	})
}
