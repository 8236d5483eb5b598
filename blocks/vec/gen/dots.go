package main

import "fmt"

func init() {
	f := family("dots")
	for _, tile := range [][2]int{{4, 2}, {4, 1}, {2, 2}, {2, 1}, {1, 2}, {1, 1}} {
		f.Kernel(fmt.Sprintf("dots%dx%d(dst, a, b Complex, n, terms, pitch int)", tile[0], tile[1]),
			fmt.Sprintf("adds to dst[i*pitch+j] the first terms of the product of vector i < %d of a and vector j < %d of b.", tile[0], tile[1]),
			func(k *Kernel) {
				switch {
				case k.Level == Portable && tile == [2]int{1, 2}:
					k.ByHand()
					return
				case k.Level == AVX512 && tile == [2]int{4, 2}:
					threeProductTile(k, k.Shared("dst"), vectors(k.Shared("a"), tile[0]), vectors(k.Shared("b"), tile[1]))
					return
				}
				// Without 32 registers, a tall tile is done in parts.
				height := min(tile[0], map[Level]int{AVX512: 4, AVX2: 2, Portable: 1}[k.Level])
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
				if k.Level == Portable {
					k.Set(sums[i][j], k.CAdd(sums[i][j], k.CMul(x, y))) // one addition in the chain, not two
				} else {
					k.Set(sums[i][j], k.CMulAdd(x, y, sums[i][j]))
				}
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

// threeProductTile is dotsTile with three real products for each complex one, in place of four: the imaginary
// part is (re+im)(re+im) less the other two. A tile of 4 x 2 takes all 32 registers.
func threeProductTile(k *Kernel, dst Cursor, as, bs []Cursor) {
	type products struct{ re, im, both F }
	sums := make([][]products, len(as))
	for i := range as {
		for range bs {
			sums[i] = append(sums[i], products{k.Var(k.Const(0)), k.Var(k.Const(0)), k.Var(k.Const(0))})
		}
	}
	k.Repeat("terms", func() {
		var ys []products
		for _, b := range bs {
			y := b.Complex()
			ys = append(ys, products{y.Re, y.Im, k.Add(y.Re, y.Im)})
			b.Next()
		}
		for i, a := range as {
			x := a.Complex()
			a.Next()
			for j, sum := range sums[i] {
				k.Set(sum.re, k.FMA(x.Re, ys[j].re, sum.re))
				k.Set(sum.im, k.FMA(x.Im, ys[j].im, sum.im))
			}
			both := k.Add(x.Re, x.Im)
			for j, sum := range sums[i] {
				k.Set(sum.both, k.FMA(both, ys[j].both, sum.both))
			}
		}
	})
	for _, row := range sums {
		to := dst.Clone()
		for _, sum := range row {
			to.Store(k.CAdd(to.Complex(), C{k.Sub(sum.re, sum.im), k.Sub(sum.both, k.Add(sum.re, sum.im))}))
			to.Next()
		}
		dst.Skip("pitch")
	}
}
