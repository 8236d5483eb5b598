// Package combiner has the blocks that merge a receiver's antennas or slots into branches.
package combiner
