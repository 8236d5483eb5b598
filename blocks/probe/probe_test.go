package probe_test

import (
	"bytes"
	"fmt"
	"math/cmplx"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/cmplxs"

	_ "github.com/risflow/risflow/blocks"
	"github.com/risflow/risflow/blocks/internal/arrayfile"
	"github.com/risflow/risflow/flows"
	"github.com/risflow/risflow/graph"
	"github.com/risflow/risflow/graph/flow"
	"github.com/risflow/risflow/graph/sweep"
)

type probed struct {
	rows     []sweep.Row
	pictures []graph.Picture
	serial   bool
}

func run(t *testing.T, g *graph.Graph, trials int64) probed {
	t.Helper()
	s, err := sweep.New([]sweep.Point{{Graph: g}}, sweep.Options{Stop: sweep.Stop{Trials: trials}, Seed: 1})
	if err == nil {
		err = s.Run(t.Context())
	}
	if err != nil {
		t.Fatal(err)
	}
	pictures, err := s.Pictures(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return probed{s.Rows(), pictures, s.Serial()}
}

func shipped(t *testing.T, name string, set ...string) *graph.Graph {
	t.Helper()
	loaded, err := flow.Load(name, flow.Options{Shipped: flows.Files, Set: set})
	if err != nil {
		t.Fatal(err)
	}
	return loaded.Points[0].Graph
}

// tapAll saves every wire as BLOCK.PORT.npz.
func tapAll(t *testing.T, g *graph.Graph) (dir string, tapped []string) {
	t.Helper()
	wires, err := g.Wires()
	if err != nil {
		t.Fatal(err)
	}
	dir = t.TempDir()
	for i, wire := range wires {
		if port := wire.From + "." + wire.FromPort; !slices.Contains(tapped, port) {
			g.Add(fmt.Sprint("probe", i), "probe.npz", graph.Params{"file": filepath.Join(dir, port+".npz"), "trials": 20})
			g.Connect(fmt.Sprint(port, " -> probe", i))
			tapped = append(tapped, port)
		}
	}
	return dir, tapped
}

func load(t *testing.T, dir, port, name string) arrayfile.Array {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(dir, port+".npz"))
	if err != nil {
		t.Fatal(err)
	}
	file, err := arrayfile.Read(bytes.NewReader(data), int64(len(data)), name)
	if err != nil || len(file.Names) < 2 {
		t.Fatal(port, file, err)
	}
	return file.Arrays[name]
}

func TestEveryWireCanBeTappedWithNoEffect(t *testing.T) {
	for _, name := range []string{"rgnim", "alamouti", "vblast", "kmeans", "cim", "sdr-ris"} {
		t.Run(name, func(t *testing.T) {
			g := shipped(t, name)
			dir, tapped := tapAll(t, g)
			with, without := run(t, g, 32), run(t, shipped(t, name), 32)
			if !reflect.DeepEqual(with.rows[0].Estimates, without.rows[0].Estimates) || with.serial != without.serial {
				t.Errorf("with probes %+v, without %+v", with.rows, without.rows)
			}
			for _, port := range tapped {
				load(t, dir, port, "trial")
			}
		})
	}
}

// The arrays of different wires must agree as the model says, which checks the order of their axes.
func TestArraysFollowTheModel(t *testing.T) {
	const trials, uses, elements, rx, groups = 17, 3, 8, 2, 4
	g := shipped(t, "rgnim", "uses=3", "elements=8", "fading.rx=2", "rho=1", "power_dbm=20")
	dir, _ := tapAll(t, g)
	g.Add("picture", "probe.constellation", nil)
	g.Connect("channel -> picture")
	pictures := run(t, g, trials).pictures

	received, bits := load(t, dir, "channel.out", "samples"), load(t, dir, "bits.out", "bits")
	if !slices.Equal(received.Shape, []int{trials, uses, rx, 1}) || !slices.Equal(bits.Shape, []int{trials, uses, 4}) {
		t.Fatal(received.Shape, bits.Shape)
	}
	cascade, surface := load(t, dir, "fading.out", "cascade").Values, load(t, dir, "ris.surface", "surface").Values
	patterns, labels := load(t, dir, "codebook.out", "patterns").Values, load(t, dir, "codebook.out", "labels").Values
	symbols, index := load(t, dir, "mapper.word", "symbols").Values, load(t, dir, "mapper.word", "index").Values
	gains := load(t, dir, "response.out", "gains").Values
	for word := range trials * uses {
		trial, inForce := word/uses, surface[word*elements:][:elements]
		codeword := trial*groups + slices.Index(labels, index[word])
		if !slices.Equal(inForce, patterns[codeword*elements:][:elements]) || index[word] != 2*bits.Values[4*word+2]+bits.Values[4*word+3] {
			t.Fatalf("word %d: the bits, the index and the pattern disagree", word)
		}
		for r := range rx {
			gain := cmplxs.Sum(cmplxs.MulTo(make([]complex128, elements), inForce, cascade[(trial*rx+r)*elements:][:elements]))
			got, drawn := received.Values[word*rx+r], pictures[0].Series[r]
			if cmplx.Abs(gain-gains[codeword*rx+r]) > 1e-4 || cmplx.Abs(gain*symbols[word]-got) > 1e-4 || complex(drawn.X[word], drawn.Y[word]) != got {
				t.Fatalf("word %d, antenna %d: received %v under a gain of %v", word, r, got, gain)
			}
		}
	}
}
