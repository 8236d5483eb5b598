package hw

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"
)

// Reflect returns the sum of the paths, each times what its element reflects in a pattern.
func (c Cell) Reflect(paths []complex128, p Pattern) complex128 {
	var sum complex128
	for element, path := range paths {
		sum += path * c.states[p[element]]
	}
	return sum
}

// Response is a link's gain as a function of the pattern: a fixed part, plus a term for each
// element that depends on that element's state alone.
type Response struct {
	Fixed complex128
	Terms [][]complex128 // by element, then by state
}

// Response returns the response of a link with a direct path and a path by way of each element.
func (c Cell) Response(direct complex128, paths []complex128) Response {
	r := Response{direct, make([][]complex128, len(paths))}
	for element, path := range paths {
		r.Terms[element] = c.States()
		for state := range c.states {
			r.Terms[element][state] *= path
		}
	}
	return r
}

// Gain returns the gain of a pattern.
func (r Response) Gain(p Pattern) complex128 {
	sum := r.Fixed
	for element, terms := range r.Terms {
		sum += terms[p[element]]
	}
	return sum
}

// Best returns the pattern whose gain has the largest magnitude, exactly.
//
// That gain is a corner of the convex hull of all gains. The hull's edges are those of the
// elements' own hulls, sorted by direction, so one walk round it meets every candidate.
func (r Response) Best() Pattern {
	type edge struct {
		direction float64
		element   int
		to        uint8
	}
	var edges []edge
	start := make(Pattern, len(r.Terms))
	for element, terms := range r.Terms {
		corners := hull(terms)
		start[element] = corners[0]
		direction := math.Inf(-1)
		for i, from := range corners {
			to := corners[(i+1)%len(corners)]
			// From the leftmost corner, directions rise from just above -pi/2 to 3 pi/2.
			d := cmplx.Phase(terms[to] - terms[from])
			if d < 0 && real(terms[to]) <= real(terms[from]) || d == -math.Pi {
				d += 2 * math.Pi
			}
			direction = max(direction, d) // rounding must not reorder an element's own edges
			edges = append(edges, edge{direction, element, to})
		}
	}
	slices.SortStableFunc(edges, func(a, b edge) int { return cmp.Compare(a.direction, b.direction) })

	p, gain := slices.Clone(start), r.Gain(start)
	most, steps := cmplx.Abs(gain), 0
	for i, e := range edges {
		gain += r.Terms[e.element][e.to] - r.Terms[e.element][p[e.element]]
		p[e.element] = e.to
		if size := cmplx.Abs(gain); size > most {
			most, steps = size, i+1
		}
	}
	for _, e := range edges[:steps] {
		start[e.element] = e.to
	}
	return start
}

// hull returns the states at the corners of the convex hull, anticlockwise from the leftmost
// (Andrew's monotone chain).
func hull(points []complex128) []uint8 {
	order := make([]uint8, len(points))
	for i := range order {
		order[i] = uint8(i)
	}
	slices.SortFunc(order, func(a, b uint8) int {
		return cmp.Or(cmp.Compare(real(points[a]), real(points[b])), cmp.Compare(imag(points[a]), imag(points[b])))
	})
	var corners []uint8
	for range 2 { // the lower side, then the upper
		var side []uint8
		for _, next := range order {
			for n := len(side); n >= 2; n-- {
				if turn := cmplx.Conj(points[side[n-1]]-points[side[n-2]]) * (points[next] - points[side[n-1]]); imag(turn) > 0 {
					break
				}
				side = side[:n-1]
			}
			side = append(side, next)
		}
		corners = append(corners, side[:max(1, len(side)-1)]...)
		slices.Reverse(order)
	}
	return corners
}
