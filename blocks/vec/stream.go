package vec

import (
	"fmt"
	"math"
)

// A Stream gives random numbers that are a pure function of its key, the trial and the draw number, so they do not
// depend on how trials are cut into frames. Its methods fill row r with draw r, and lane l with trial firstTrial+l;
// firstTrial is a multiple of 16. Each method has draws of its own, independent of those of the others.
//
// AVX-512 and AVX2 give the same numbers, from seven rounds of AES on a counter. The portable level gives others.
type Stream struct {
	keys *roundKeys
	draw uint64
}

// roundKeys is laid out for the assembly.
type roundKeys struct {
	round [8][2]uint64
	// first is round[0] with the counter's bits flipped that mark a second word and an odd quad, which saves an
	// addition for each block.
	first [2][2][2]uint64
}

// The method is part of the draw number, above the row. The top bit is left for the second word of a normal.
const (
	bitsDraws uint64 = iota << 56
	uniformDraws
	normalDraws
	addNormalDraws
)

// The fractional parts of the golden ratio and of the square root of 3.
const golden, root3 = 0x9e3779b97f4a7c15, 0xbb67ae8584caa73b

// NewStream makes the stream of a key, which should already be a good hash. It allocates.
func NewStream(key [2]uint64) Stream {
	keys := new(roundKeys)
	for i := range uint64(4) {
		keys.first[i/2][i%2] = [2]uint64{key[0] ^ i%2, key[1] ^ i/2<<63}
	}
	for i := range keys.round { // the key schedule of ARS
		keys.round[i] = key
		key[0] += golden
		key[1] += root3
	}
	return Stream{keys: keys}
}

// Fork makes the nth stream that is independent of s. It allocates.
func (s Stream) Fork(n int) Stream {
	a, b := s.keys.round[0][0], s.keys.round[0][1]
	tweak := mix(uint64(n)*golden+root3, s.draw)
	a = mix(a+tweak, b)
	b = mix(b+tweak, a)
	return NewStream([2]uint64{mix(a, b), b})
}

// From gives the same stream with its draws starting that many rows later.
func (s Stream) From(row int) Stream {
	if row < 0 {
		panic(fmt.Sprintf("vec: a stream has no draw %d", row))
	}
	return Stream{s.keys, s.draw + uint64(row)}
}

// Bits sets dst to random words.
func (s Stream) Bits(dst Int, firstTrial int64) {
	drawBits(dst, s.keys, s.quad(firstTrial), bitsDraws+s.draw)
}

// Uniform sets dst to random multiples of 2^-24 in [0, 1).
func (s Stream) Uniform(dst Real, firstTrial int64) {
	drawUniform(dst, s.keys, s.quad(firstTrial), uniformDraws+s.draw)
}

// Normal sets dst to CN(0, variance): each part has half the variance.
func (s Stream) Normal(dst Complex, firstTrial int64, variance float32) {
	drawNormal(dst, s.keys, s.quad(firstTrial), normalDraws+s.draw, float32(math.Sqrt(float64(variance))))
}

// AddNormal sets dst to a + CN(0, variance).
func (s Stream) AddNormal(dst, a Complex, firstTrial int64, variance float32) {
	addNormal(dst, a, s.keys, s.quad(firstTrial), addNormalDraws+s.draw, float32(math.Sqrt(float64(variance))))
}

// quad numbers the groups of four trials, each of which shares a block of AES.
func (s Stream) quad(firstTrial int64) uint64 {
	if s.keys == nil {
		panic("vec: a Stream must come from NewStream")
	}
	if firstTrial < 0 || firstTrial%laneMultiple != 0 {
		panic(fmt.Sprintf("vec: first trial %d is not one of 0, 16, 32...", firstTrial))
	}
	return uint64(firstTrial) / 4
}
