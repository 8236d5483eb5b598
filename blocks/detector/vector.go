package detector

import "github.com/risflow/risflow/blocks/vec"

// vector is a batch of vectors over the branches, such as one for each candidate or each use.
// A batch of one stands for any number of equal vectors.
type vector struct {
	entries       vec.Complex // [branch][batch]
	length, batch int
}

// vectorAt returns the k-th vector of a plane whose rows are [k][branch][batch].
func vectorAt(plane vec.Complex, k, length, batch int) vector {
	return vector{plane.Slice(k*length*batch, length*batch), length, batch}
}

func (v vector) entry(branch int) vec.Complex { return v.entries.Slice(branch*v.batch, v.batch) }

// one returns the i-th vector of the batch.
func (v vector) one(i int) vector { return vector{v.entries.Every(i, v.batch, v.length), v.length, 1} }

// filter sets dst = v^H x.
func (v vector) filter(dst vec.Complex, x vector) {
	vec.MulConj(dst, x.entry(0), v.entry(0))
	for branch := 1; branch < v.length; branch++ {
		vec.MulConjAdd(dst, x.entry(branch), v.entry(branch), dst)
	}
}

// subtract takes k u from v.
func (v vector) subtract(u vector, k vec.Complex) {
	for branch := range v.length {
		vec.MulSub(v.entry(branch), u.entry(branch), k, v.entry(branch))
	}
}

// energy sets dst = |v|^2, kept above 0 so that a singular channel gives wrong decisions and not NaN.
func (v vector) energy(dst vec.Real) {
	dst.Fill(1e-30)
	for branch := range v.length {
		vec.Abs2Add(dst, v.entry(branch), dst)
	}
}
