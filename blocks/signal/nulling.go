package signal

import "github.com/risflow/risflow/blocks/vec"

// Nulling is the part of successive interference cancellation that needs only the channel:
// for each candidate, the order of the streams and how to null and cancel each in turn.
type Nulling struct {
	Gains *Gains // from which it was made

	Filters vec.Complex // [stage][branch][candidate] the stream's estimate is the sum of conj(filter) times signal
	Columns vec.Complex // [stage][branch][candidate] the stream's gains
	Streams vec.Int     // [stage][candidate] which stream it is
}
