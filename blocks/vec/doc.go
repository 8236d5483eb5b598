// Package vec holds the planes of numbers that blocks exchange, the vector kernels that work on them, and random
// streams.
//
// A plane is rows by lanes, and one lane is one trial, so code written for one trial runs on a whole frame. [Real],
// [Complex] and [Int] are views: small values that share memory and never allocate.
//
// A kernel takes its output first, and works on as many rows as that has. An input of one row is repeated; any other
// mismatch panics. The output may be the very same view as an input, but must not overlap one in any other way, nor
// overlap a table, which is an input of which one output row reads several rows. A mask is an Int that is all ones or
// zero. With no lanes, shapes are checked and nothing else is done.
//
// Each kernel exists for AVX-512, for AVX2 and in portable Go; see [Level]. The levels may differ in rounding.
package vec

//go:generate go run -C gen .
