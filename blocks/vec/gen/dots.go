package main

import "fmt"

func init() {
	f := family("dots")
	for _, tile := range [][2]int{{4, 2}, {2, 2}, {2, 1}, {1, 2}} {
		f.Kernel(fmt.Sprintf("dots%dx%d(dst, a, b Complex, n, pitch int)", tile[0], tile[1]),
			fmt.Sprintf("sets dst[i*pitch+j] to the product of vector i < %d of a and vector j < %d of b.", tile[0], tile[1]),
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
	for i := range as {
		for range bs {
			sums[i] = append(sums[i], k.ComplexVar(k.CConst(0)))
		}
	}
	k.Repeat("n", func() {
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
