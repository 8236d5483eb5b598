package main

import "math"

// Sizes that the formulas need and the tables do not sweep.
const (
	bpskPoints, qpskPoints = 2, 4
	kmeansPasses           = 10
	benchmarkSubsets       = 20
)

var costTables = []costTable{
	{
		title: "RIS-assisted VBLAST: finding the index",
		text: `Khaleel and Basar count complex multiplications (Table I). One candidate costs Nr N + Nr N Nt to build, 2 Nr² Nt + Nr³ to invert,
Nt Nr to order, Nr to null and 2^M to slice, where 2^M stands for the size of the constellation, here 2. Call the sum c. Algorithm 1 costs
Nt Nr c (eq. 16) and Algorithm 2 costs Nr + Nt c (eq. 17); eqs. 19 and 20 are the same at Nt = Nr.

risflow builds and inverts every candidate once for a channel, whatever the detector, so that all words and SNRs share that work.
Its greedy detector therefore gives Algorithm 2's decisions without its saving.`,
		params: []string{"tx = rx", "elements"},
		sizes:  [][]int{{2, 64}, {2, 256}, {2, 1024}, {4, 256}, {8, 256}},
		columns: []costColumn{
			counted("eq. 16", func(s []float64) float64 { return s[0] * s[0] * candidateCost(s[0], s[1]) }),
			counted("eq. 17", func(s []float64) float64 { return s[0] + s[0]*candidateCost(s[0], s[1]) }),
			timed("build: `channel`, `response`", "vblast", "channel response"),
			timed("invert and order: `nulling`", "vblast", "nulling"),
			timed("exhaustive `detector`", "vblast", "detector"),
			timed("greedy `detector`", "vblast detector=greedy", "detector"),
		},
	},
	{
		title: "VBLAST: nulling and cancelling",
		text: `Algorithm 3 is all that the classical receiver does. Eq. 21 is eq. 18 at Nt = Nr, but counts Nt cancellations where eq. 18 counts
Nt - 1. Both invert anew after each cancellation; risflow factors once and then projects.`,
		params: []string{"tx = rx"},
		sizes:  [][]int{{2}, {4}, {8}, {16}},
		columns: []costColumn{
			counted("eq. 18", func(s []float64) float64 { return cancellingCost(s[0], s[0]-1) }),
			counted("eq. 21", func(s []float64) float64 { return cancellingCost(s[0], s[0]) }),
			timed("`nulling`, `detector`", "vblast-classical", "nulling detector"),
		},
	},
	{
		title: "K-means constellation",
		text: `Liu et al. give orders of growth, for R = 2^N candidates and L points: R log R + R E L + R L - R + L² (eq. 15). The column takes
logarithms to base 2 and assumes E = 10 passes. risflow runs a frame of trials until the slowest has converged.`,
		params: []string{"elements", "points"},
		sizes:  constellationSizes,
		columns: []costColumn{
			counted("eq. 15", func(s []float64) float64 {
				r, l := math.Exp2(s[0]), s[1]
				return r*s[0] + r*kmeansPasses*l + r*l - r + l*l
			}),
			timed("list and sort: `candidates`", "kmeans", "candidates"),
			timed("cluster and choose: `design`", "kmeans", "design"),
			timed("label and beamform: `codebook`", "kmeans", "codebook"),
		},
	},
	{
		title: "K-means benchmarks",
		text: `The lines after eq. 15 give R log R + E L² + L² for A (here E = 20 subsets), R + L log L for B, and L for C. In risflow, B looks at
single elements and never at all R patterns, and C draws from the full list, whose time is in the table above.`,
		params: []string{"elements", "points"},
		sizes:  constellationSizes,
		columns: []costColumn{
			counted("A, count", func(s []float64) float64 { return math.Exp2(s[0])*s[0] + (benchmarkSubsets+1)*s[1]*s[1] }),
			timed("A: `candidates`, `design`", "kmeans design=sum-distance", "candidates design"),
			counted("B, count", func(s []float64) float64 { return math.Exp2(s[0]) + s[1]*math.Log2(s[1]) }),
			timed("B: `candidates`", "kmeans design=on-off", "candidates"),
			counted("C, count", func(s []float64) float64 { return s[1] }),
			timed("C: `design`", "kmeans design=random", "design"),
		},
	},
	{
		title: "Cluster index modulation",
		text: `Raeisi et al. end their section IV with M B (N² Nt + N Nt Nr + Nt Nr + Nr) for the detector, which multiplies out the channel's
matrices for each of the M B words; here M = 4. With ideal hardware risflow keeps the channel as a list of paths and has the arrays'
responses in closed form, so its time grows only slowly with the arrays. The paper's count leaves out the choice of beams.`,
		params: []string{"beams", "tx_side = rx_side", "ris_side"},
		sizes:  [][]int{{2, 4, 10}, {2, 8, 10}, {2, 8, 20}, {2, 16, 20}, {4, 8, 10}, {8, 8, 10}},
		columns: []costColumn{
			counted("paper's count", func(s []float64) float64 {
				antennas, n := s[1]*s[1], s[2]*s[2]
				return qpskPoints * s[0] * (n*n*antennas + n*antennas*antennas + antennas*antennas + antennas)
			}),
			timed("effective channel: `channel`, `response`, `combiner`, `whitener`, `gains`", "cim", "channel response combiner whitener gains"),
			timed("search: `branches`, `detector`", "cim", "branches detector"),
			timed("choice of beams: `codebook`", "cim", "codebook"),
		},
	},
}

var constellationSizes = [][]int{{4, 4}, {5, 4}, {7, 4}, {7, 8}, {10, 8}}

// candidateCost is the bracket of eqs. 16 and 17, for as many transmit as receive antennas.
func candidateCost(antennas, elements float64) float64 {
	return antennas*elements*(1+antennas) + nullingCost(antennas)
}

// nullingCost is that of one inverse, ordering, nulling and slicing.
func nullingCost(antennas float64) float64 {
	return 3*antennas*antennas*antennas + antennas*antennas + antennas + bpskPoints
}

func cancellingCost(antennas, cancellations float64) float64 {
	return nullingCost(antennas) + cancellations*(antennas+nullingCost(antennas))
}
