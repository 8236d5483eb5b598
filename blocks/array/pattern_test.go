package array

import (
	"math"
	"math/cmplx"
	"testing"
)

// summed is the pattern of a line over its peak, element by element.
func summed(n int, step float64) float64 {
	var sum complex128
	for m := range n {
		sum += cmplx.Rect(1/float64(n), 2*math.Pi*float64(m)*step)
	}
	return real(sum * cmplx.Conj(sum))
}

func TestDirectivityMatchesAnIntegralOverTheSphere(t *testing.T) {
	const steps = 200
	for _, a := range []Planar{{1, 1, 0.5, 0.5}, {8, 8, 0.5, 0.5}, {3, 7, 0.3, 1.1}} {
		mean := 0.0
		for i := range steps * steps {
			azimuth, elevation := (float64(i%steps)+0.5)*math.Pi/2/steps, (float64(i/steps)+0.5)*math.Pi/2/steps
			sin := math.Sin(elevation)
			mean += summed(a.X, a.SpacingX*sin*math.Cos(azimuth)) * summed(a.Y, a.SpacingY*sin*math.Sin(azimuth)) * sin * math.Pi / 2 / steps / steps
		}
		if got := a.directivity(); math.Abs(got*mean-1) > 1e-3 {
			t.Errorf("%v: directivity %v, want %v", a, got, 1/mean)
		}
	}
}

func TestBeamwidthAndSideLobeMatchAScan(t *testing.T) {
	const stepDeg = 0.01
	for _, n := range []int{1, 2, 3, 8, 20} {
		for _, spacing := range []float64{0.04, 0.14, 0.3, 0.5, 0.7, 0.97, 1.6} {
			width, lobe, last, pastNull := 0.0, 0.0, 1.0, false
			for i := 1; i <= 90/stepDeg; i++ {
				power := summed(n, spacing*math.Sin(float64(i)*stepDeg*math.Pi/180))
				if width == 0 && power < 0.5 {
					width = 2 * float64(i) * stepDeg
				}
				if pastNull = pastNull || power > last; pastNull {
					lobe = max(lobe, power)
				}
				last = power
			}
			l := line{float64(n), spacing}
			if got, ok := l.beamwidthDeg(); ok != (width > 0) || ok && math.Abs(got-width) > 2*stepDeg {
				t.Errorf("%v: beamwidth %v (%v), want %v", l, got, ok, width)
			}
			if got, ok := l.sideLobeDB(); ok != pastNull || ok && math.Abs(got+10*math.Log10(lobe)) > 0.01 {
				t.Errorf("%v: side lobe %v (%v), want %v", l, got, ok, -10*math.Log10(lobe))
			}
		}
	}
}
