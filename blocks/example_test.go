package blocks_test

import (
	"context"
	"fmt"
	"log"
	"math/cmplx"

	_ "github.com/risflow/risflow/blocks"
	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/flows"
	"github.com/risflow/risflow/graph"
	"github.com/risflow/risflow/graph/flow"
	"github.com/risflow/risflow/graph/sweep"
)

// A graph for each point makes a sweep, with no flow file. The points share the work that they have in common.
func Example_sweep() {
	var points []sweep.Point
	for _, snr := range []float64{-30, -26, -22} {
		g := new(graph.Graph)
		g.Add("bits", "source.bits", nil)
		g.Add("mapper", "mapper.index", graph.Params{"modulation": "qpsk"})
		g.Add("fading", "fading.rayleigh", graph.Params{"elements": 32})
		g.Add("codebook", "codebook.cophase", nil)
		g.Add("ris", "ris.controller", graph.Params{"phase_bits": 2})
		g.Add("channel", "channel.ris", nil)
		g.Add("response", "channel.response", nil)
		g.Add("noise", "noise.awgn", graph.Params{"snr_db": snr})
		g.Add("detector", "detector.nearest", nil)
		g.Add("ber", "sink.ber", nil)
		g.Connect(
			"bits -> mapper -> channel -> noise -> detector -> ber", "bits -> ber.sent",
			"fading -> codebook -> ris -> response -> detector", "fading -> response",
			"mapper -> ris -> channel", "fading -> channel",
		)
		points = append(points, sweep.Point{Graph: g, Params: sweep.Params{{Name: "snr_db", Value: snr, Swept: true}}})
	}
	rows, err := sweep.Run(context.Background(), points, sweep.Options{Stop: sweep.Stop{Trials: 5e5}, Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	for _, row := range rows {
		ber, _ := row.Get("ber")
		fmt.Printf("%s dB: BER %.2f\n", row.Params[0].Text(), ber.Value)
	}
	// Output:
	// -30 dB: BER 0.24
	// -26 dB: BER 0.13
	// -22 dB: BER 0.04
}

// jitter turns each sample by a random angle.
type jitter struct {
	In      graph.In[signal.Samples]
	Out     graph.Out[signal.Samples]
	Radians float64
}

func (b *jitter) Trial(t *graph.Trial) error {
	samples := b.In.Get().Read(t)
	for i := range samples {
		samples[i] *= cmplx.Rect(1, b.Radians*t.Rand.NormFloat64())
	}
	b.Out.Get().Write(t, samples)
	return nil
}

// A block of your own goes into a graph as a value, with no registration.
// BPSK fails when the jitter passes a quarter turn, which has the chance 2 Q(pi/2) = 0.116.
func Example_ownBlock() {
	g := new(graph.Graph)
	g.Add("bits", "source.bits", nil)
	g.Add("mapper", "mapper.index", nil)
	g.AddValue("jitter", jitter{Radians: 1})
	g.Add("detector", "detector.slicer", nil)
	g.Add("ber", "sink.ber", nil)
	g.Connect("bits -> mapper -> jitter -> detector -> ber", "bits -> ber.sent")

	rows, err := sweep.Run(context.Background(), []sweep.Point{{Graph: g}}, sweep.Options{Stop: sweep.Stop{Trials: 1e6}, Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	ber, _ := rows[0].Get("ber")
	fmt.Printf("BER %.2f in %d trials\n", ber.Value, rows[0].Trials)
	// Output: BER 0.12 in 1000000 trials
}

// A shipped flow, or a flow file, gives its points to a program as it does to the command.
func Example_shippedFlow() {
	loaded, err := flow.Load("uncoded", flow.Options{Shipped: flows.Files, Set: []string{"snr_db=0,4", "theory=true"}})
	if err != nil {
		log.Fatal(err)
	}
	rows, err := sweep.Run(context.Background(), loaded.Points, sweep.Options{Stop: loaded.Stop, Seed: 1})
	if err != nil {
		log.Fatal(loaded.Explain(err))
	}
	for _, row := range rows {
		theory, _ := row.Get("theory")
		fmt.Printf("%s dB: theory %.4f, stopped by %s\n", row.Params[0].Text(), theory.Value, row.Stop)
	}
	// Output:
	// 0 dB: theory 0.0786, stopped by errors
	// 4 dB: theory 0.0125, stopped by errors
}
