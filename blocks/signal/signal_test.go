package signal_test

import (
	"context"
	"flag"
	"math"
	"math/bits"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

func init() { _ = flag.Set("rapid.seed", "1") } // -rapid.seed=0 draws new cases

// inFrame runs one frame of a graph whose only block is set up by setup and works by what that returns.
func inFrame(t interface{ Fatal(...any) }, setup func(*graph.Setup) func(*graph.Frame)) {
	var g graph.Graph
	g.AddValue("block", closure{setup: setup})
	plans, err := graph.Compile(&g)
	if err != nil {
		t.Fatal(err)
	}
	runner, err := plans[0].Start(context.Background(), 1)
	if err != nil {
		t.Fatal(err)
	}
	defer runner.Close()
	if err := runner.Run(context.Background(), 0, 16, []*graph.Counts{{}}); err != nil {
		t.Fatal(err)
	}
}

type closure struct {
	setup func(*graph.Setup) func(*graph.Frame)
	work  func(*graph.Frame)
}

func (c *closure) Setup(s *graph.Setup) error {
	s.LimitLanes(16)
	c.work = c.setup(s)
	return nil
}

func (c *closure) Work(f *graph.Frame) error {
	c.work(f)
	return nil
}

func TestModulationNames(t *testing.T) {
	for text, want := range map[string]string{
		"BPSK": "bpsk", "psk4": "qpsk", "8-PSK": "psk8", "16QAM": "qam16", "16-qam": "qam16", "qam_4": "qam4", "none": "none",
		"qam8": "", "psk3": "", "psk1": "", "qam": "", "qam16384": "", "": "",
	} {
		var m signal.Modulation
		if err := m.UnmarshalText([]byte(text)); (err == nil) != (want != "") || err == nil && m.String() != want {
			t.Errorf("%q: %v, error %v", text, m, err)
		}
	}
}

func TestConstellationsHaveUnitEnergyAndGrayNeighbours(t *testing.T) {
	for _, m := range []signal.Modulation{signal.PSK(2), signal.PSK(8), signal.PSK(64), signal.QAM(4), signal.QAM(16), signal.QAM(256)} {
		points, energy := m.Points(), 0.0
		distance := func(a, b int) float64 { return cmplx.Abs(complex128(points[a] - points[b])) }
		for a := range points {
			energy += math.Pow(cmplx.Abs(complex128(points[a])), 2) / float64(len(points))
			for b := range a {
				if distance(a, b) < 1.01*distance(0, 1) && bits.OnesCount(uint(a^b)) != 1 {
					t.Errorf("%v: labels %b and %b are neighbours", m, a, b)
				}
			}
		}
		if math.Abs(energy-1) > 1e-6 {
			t.Errorf("%v has energy %v", m, energy)
		}
	}
}

func TestWordsAreCutInOrderAndPackInvertsThat(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		f := signal.Format{
			Modulation: signal.PSK(1 << rapid.IntRange(0, 10).Draw(r, "symbol bits")), Streams: rapid.IntRange(1, 9).Draw(r, "streams"),
			Indices: 1 << rapid.IntRange(1, 16).Draw(r, "index bits"), Uses: 2,
		}
		var sent, back *signal.Bits
		var labels, index vec.Int
		inFrame(r, func(s *graph.Setup) func(*graph.Frame) {
			sent, back = signal.NewBits(s, &signal.Samples{Format: f}), signal.NewBits(s, &signal.Samples{Format: f})
			labels, index = vec.NewInt(s, f.Streams*f.Uses), vec.NewInt(s, f.Uses)
			return func(*graph.Frame) {
				for i, limb := range sent.Limbs {
					vec.NewStream(s.Key()).Fork(i).Bits(limb, 0)
					back.Limbs[i].Fill(math.MaxUint32)
				}
				sent.Unpack(f, labels, index)
				back.Pack(labels, index)
			}
		})
		bit := func(b *signal.Bits, i int) uint32 { return b.Limbs[i/32].At(1, 3) >> (31 - i%32) & 1 }
		for i := range f.Bits() {
			field, left := index.At(1, 3), f.Bits()-1-i
			if width := f.Modulation.Bits(); i < f.SymbolBits() {
				field, left = labels.At(i/width*f.Uses+1, 3), width-1-i%width
			}
			if field>>left&1 != bit(sent, i) || bit(back, i) != bit(sent, i) {
				r.Fatalf("bit %d of %+v", i, f)
			}
		}
	})
}

func TestLinkIsTheSumOverElements(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		size := func(name string, least, most int) int { return rapid.IntRange(least, most).Draw(r, name) }
		tx, rx, groups, dense, flat, count := size("tx", 1, 3), size("rx", 1, 3), size("groups", 1, 6), size("dense", 0, 3), size("flat", 0, 3), size("count", 1, 9)
		elements, direct := groups*size("size", 1, 5), rapid.Bool().Draw(r, "direct")
		// Neighbouring patterns differ in few groups, so that they are also built from one another.
		random, picks := rand.New(rand.NewPCG(uint64(size("seed", 0, 1000)), 0)), make([]int, count*groups)
		for i := range picks {
			if picks[i] = random.IntN(dense + flat + 1); i >= groups && random.IntN(4) > 0 {
				picks[i] = picks[i-groups]
			}
		}
		var c *signal.Channel
		var p *signal.Patterns
		var link *signal.Link
		inFrame(r, func(s *graph.Setup) func(*graph.Frame) {
			if c = signal.NewChannel(s, tx, rx, elements); direct {
				c.Direct = vec.NewComplex(s, tx*rx)
			}
			p = &signal.Patterns{
				Elements: elements, Count: count, Groups: groups, Dense: vec.NewComplex(s, dense*elements), Flat: vec.NewComplex(s, flat),
				Off: true, Pick: func(pattern, group int) int { return picks[pattern*groups+group] },
			}
			link, _ = c.Through(s, p)
			return func(f *graph.Frame) {
				for i, plane := range []vec.Complex{c.Cascade, c.Direct, p.Dense, p.Flat} {
					if !plane.Empty() {
						vec.NewStream(s.Key()).Fork(i).Normal(plane, 0, 1)
					}
				}
				link.Update(f)
				link.Update(f) // a second reader changes nothing
			}
		})
		const lane = 5
		for row := range rx * tx * count {
			pair, pattern := row/count, row%count
			var want complex128
			if direct {
				want = complex128(c.Direct.At(pair, lane))
			}
			for i := range elements {
				if layer := p.Layer(p.Pick(pattern, i*groups/elements)); !layer.Empty() {
					want += complex128(c.Path(pair/tx, pair%tx).At(i, lane)) * complex128(layer.At(i, lane))
				}
			}
			if got := link.Of(pair/tx, pair%tx).At(pattern, lane); cmplx.Abs(complex128(got)-want) > 2e-5 {
				r.Fatalf("pair %d, pattern %d: %v, want %v", pair, pattern, got, want)
			}
		}
	})
}
