package gain

import (
	"math"
	"slices"
)

type point struct {
	x   float64
	ber Interval
}

// find takes points by rising x. A curve that rises, as against a drift, is searched from its other end.
func (c *Crossing) find(points []point, ber float64) {
	c.X = unknown
	if len(points) < 2 {
		c.Outcome = TooFew
		return
	}
	if points[0].ber.Value >= points[len(points)-1].ber.Value {
		c.findFalling(points, ber)
		return
	}
	slices.Reverse(points)
	for i := range points {
		points[i].x = -points[i].x
	}
	c.findFalling(points, ber)
	c.X, c.NearestX = Interval{-c.X.Value, -c.X.High, -c.X.Low}, 0-c.NearestX
}

// findFalling finds the first fall through the BER. Its interval is where the edges of the band fall through it.
func (c *Crossing) findFalling(points []point, ber float64) {
	value, low, high := edge{}, edge{}, edge{}
	for _, p := range points {
		value, low, high = value.with(p.x, p.ber.Value), low.with(p.x, p.ber.Low), high.with(p.x, p.ber.High)
	}
	first := 0
	for first < len(points)-1 && !value.falls(first, ber) {
		first++
	}
	if first == len(points)-1 {
		c.miss(points, ber)
		return
	}
	for i := first; i >= 0; i-- {
		if low.falls(i, ber) {
			c.X.Low = low.at(i, ber)
			break
		}
	}
	for i := first; i < len(points)-1; i++ {
		if high.falls(i, ber) {
			if c.X.High = high.at(i, ber); high.y[i+1] == 0 {
				c.X.High = high.x[i+1]
			}
			break
		}
	}
	if value.y[first+1] == 0 {
		c.Outcome, c.NearestX, c.NearestBER = IntoLimit, value.x[first], value.y[first]
		return
	}
	c.Outcome, c.X.Value = Crosses, value.at(first, ber)
}

func (c *Crossing) miss(points []point, ber float64) {
	nearest := points[0]
	for _, p := range points {
		if math.Abs(p.ber.Value-ber) < math.Abs(nearest.ber.Value-ber) {
			nearest = p
		}
	}
	c.Outcome, c.NearestX, c.NearestBER = StaysAbove, nearest.x, nearest.ber.Value
	if points[0].ber.Value < ber {
		c.Outcome = StaysBelow
	}
}

// edge is a curve, or one edge of its band.
type edge struct{ x, y []float64 }

func (e edge) with(x, y float64) edge { return edge{append(e.x, x), append(e.y, max(y, 0))} }

// falls reports whether the edge meets the BER, going down, between point i and the next.
func (e edge) falls(i int, ber float64) bool { return e.y[i] >= ber && e.y[i+1] <= ber }

// at interpolates the logarithm of the BER. A fall to zero gives point i itself.
func (e edge) at(i int, ber float64) float64 {
	if e.y[i] == ber {
		return e.x[i]
	}
	return e.x[i] + (e.x[i+1]-e.x[i])*math.Log(e.y[i]/ber)/math.Log(e.y[i]/e.y[i+1])
}
