package vec

// Centroids sets row k of dst to the mean of the rows of points whose member is k. With no such row it stays.
func Centroids(dst, points Complex, member Int) {
	const few = 64
	if level != portable || dst.rows > few || member.rows != points.rows || member.lanes != dst.lanes || points.lanes != dst.lanes {
		k := 0
		for ; k+4 <= dst.rows; k += 4 {
			centroids4(dst.Slice(k, 4), points, member, uint32(k))
		}
		for ; k < dst.rows; k++ {
			centroids1(dst.Row(k), points, member, uint32(k))
		}
		return
	}
	// With no vectors to keep in step, each point can go straight to its cluster's sum.
	for lane := range dst.lanes {
		var sums [few]complex64
		var counts [few]float32
		for row := range points.rows {
			if k := member.At(row, lane); k < few {
				sums[k] += points.At(row, lane)
				counts[k]++
			}
		}
		for k, count := range counts[:dst.rows] {
			if count > 0 {
				dst.Set(k, lane, complex(real(sums[k])/count, imag(sums[k])/count))
			}
		}
	}
}
