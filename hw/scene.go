package hw

import (
	"fmt"
	"math"
	"math/cmplx"
	"strings"
)

// SpeedOfLight is in metres a second.
const SpeedOfLight = 299792458

// Place is where an antenna stands, from the centre of the surface. To someone who faces the
// surface, azimuth rises to the right of its normal, and elevation upwards.
type Place struct {
	AzimuthDeg, ElevationDeg float64
	DistanceM                float64 // metres; 0 is the far field
}

// ParsePlace reads "azimuth", "azimuth,elevation" or "azimuth,elevation,distance".
func ParsePlace(text string) (Place, error) {
	v, _, err := parseTriple(text)
	if err != nil {
		return Place{}, fmt.Errorf("%w; write AZIMUTH[,ELEVATION[,METRES]], such as 30,0,2.5", err)
	}
	p := Place{v[0], v[1], v[2]}
	return p, p.Check()
}

// ParsePoint reads "x,y,z": metres to the right, upwards, and in front of the surface.
func ParsePoint(text string) (Place, error) {
	v, n, err := parseTriple(text)
	if err != nil || n != 3 || v[2] <= 0 {
		return Place{}, fmt.Errorf("%.40q is not a point X,Y,Z in metres, with Z above 0 (in front of the surface)", text)
	}
	level := math.Hypot(v[0], v[2])
	p := Place{math.Atan2(v[0], v[2]) / Radians(1), math.Atan2(v[1], level) / Radians(1), math.Hypot(level, v[1])}
	return p, p.Check()
}

func parseTriple(text string) (v [3]float64, n int, err error) {
	fields := strings.Split(text, ",")
	if len(fields) > len(v) {
		return v, 0, fmt.Errorf("%.40q has more than three numbers", text)
	}
	for i, field := range fields {
		if v[i], err = parseNumber(strings.TrimSpace(field)); err != nil {
			return v, 0, err
		}
	}
	return v, len(fields), nil
}

// Check reports a place that is not in front of the surface.
func (p Place) Check() error {
	if !(max(math.Abs(p.AzimuthDeg), math.Abs(p.ElevationDeg)) < 90) {
		return fmt.Errorf("azimuth %g and elevation %g degrees are not in front of the surface: each must lie between -90 and 90", p.AzimuthDeg, p.ElevationDeg)
	}
	if p.DistanceM != 0 && !(p.DistanceM >= 1e-3 && p.DistanceM <= 1e6) {
		return fmt.Errorf("a distance is 0.001 to 1e6 metres, or 0 for the far field, not %g", p.DistanceM)
	}
	return nil
}

func (p Place) String() string {
	distance := "far field"
	if p.DistanceM != 0 {
		distance = fmt.Sprintf("%.4g m", p.DistanceM)
	}
	return fmt.Sprintf("azimuth %.4g deg, elevation %.4g deg, %s", p.AzimuthDeg, p.ElevationDeg, distance)
}

// Scene is a surface in free space, lit by one antenna.
type Scene struct {
	Layout      Layout
	Cell        Cell
	FrequencyHz float64
	Transmitter Place
}

// Paths returns the gain from the source to a target by way of each element, for a reflection of 1
// and isotropic antennas. Waves are spherical, and an element takes and sends power by its
// projected area. A place in the far field has a plane wave, with the loss of one metre.
func (s Scene) Paths(target Place) []complex128 {
	wavenumber := 2 * math.Pi * s.FrequencyHz / SpeedOfLight
	aperture := s.Layout.PitchAcross * s.Layout.PitchDown / (4 * math.Pi)
	in, out := s.Transmitter.leg(), target.leg()
	paths := make([]complex128, s.Layout.Elements())
	for element := range paths {
		x, y := s.Layout.Position(element)
		inGain, inLength := in(x, y)
		outGain, outLength := out(x, y)
		paths[element] = cmplx.Rect(aperture*inGain*outGain, -wavenumber*(inLength+outLength))
	}
	return paths
}

// leg returns the amplitude and length of the path between a place and a point of the surface.
func (p Place) leg() func(x, y float64) (gain, length float64) {
	azimuth, elevation := Radians(p.AzimuthDeg), Radians(p.ElevationDeg)
	right, up := math.Sin(azimuth)*math.Cos(elevation), math.Sin(elevation)
	front := max(0, math.Cos(azimuth)*math.Cos(elevation))
	if p.DistanceM == 0 {
		return func(x, y float64) (float64, float64) { return math.Sqrt(front), -x*right - y*up }
	}
	return func(x, y float64) (float64, float64) {
		dx, dy, dz := p.DistanceM*right-x, p.DistanceM*up-y, p.DistanceM*front
		length := math.Sqrt(dx*dx + dy*dy + dz*dz)
		return math.Sqrt(dz/length) / length, length
	}
}

// Gain returns the gain from the source to a target by way of the surface in a pattern.
func (s Scene) Gain(p Pattern, target Place) complex128 { return s.Cell.Reflect(s.Paths(target), p) }

// Steer returns the pattern that sends the most power to a target.
func (s Scene) Steer(target Place) Pattern { return s.Cell.Response(0, s.Paths(target)).Best() }
