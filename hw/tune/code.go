package tune

import "math/bits"

// codeLength is the order of the smallest Sylvester matrix with a column for each flip, beside its
// constant one.
func codeLength(flips int) int { return 1 << bits.Len(uint(flips)) }

// measureFlips measures a quantity that is linear in some flips, by the rows of a Sylvester
// (Hadamard) matrix. It returns the value with no flip made, and what each flip adds.
func measureFlips(flips int, measure func(flipped []bool) (complex128, error)) (base complex128, steps []complex128, err error) {
	rows := codeLength(flips)
	steps = make([]complex128, flips)
	flipped := make([]bool, flips)
	for row := range rows {
		for i := range flipped {
			flipped[i] = bits.OnesCount(uint(row&(i+1)))%2 == 1
		}
		value, err := measure(flipped)
		if err != nil {
			return 0, nil, err
		}
		share := value / complex(float64(rows), 0)
		base += share
		for i := range steps {
			if flipped[i] {
				steps[i] += 2 * share
			} else {
				steps[i] -= 2 * share
			}
		}
	}
	for _, step := range steps { // each flip was made in half of the rows
		base -= step / 2
	}
	return base, steps, nil
}
