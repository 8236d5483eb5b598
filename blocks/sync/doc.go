// Package sync is the burst receiver. Behind a matched filter, its blocks go in this order:
//
//	sync.detect -> sync.timing -> sync.carrier -> sync.gain
//
// Each burst is recovered by itself, from its own preamble, header and pilots and with no decisions
// on its payload, so the receiver works with any modulation and has no loop that could lose lock.
package sync
