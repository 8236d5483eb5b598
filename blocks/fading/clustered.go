package fading

import (
	"errors"
	"math"

	"github.com/risflow/risflow/blocks/array"
	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

func init() {
	graph.Register("fading.clustered", "Draws a mmWave channel between planar arrays: a line of sight to the surface, and clusters of paths from it.",
		clustered{Clusters: 8, Paths: 10, SpreadDeg: 7.5, planarArrays: defaultArrays, linkBudget: defaultBudget})
	graph.Register("fading.drift", "Turns both ends of every path of a clustered channel, as if time had passed.", drift{})
}

// maxPaths keeps a trial under a second: choosing beams compares every path with every other.
const maxPaths = 1 << 14

// planarArrays gives the three arrays. The transmitter's beam follows the line of sight, so only its size matters.
type planarArrays struct {
	TxSide      int     `param:"tx_side" min:"1" max:"256" help:"transmit antennas along x"`
	TxSideY     int     `param:"tx_side_y" min:"0" max:"256" help:"along y; 0 makes a square"`
	RxSide      int     `param:"rx_side" min:"1" max:"256" help:"receive antennas along x"`
	RxSideY     int     `param:"rx_side_y" min:"0" max:"256" help:"along y; 0 makes a square"`
	RxSpacing   float64 `param:"rx_spacing" min:"1e-3" max:"100" help:"wavelengths between receive antennas along x"`
	RxSpacingY  float64 `param:"rx_spacing_y" min:"0" max:"100" help:"along y; 0 is as along x"`
	RISSide     int     `param:"ris_side" min:"1" max:"256" help:"elements of the surface along x"`
	RISSideY    int     `param:"ris_side_y" min:"0" max:"256" help:"along y; 0 makes a square"`
	RISSpacing  float64 `param:"ris_spacing" min:"1e-3" max:"100" help:"wavelengths between elements along x"`
	RISSpacingY float64 `param:"ris_spacing_y" min:"0" max:"100" help:"along y; 0 is as along x"`
}

var defaultArrays = planarArrays{TxSide: 8, RxSide: 8, RxSpacing: 0.5, RISSide: 10, RISSpacing: 0.5}

// linkBudget gives each hop a loss of loss_db + 10 exponent log10(distance) + shadowing.
type linkBudget struct {
	IncidentM            float64 `param:"incident_m" min:"0.01" max:"1e6" help:"distance from the transmitter to the surface"`
	IncidentLossDB       float64 `param:"incident_loss_db" min:"0" max:"200" help:"that hop's loss at 1 m"`
	IncidentExponent     float64 `param:"incident_exponent" min:"0" max:"8" help:"its path-loss exponent"`
	IncidentShadowingDB  float64 `param:"incident_shadowing_db" min:"0" max:"15" help:"standard deviation of its shadowing"`
	ReflectedM           float64 `param:"reflected_m" min:"0.01" max:"1e6" help:"distance from the surface to the receiver"`
	ReflectedLossDB      float64 `param:"reflected_loss_db" min:"0" max:"200" help:"that hop's loss at 1 m"`
	ReflectedExponent    float64 `param:"reflected_exponent" min:"0" max:"8" help:"its path-loss exponent"`
	ReflectedShadowingDB float64 `param:"reflected_shadowing_db" min:"0" max:"15" help:"standard deviation of its shadowing"`

	AntennaDBi  float64 `param:"antenna_dbi" min:"-50" max:"100" help:"gain at each end, on top of the array's"`
	AntennaGain string  `param:"antenna_gain" choices:"power,amplitude" help:"what that gain multiplies; amplitude counts its decibels twice"`
}

// Table III of Raeisi et al.: 28 GHz, with the transmitter at (3, 0, 12), the surface at (0, 3, 15) and the receiver at (3, 103, 6).
var defaultBudget = linkBudget{
	IncidentM: math.Sqrt(3*3 + 3*3 + 3*3), IncidentLossDB: 61.4, IncidentExponent: 2, IncidentShadowingDB: 5.8,
	ReflectedM: math.Sqrt(3*3 + 100*100 + 9*9), ReflectedLossDB: 72, ReflectedExponent: 2.92, ReflectedShadowingDB: 8.7,
	AntennaDBi: 24.5, AntennaGain: "power",
}

// gainDB is the gain through one element, before shadowing.
func (l *linkBudget) gainDB() float64 {
	antennas := 2 * l.AntennaDBi
	if l.AntennaGain == "amplitude" {
		antennas *= 2
	}
	return antennas - l.IncidentLossDB - 10*l.IncidentExponent*math.Log10(l.IncidentM) -
		l.ReflectedLossDB - 10*l.ReflectedExponent*math.Log10(l.ReflectedM)
}

// clustered is the Saleh-Valenzuela channel of Raeisi et al. (2024, eqs. 1, 2 and 23). Before shadowing, each
// element's coefficient has a mean power of 1.
type clustered struct {
	Out       graph.Out[signal.Channel]
	Clusters  int     `param:"clusters" min:"1" max:"4096" help:"clusters between the surface and the receiver"`
	Paths     int     `param:"paths" min:"1" max:"4096" help:"paths in each cluster"`
	SpreadDeg float64 `param:"spread_deg" min:"0" max:"360" help:"standard deviation of each angle of a path, which is Laplacian round its cluster's"`
	planarArrays
	linkBudget

	gains, common, incidence, departure, arrival vec.Stream

	means   vec.Complex // [cluster]
	words   vec.Int     // [path]
	shadows vec.Complex
}

func (b *clustered) Setup(s *graph.Setup) error {
	n := b.Clusters * b.Paths
	if n > maxPaths {
		culprit := "paths"
		if b.Clusters > b.Paths {
			culprit = "clusters"
		}
		return graph.BadParam(culprit, "%d clusters of %d paths are more than the limit of %d paths in all", b.Clusters, b.Paths, maxPaths)
	}
	surface := array.Rectangle(b.RISSide, b.RISSideY, b.RISSpacing, b.RISSpacingY)
	paths := &signal.Paths{
		Clusters: b.Clusters, Gains: vec.NewComplex(s, n), Common: vec.NewComplex(s, 1),
		Incidence: array.NewDirections(s, surface, 1), Departure: signal.NewRays(s, surface, n),
		Arrival: signal.NewRays(s, array.Rectangle(b.RxSide, b.RxSideY, b.RxSpacing, b.RxSpacingY), n),
	}
	transmitters := array.Rectangle(b.TxSide, b.TxSideY, 0, 0).Elements()
	b.Out.Set(signal.NewSparseChannel(paths, b.gainDB()+10*math.Log10(float64(transmitters))))

	random := vec.NewStream(s.Key())
	b.gains, b.common, b.incidence, b.departure, b.arrival = random.Fork(0), random.Fork(1), random.Fork(2), random.Fork(3), random.Fork(4)
	b.means, b.words, b.shadows = vec.NewComplex(s, b.Clusters), vec.NewInt(s, n), vec.NewComplex(s, 1)
	return nil
}

func (b *clustered) Work(f *graph.Frame) error {
	c := b.Out.Get()
	p := c.Paths
	b.gains.Normal(p.Gains, f.Base, 1/float32(p.Gains.Rows()))
	b.drawCommon(p.Common, f)
	b.drawAngles(p.Departure.Angles, b.departure, f)
	b.drawAngles(p.Arrival.Angles, b.arrival, f)

	drawMeans(p.Incidence.Steps, b.incidence, f)
	p.Incidence.Array.Steps(p.Incidence.Steps, p.Incidence.Steps)
	p.Incidence.Update()
	c.Trace()
	return nil
}

// drawCommon gives the line of sight's Rayleigh gain, times the shadowing of both hops.
func (b *clustered) drawCommon(common vec.Complex, f *graph.Frame) {
	const nepersPerDB = math.Ln10 / 20
	b.common.From(1).Normal(b.shadows, f.Base, 2)
	incident, reflected := b.shadows.Re(), b.shadows.Im()
	vec.AffineReal(incident, incident, float32(b.IncidentShadowingDB*nepersPerDB), 0)
	vec.AffineReal(reflected, reflected, float32(b.ReflectedShadowingDB*nepersPerDB), 0)
	vec.AddReal(incident, incident, reflected)
	vec.Exp(incident, incident)
	b.common.Normal(common, f.Base, 1)
	vec.MulReal(common, common, incident)
}

func (b *clustered) drawAngles(angles vec.Complex, random vec.Stream, f *graph.Frame) {
	for i, offsets := range [2]vec.Real{angles.Re(), angles.Im()} {
		random.From(i*angles.Rows()).Bits(b.words, f.Base)
		vec.Laplace(offsets, b.words, float32(b.SpreadDeg/360/math.Sqrt2))
	}
	drawMeans(b.means, random, f)
	for cluster := range b.Clusters {
		own := angles.Slice(cluster*b.Paths, b.Paths)
		vec.Add(own, own, b.means.Row(cluster))
	}
}

// drawMeans gives azimuths that are uniform over a turn, and elevations over half a turn.
func drawMeans(angles vec.Complex, random vec.Stream, f *graph.Frame) {
	random.Uniform(angles.Re(), f.Base)
	random.From(angles.Rows()).Uniform(angles.Im(), f.Base)
	vec.AffineReal(angles.Im(), angles.Im(), 0.5, 0)
}

// drift keeps the paths' gains and the wave that lights the surface.
type drift struct {
	In           graph.In[signal.Channel]
	Out          graph.Out[signal.Channel]
	AzimuthDeg   float64 `param:"azimuth_deg" min:"-360" max:"360" help:"added to each path's azimuths, at the surface and at the receiver"`
	ElevationDeg float64 `param:"elevation_deg" min:"-360" max:"360" help:"added to its elevations"`
}

func (b *drift) Setup(s *graph.Setup) error {
	in := b.In.Get()
	switch {
	case b.AzimuthDeg == 0 && b.ElevationDeg == 0:
		b.Out.Set(in)
		return nil
	case !in.Sparse():
		return errors.New("it needs a list of paths: connect it to fading.clustered, before any estimate")
	}
	moved, n := *in.Paths, in.Paths.Gains.Rows()
	moved.Departure, moved.Arrival = signal.NewRays(s, moved.Departure.Array, n), signal.NewRays(s, moved.Arrival.Array, n)
	b.Out.Set(signal.NewSparseChannel(&moved, in.GainDB))
	return nil
}

func (b *drift) Work(*graph.Frame) error {
	in, out := b.In.Get(), b.Out.Get()
	if in == out {
		return nil
	}
	turns := complex64(complex(b.AzimuthDeg/360, b.ElevationDeg/360))
	vec.Affine(out.Paths.Departure.Angles, in.Paths.Departure.Angles, 1, turns)
	vec.Affine(out.Paths.Arrival.Angles, in.Paths.Arrival.Angles, 1, turns)
	out.Trace()
	return nil
}
