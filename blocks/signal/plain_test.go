package signal_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/cmplxs"

	_ "github.com/risflow/risflow/blocks"
	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/graph"
)

// plainDetector mirrors detector.nearest.
type plainDetector struct {
	Signal graph.In[signal.Samples]
	Gains  graph.In[signal.Gains]
	Out    graph.Out[signal.Bits]
}

func (b *plainDetector) Trial(t *graph.Trial) error {
	in := b.Signal.Get()
	for use := range in.Uses {
		best, least := 0, math.Inf(1)
		for word := range 1 << in.Bits() {
			if d := cmplxs.Distance(in.ReadWord(t, use), b.Gains.Get().Expect(t, in.Format, word), 2); d < least {
				best, least = word, d
			}
		}
		b.Out.Get().Decide(t, use, best)
	}
	return nil
}

// inspector runs a test's code on a wire in each trial.
type inspector struct {
	In    graph.Tap
	trial func(t *graph.Trial, wire any)
}

func (b *inspector) Trial(t *graph.Trial) error {
	b.trial(t, b.In.Get())
	return nil
}

func plainLink(mapper, fading graph.Params, codebook string, book graph.Params) *graph.Graph {
	g := new(graph.Graph)
	g.Add("bits", "source.bits", graph.Params{"uses": 3})
	g.Add("mapper", "mapper.index", mapper)
	g.Add("fading", "fading.rayleigh", fading)
	g.Add("codebook", codebook, book)
	g.Add("ris", "ris.controller", nil)
	g.Add("channel", "channel.ris", nil)
	g.Add("response", "channel.response", nil)
	g.Add("noise", "noise.awgn", graph.Params{"snr_db": -5})
	g.Add("nearest", "detector.nearest", nil)
	g.AddValue("plain", plainDetector{})
	g.Add("agreement", "sink.ber", nil)
	g.Connect("bits -> mapper", "codebook -> mapper -> ris -> channel -> noise -> nearest -> agreement.sent", "fading -> channel",
		"fading -> codebook -> ris -> response -> nearest", "fading -> response", "noise -> plain -> agreement", "response -> plain")
	if codebook != "codebook.symbols" {
		g.Connect("mapper -> channel")
	}
	return g
}

func startPlain(t *testing.T, g *graph.Graph) *graph.Runner {
	t.Helper()
	plans, err := graph.Compile(g)
	if err != nil {
		t.Fatal(err)
	}
	runner, err := plans[0].Start(t.Context(), 1)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { runner.Close() })
	return runner
}

func TestPlainDetectorAgreesAndAllocatesNothing(t *testing.T) {
	for name, g := range map[string]*graph.Graph{
		"Gray labels": plainLink(graph.Params{"modulation": "qam16"}, graph.Params{"elements": 8}, "codebook.groups", graph.Params{"groups": 8}),
		"two streams": plainLink(graph.Params{"modulation": "qpsk", "streams": 2}, graph.Params{"elements": 8, "tx": 2, "rx": 2},
			"codebook.cophase", graph.Params{"pairs": "all"}),
		"keyed": plainLink(graph.Params{"modulation": "qpsk", "streams": 2}, graph.Params{"elements": 8, "rx": 2, "hops": 1},
			"codebook.symbols", graph.Params{"modulation": "qpsk", "code": "alamouti"}),
	} {
		t.Run(name, func(t *testing.T) {
			runner, counts := startPlain(t, g), []*graph.Counts{{}}
			from := int64(0)
			allocations := testing.AllocsPerRun(2, func() {
				if err := runner.Run(t.Context(), from, from+100, counts); err != nil {
					t.Fatal(err)
				}
				from += 100
			})
			if differing := counts[0].Moments[0].Sum; differing > 0 || allocations > 0 {
				t.Errorf("%g bits differ, with %g allocations", differing, allocations)
			}
		})
	}
}

func TestPatternsAndPathsGiveTheGains(t *testing.T) {
	g := plainLink(nil, graph.Params{"elements": 8, "rx": 2, "direct_db": 0}, "codebook.groups", nil)
	var channel *signal.Channel
	var book *signal.Codebook
	checked := 0
	g.AddValue("a", inspector{trial: func(_ *graph.Trial, wire any) { channel = wire.(*signal.Channel) }})
	g.AddValue("b", inspector{trial: func(_ *graph.Trial, wire any) { book = wire.(*signal.Codebook) }})
	g.AddValue("c", inspector{trial: func(trial *graph.Trial, wire any) {
		for k := range book.Size {
			for rx, gain := range wire.(*signal.Gains).ReadCandidate(trial, k, 0) {
				path := channel.ReadPath(trial, rx, 0)
				cmplxs.Mul(path, book.ReadPattern(trial, k))
				if want := cmplxs.Sum(path) + channel.ReadDirect(trial, rx, 0); cmplx.Abs(gain-want) > 1e-4 {
					t.Errorf("codeword %d has the gain %v at antenna %d, want %v", k, gain, rx, want)
				}
				checked++
			}
		}
	}})
	g.Connect("fading -> a", "codebook -> b", "response -> c")
	if err := startPlain(t, g).Run(t.Context(), 0, 20, []*graph.Counts{{}}); err != nil || checked != 20*4*2 {
		t.Fatal(checked, err)
	}
}

// onWires gives a test a Setup with lanes.
type onWires struct{ test func(*graph.Setup) }

func (*onWires) Work(*graph.Frame) error { return nil }

func (b *onWires) Setup(s *graph.Setup) error {
	if s.Lanes() > 0 {
		b.test(s)
	}
	return nil
}

func withSetup(t *testing.T, test func(*graph.Setup)) {
	g := new(graph.Graph)
	g.AddValue("test", onWires{test})
	startPlain(t, g)
}

func TestWrittenValuesReadBack(t *testing.T) {
	withSetup(t, func(s *graph.Setup) {
		trial := &graph.Trial{Lane: 5}
		c := signal.NewHops(s, 2, 2, 2, true)
		c.WriteHops(trial, []complex128{1, 2, 3, 4}, []complex128{1i, 2i, 10i, 20i})
		if got := c.ReadPath(trial, 1, 0); !slices.Equal(got, []complex128{10i, 40i}) {
			t.Errorf("the path is %v", got)
		}

		x := signal.NewSamples(s, signal.Format{Modulation: signal.QAM(4096), Streams: 4, Indices: 8, Uses: 2}, 2, 1)
		x.WriteWord(trial, 1, []complex128{7, 8})
		if got := x.Read(trial); !slices.Equal(got, []complex128{0, 7, 0, 8}) {
			t.Errorf("the samples are %v", got)
		}

		bits := signal.NewBits(s, x)
		bits.Decide(trial, 1, 1<<51-1)
		bits.DecideSymbol(trial, 1, 2, 0xabc) // across two limbs
		bits.DecideIndex(trial, 1, 2)
		if got := bits.ReadWord(trial, 1); got != 0xfff_fff_abc_fff<<3|2 || bits.ReadWord(trial, 0) != 0 {
			t.Errorf("the word is %x", got)
		}

		for want, slip := range map[string]func(){
			"no use 2":              func() { x.ReadWord(trial, 2) },
			"no transmit antenna 2": func() { c.ReadPath(trial, 0, 2) },
			"3 values":              func() { x.Write(trial, make([]complex128, 3)) },
			"8 does not fit":        func() { bits.DecideIndex(trial, 0, 8) },
		} {
			func() {
				defer func() {
					if got := fmt.Sprint(recover()); !strings.Contains(got, want) {
						t.Errorf("got %s, want %s", got, want)
					}
				}()
				slip()
			}()
		}
	})
}

func TestNearestPointAndNormalDraws(t *testing.T) {
	const draws, variance = 2000, 1.5
	trial := &graph.Trial{Rand: rand.New(rand.NewPCG(1, 2))}
	for _, m := range []signal.Modulation{{}, signal.PSK(2), signal.PSK(8), signal.QAM(4), signal.QAM(64)} {
		power := 0.0
		for range draws {
			z := signal.Normal(trial, variance)
			power += real(z*cmplx.Conj(z)) / draws
			for label := range m.Order() {
				if cmplx.Abs(z-m.Point(label)) < cmplx.Abs(z-m.Point(m.Nearest(z))) {
					t.Fatalf("%v: %v is nearer to point %d than to %d", m, z, label, m.Nearest(z))
				}
			}
		}
		if math.Abs(power/variance-1) > 4/math.Sqrt(draws) {
			t.Errorf("the power is %g, want %g", power, variance)
		}
	}
}
