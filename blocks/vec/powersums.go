package vec

import (
	"math"
	"unsafe"
)

// PowerSums gives, over the first n lanes of a plane of one row, the number of counts that are not zero and the sums
// of their first three powers, which are exact below 2^53. No count may exceed largest.
func PowerSums(counts Int, n int, largest uint32) (hits, sum, sum2, sum3 float64) {
	if counts.rows != 1 || n < 0 || (n > counts.lanes && counts.lanes > 0) {
		panic(mismatch("PowerSums", shape{"counts", counts.rows, counts.lanes}, shape{"the part to sum", 1, n}))
	}
	n = min(n, counts.lanes)
	var totals [4]uint64
	done := 0

	// A lane's sums have 32 bits, which limits the vectors in a pass. A short pass is not worth its final sum.
	const shortestPass = 4
	bound := float64(max(largest, 1))
	pass := int(min(math.MaxUint32/(bound*bound*bound), math.MaxInt32))
	for pass >= shortestPass && n-done >= shortestPass*laneMultiple {
		vectors := min(pass, (n-done)/laneMultiple)
		var sums [4][laneMultiple]uint32
		sumPowers(Int{plane{unsafe.Pointer(&sums), 4, laneMultiple, 4 * laneMultiple}}, counts.Fold().Slice(done/laneMultiple, vectors))
		for power := range sums {
			var total uint64
			for _, s := range &sums[power] {
				total += uint64(s)
			}
			totals[power] += total
		}
		done += vectors * laneMultiple
	}

	hits, sum, sum2, sum3 = float64(totals[0]), float64(totals[1]), float64(totals[2]), float64(totals[3])
	for _, count := range counts.Values(0)[done:n] {
		x := float64(count)
		hits, sum, sum2, sum3 = hits+float64(min(count, 1)), sum+x, sum2+x*x, sum3+x*x*x
	}
	return hits, sum, sum2, sum3
}
