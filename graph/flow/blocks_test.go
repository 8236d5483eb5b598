package flow

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/risflow/risflow/graph"
)

type wire struct{}

func (*wire) Like(*graph.Setup) *wire { return new(wire) }

type idle struct{}

func (idle) Work(*graph.Frame) error { return nil }

// word stands for a type that has several spellings of one value.
type word string

func (w word) MarshalText() ([]byte, error) { return []byte(w), nil }
func (w *word) UnmarshalText(text []byte) error {
	*w = word(strings.ToLower(string(text)))
	return nil
}

type origins struct {
	idle
	Out        graph.Out[wire]
	Size       int     `param:"size" min:"1" max:"4096" help:"number of elements"`
	Level      float64 `param:"level_db" min:"-inf"`
	Modulation word    `param:"modulation"`
	File       string  `param:"file" role:"input"`
}

func (o *origins) Setup(*graph.Setup) error {
	o.Out.Set(new(wire))
	if o.File != "" {
		_, err := os.Stat(o.File)
		return err
	}
	return nil
}

type stage struct {
	idle
	In    graph.In[wire]
	Out   graph.Out[wire]
	Parts int     `param:"parts" min:"1"`
	Share float64 `param:"share" min:"0" max:"1"`
	Stuck []int   `param:"stuck" min:"0"`
}

func (s *stage) Setup(*graph.Setup) error {
	if s.Parts == 3 {
		return graph.BadParam("parts", "3 does not divide the size")
	}
	return nil
}

type outside struct {
	idle
	In      graph.In[wire]
	Command string `param:"command" role:"program"`
	Save    string `param:"save" role:"output"`
}

type end struct {
	idle
	In graph.In[wire]
}

type orderedEnd struct {
	end
	Order string `param:"order" choices:"norm,natural"`
}

func init() {
	graph.Register("test.source", "", origins{Size: 1, Modulation: "bpsk"})
	graph.Register("test.stage", "", stage{Parts: 1})
	graph.Register("test.outside", "", outside{})
	graph.Register("end.plain", "", end{})
	graph.Register("end.ordered", "", orderedEnd{Order: "norm"})
}

const link = `title: A link
params:
  modulation: qam4
  elements: 64
  groups: {default: 4, max: 64, help: number of groups}
  detector: plain
  split: true
blocks:
  source: {type: test.source, size: $elements, level_db: $snr_db, modulation: $modulation}
  stage: {type: test.stage, parts: $groups, when: $split}
  end: {type: end.$detector, order: natural}
connect:
  - source -> stage -> end
sweep: {snr_db: 0:10:20}
stop: {errors: 200, max_trials: 1e8}
plot: {xlabel: Es/N0}
`

const bare = `params: {snr_db: 0}
blocks:
  source: {type: test.source, level_db: $snr_db}
  end: end.plain
connect: source -> end
`

var shipped = fstest.MapFS{"link.yaml": {Data: []byte(link)}, "bare.yaml": {Data: []byte(bare)}}

func write(t *testing.T, path, text string) string {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

// loadText loads and checks a file named f.yaml in the working folder.
func loadText(text string, options Options) (*Flow, error) {
	options.Shipped = shipped
	file, err := read(source{name: "f", file: "f.yaml", dir: absolute(".", ""), text: text}, options)
	if err != nil {
		return nil, err
	}
	f, err := file.resolve()
	if err != nil {
		return nil, err
	}
	return f, f.Check()
}
