// Package signal defines what travels on the wires between blocks.
//
// A wire's sizes are fixed in Setup and its numbers change with each frame. The numbers are
// [vec] planes, with one trial in each lane. A comment such as [branch][use] gives the order of a
// plane's rows, the last index running fastest.
//
// Amplitudes stay near 1, where float32 is safe. A path gain travels beside them in decibels, and
// only the noise block needs it: signal, gains and noise variance are always in the same units.
package signal
