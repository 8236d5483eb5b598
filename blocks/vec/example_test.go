package vec_test

import (
	"fmt"

	"github.com/risflow/risflow/blocks/vec"
)

// A surface that cophases its cascaded channel has a mean amplitude gain of pi/4 for each element.
func Example() {
	const elements, trials = 64, 4096
	space, stream := vec.Heap(trials), vec.NewStream([2]uint64{1, 2})
	hops := vec.NewComplex(space, 2*elements)
	cascade, pattern, gain := vec.NewComplex(space, elements), vec.NewComplex(space, elements), vec.NewComplex(space, 1)

	stream.Normal(hops, 0, 1)
	vec.Mul(cascade, hops.Slice(0, elements), hops.Slice(elements, elements))
	vec.Cophase(pattern, cascade)
	vec.Dot(gain, cascade, pattern)

	var sum float32
	for _, g := range gain.Re().Values(0) {
		sum += g
	}
	fmt.Printf("%.1f\n", sum/trials/elements)
	// Output: 0.8
}
