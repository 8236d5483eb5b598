package main

import "fmt"

func init() {
	f := family("dots")
	for _, tile := range [][2]int{{4, 2}, {2, 2}, {2, 1}, {1, 2}, {1, 1}} {
		f.Kernel(fmt.Sprintf("dots%dx%d(dst, a, b Complex, n, terms, pitch int)", tile[0], tile[1]),
			fmt.Sprintf("adds to dst[i*pitch+j] the first terms of the product of vector i < %d of a and vector j < %d of b.", tile[0], tile[1]),
			func(k *Kernel) {
				// Without 32 registers, a tall tile is done in parts.
				height := tile[0]
				if k.Level != AVX512 {
					height = min(height, 2)
				}
				dst, a := k.Shared("dst"), k.Shared("a")
				for range tile[0] / height {
					dotsTile(k, dst, vectors(a, height), vectors(k.Shared("b"), tile[1]))
				}
			})
	}
}

// vectors gives cursors at consecutive vectors of n rows, and leaves table after them.
func vectors(table Cursor, count int) (cursors []Cursor) {
	for range count {
		cursors = append(cursors, table.Clone())
		table.Skip("n")
	}
	return cursors
}

func dotsTile(k *Kernel, dst Cursor, as, bs []Cursor) {
	sums := make([][]C, len(as))
	rows := dst.Clone()
	for i := range as {
		from := rows.Clone()
		for range bs {
			sums[i] = append(sums[i], k.ComplexVar(from.Complex()))
			from.Next()
		}
		rows.Skip("pitch")
	}
	k.Repeat("terms", func() {
		var ys []C
		for _, b := range bs {
			ys = append(ys, b.Complex())
			b.Next()
		}
		for i, a := range as {
			x := a.Complex()
			a.Next()
			for j, y := range ys {
				k.Set(sums[i][j], k.CMulAdd(x, y, sums[i][j]))
			}
		}
	})
	for _, row := range sums {
		to := dst.Clone()
		for _, sum := range row {
			to.Store(sum)
			to.Next()
		}
		dst.Skip("pitch")
	}
}
