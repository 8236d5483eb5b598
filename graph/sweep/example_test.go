package sweep_test

import (
	"context"
	"fmt"

	"github.com/risflow/risflow/graph"
	"github.com/risflow/risflow/graph/sweep"
)

// coin is a whole link in one block: it gets a bit wrong with chance P.
type coin struct {
	P   float64
	ber *graph.Tally
}

func (c *coin) Setup(s *graph.Setup) error {
	c.ber = s.Rate("ber", 1)
	return nil
}

func (c *coin) Trial(t *graph.Trial) error {
	if t.Rand.Float64() < c.P {
		c.ber.Add(1)
	}
	return nil
}

func ExampleRun() {
	var points []sweep.Point
	for _, p := range []float64{0.1, 0} {
		g := new(graph.Graph)
		g.AddValue("link", coin{P: p})
		points = append(points, sweep.Point{Params: sweep.Params{{Name: "p", Value: p, Swept: true}}, Graph: g})
	}
	rows, err := sweep.Run(context.Background(), points, sweep.Options{Stop: sweep.Stop{Precision: 0.02, MaxTrials: 1e6}, Seed: 1})
	if err != nil {
		fmt.Println(err)
	}
	for _, row := range rows {
		ber, _ := row.Get("ber")
		fmt.Printf("p=%s: %.3g to %.3g, stopped by %s\n", row.Params[0].Text(), ber.Low, ber.High, row.Stop)
	}
	// Output:
	// p=0.1: 0.0991 to 0.103, stopped by precision
	// p=0: 0 to 3.69e-06, stopped by max_trials
}
