package codebook_test

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"github.com/risflow/risflow/blocks/array"
	_ "github.com/risflow/risflow/blocks/codebook"
	_ "github.com/risflow/risflow/blocks/csi"
	_ "github.com/risflow/risflow/blocks/fading"
	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
	"github.com/risflow/risflow/graph/graphtest"
)

// beamProbe holds a true channel and its codebook, with their gains by each of the three routes.
type beamProbe struct {
	Channel  graph.In[signal.Channel]
	Codebook graph.In[signal.Codebook]

	keep   **beamProbe
	routes map[string]*signal.Link
}

func (b *beamProbe) Setup(s *graph.Setup) error {
	s.LimitLanes(graphtest.Lanes)
	steered := b.Codebook.Get().Patterns
	summed, halves := *steered, *steered
	summed.Steering, halves.Steering = nil, nil
	halves.Groups, halves.Pick = 2, func(pattern, _ int) int { return pattern }
	*b.keep, b.routes = b, map[string]*signal.Link{}
	for name, patterns := range map[string]*signal.Patterns{"closed form": steered, "element sum": &summed, "cascade": &halves} {
		link, err := b.Channel.Get().Through(s, patterns)
		if err != nil {
			return err
		}
		b.routes[name] = link
	}
	return nil
}

func (b *beamProbe) Work(f *graph.Frame) error {
	for _, link := range b.routes {
		link.Update(f)
	}
	return nil
}

// probeBeams runs one frame between rectangular arrays of uneven spacing. An error variance above 0 makes the codebook see a cascade.
func probeBeams(t *testing.T, params graph.Params, variance float64) (probe *beamProbe) {
	var g graph.Graph
	g.Add("fading", "fading.clustered", graph.Params{
		"clusters": 5, "paths": 3, "ris_side": 6, "ris_side_y": 5, "ris_spacing_y": 0.3, "rx_side": 3, "rx_side_y": 4, "rx_spacing": 1.7,
		"incident_shadowing_db": 0, "reflected_shadowing_db": 0,
	})
	g.Add("estimate", "csi.additive", graph.Params{"variance": variance})
	g.Add("codebook", "codebook.beams", params)
	g.AddValue("probe", beamProbe{keep: &probe})
	g.Connect("fading -> estimate -> codebook -> probe", "fading -> probe")
	plans, err := graph.Compile(&g)
	if err != nil {
		t.Fatal(err)
	}
	runner, err := plans[0].Start(t.Context(), 1)
	if err != nil {
		t.Fatal(err)
	}
	if err := cmp.Or(runner.Run(t.Context(), 0, graphtest.Lanes, []*graph.Counts{{}}), runner.Close()); err != nil {
		t.Fatal(err)
	}
	return probe
}

// literalChannel is one lane's channel as the paper writes it, in float64.
type literalChannel struct {
	clusters           int
	gains              []complex128
	departure, arrival [][]complex128 // [path][element]
	incidence          []complex128
	common             complex128
}

func steering(a array.Planar, steps complex128) (v []complex128) {
	for i := range a.Elements() {
		v = append(v, cmplx.Rect(1, 2*math.Pi*(float64(i/a.Y)*real(steps)+float64(i%a.Y)*imag(steps))))
	}
	return v
}

func literal(p *signal.Paths, lane int) *literalChannel {
	towards := func(rays signal.Rays, path int) []complex128 {
		angles := 2 * math.Pi * complex128(rays.Angles.At(path, lane))
		flat := cmplx.Rect(math.Sin(imag(angles)), real(angles))
		return steering(rays.Array, complex(real(flat)*rays.Array.SpacingX, imag(flat)*rays.Array.SpacingY))
	}
	c := &literalChannel{
		clusters: p.Clusters, common: complex128(p.Common.At(0, lane)),
		incidence: steering(p.Departure.Array, complex128(p.Incidence.Steps.At(0, lane))),
	}
	for path := range p.Gains.Rows() {
		c.gains = append(c.gains, complex128(p.Gains.At(path, lane)))
		c.departure, c.arrival = append(c.departure, towards(p.Departure, path)), append(c.arrival, towards(p.Arrival, path))
	}
	return c
}

func inner(a, b []complex128) (sum complex128) {
	for i := range a {
		sum += cmplx.Conj(a[i]) * b[i]
	}
	return sum
}

// carry multiplies by the sum over paths of gain times to times from^H.
func (c *literalChannel) carry(to, from [][]complex128, gain func(complex128) complex128, x []complex128) []complex128 {
	y := make([]complex128, len(to[0]))
	for path := range to {
		amplitude := gain(c.gains[path]) * inner(from[path], x)
		for i := range y {
			y[i] += amplitude * to[path][i]
		}
	}
	return y
}

// reflected is R x.
func (c *literalChannel) reflected(x []complex128) []complex128 {
	return c.carry(c.arrival, c.departure, func(g complex128) complex128 { return g }, x)
}

// lit is what leaves the surface under a pattern.
func (c *literalChannel) lit(pattern []complex128) (x []complex128) {
	for i, p := range pattern {
		x = append(x, p*c.incidence[i]*c.common)
	}
	return x
}

// ranked lists the paths by falling score, keeping only the best of each run of so many.
func (c *literalChannel) ranked(run int, score func(path int) complex128) (paths []int) {
	for path := range c.gains {
		paths = append(paths, path)
	}
	slices.SortFunc(paths, func(a, b int) int { return cmp.Compare(cmplx.Abs(score(b)), cmplx.Abs(score(a))) })
	seen := map[int]bool{}
	return slices.DeleteFunc(paths, func(path int) (again bool) {
		again, seen[path/run] = seen[path/run], true
		return again
	})
}

func (c *literalChannel) choose(selection string, compensate bool) (leaves, listens []int) {
	switch selection {
	case "ssm":
		leaves = c.ranked(1, func(k int) complex128 { return c.gains[k] })
	case "omp":
		u, v := c.arrival[0], []complex128(nil)
		for range 500 {
			v = c.carry(c.departure, c.arrival, cmplx.Conj, u)
			for i, norm := 0, cmplx.Sqrt(inner(v, v)); i < len(v); i++ {
				v[i] /= norm
			}
			u = c.reflected(v)
		}
		return c.ranked(1, func(k int) complex128 { return inner(c.departure[k], v) }), c.ranked(1, func(k int) complex128 { return inner(c.arrival[k], u) })
	default:
		leaves = c.ranked(len(c.gains)/c.clusters, func(k int) complex128 {
			if compensate || selection == "simple" {
				return inner(c.arrival[k], c.reflected(c.departure[k]))
			}
			return inner(c.arrival[k], c.reflected(c.lit(c.departure[k])))
		})
	}
	return leaves, leaves
}

func widened(values []complex64) (wide []complex128) {
	for _, v := range values {
		wide = append(wide, complex128(v))
	}
	return wide
}

// pathOf finds the path whose steering vector has the same direction as v, or -1.
func pathOf(vectors [][]complex128, v []complex128) int {
	return slices.IndexFunc(vectors, func(a []complex128) bool {
		return cmplx.Abs(inner(a, v)/cmplx.Sqrt(inner(a, a)*inner(v, v))) > 1-1e-8
	})
}

func TestBeamsAreThoseOfTheLiteralMatrices(t *testing.T) {
	for _, level := range vec.Levels() {
		restore := vec.UseLevel(level)
		for selection, count := range map[string]int{"bgcs": 4, "simple": 2, "ssm": 8, "rcs": 1, "omp": 1} {
			for i := range 4 {
				compensate, variance := i%2 == 1, float64(i/2)*1e-20
				probe := probeBeams(t, graph.Params{"selection": selection, "beams": count, "compensate": compensate}, variance)
				book, channel, clusters := probe.Codebook.Get(), probe.Channel.Get(), map[int]bool{}
				for lane := range graphtest.Lanes {
					c := literal(channel.Paths, lane)
					leaves, listens := c.choose(selection, compensate)
					for k := range count {
						pattern := widened(book.Patterns.Layer(k).Column(nil, lane))
						if compensate {
							pattern = c.lit(pattern)
						}
						got := [2]int{pathOf(c.departure, pattern), pathOf(c.arrival, widened(book.Combiners.Slice(k*channel.Rx, channel.Rx).Column(nil, lane)))}
						want := [2]int{leaves[k], listens[k]}
						if clusters[got[0]/3] = true; selection == "rcs" && slices.Contains(leaves, got[0]) {
							want = [2]int{got[0], got[0]} // any cluster's best
						}
						if got != want {
							t.Errorf("%s, %s, compensate %v, variance %g: codeword %d takes paths %v, want %v", level, selection, compensate, variance, k, got, want)
						}
					}
				}
				if len(clusters) < 3 {
					t.Errorf("%s, %s: only clusters %v are ever used", level, selection, clusters)
				}
			}
		}
		restore()
	}
}

func TestEveryRouteGivesTheGainsOfTheLiteralMatrices(t *testing.T) {
	for _, level := range vec.Levels() {
		restore := vec.UseLevel(level)
		for _, compensate := range []bool{false, true} {
			probe := probeBeams(t, graph.Params{"beams": 4, "compensate": compensate}, 0)
			book := probe.Codebook.Get()
			for route, link := range probe.routes {
				worst := 0.0
				for i := range graphtest.Lanes * book.Size {
					lane, k := i/book.Size, i%book.Size
					c := literal(probe.Channel.Get().Paths, lane)
					peak := float64(book.Patterns.Elements) * cmplx.Abs(c.common)
					for rx, want := range c.reflected(c.lit(widened(book.Patterns.Layer(k).Column(nil, lane)))) {
						worst = max(worst, cmplx.Abs(complex128(link.Of(rx, 0).At(k, lane))-want)/peak)
					}
				}
				if t.Logf("%s, %s: %.2g", level, route, worst); !(worst < 5e-5) {
					t.Errorf("%s, compensate %v, %s: error of %.2g of an aligned surface's gain", level, compensate, route, worst)
				}
			}
		}
		restore()
	}
}
