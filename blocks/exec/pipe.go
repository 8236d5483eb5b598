package exec

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/risflow/risflow/blocks/internal/arrayfile"
	"github.com/risflow/risflow/blocks/internal/fields"
	"github.com/risflow/risflow/blocks/signal"
)

// The pipe format, which docs/exec.md describes.
const (
	greetingPrefix = "risflow-exec "
	version        = "1"
	replyMark      = "RISF"
	maxDimensions  = 32
)

// header is the line of JSON that tells a child what a frame holds.
type header struct {
	Block  string         `json:"block"`
	Key    string         `json:"key"`
	Link   link           `json:"link"`
	Inputs []fields.Field `json:"inputs"`
	Output fields.Field   `json:"output"`
}

type link struct {
	GainDB    float64      `json:"gain_db"`
	Noise     float32      `json:"noise"`
	Streams   int          `json:"streams"`
	Bits      int          `json:"bits"`
	IndexBits int          `json:"index_bits"`
	Points    [][2]float32 `json:"points"`
	Labels    []uint32     `json:"labels"`
	Keyed     bool         `json:"keyed"`
}

func linkOf(x *signal.Samples) link {
	l := link{GainDB: x.GainDB, Noise: x.Noise, Streams: x.Streams, Bits: x.Bits(), IndexBits: x.IndexBits(), Labels: []uint32{}}
	for _, point := range x.Modulation.Points() {
		l.Points = append(l.Points, [2]float32{real(point), imag(point)})
	}
	return l
}

// readGreeting passes on what a program prints while it starts, up to the line with which it takes the pipe.
func readGreeting(r *bufio.Reader, printed io.Writer) error {
	for {
		line, err := r.ReadSlice('\n')
		before, spoken, found := bytes.Cut(line, []byte(greetingPrefix))
		_, _ = printed.Write(before)
		switch spoken = bytes.TrimSpace(spoken); {
		case err != nil && !errors.Is(err, bufio.ErrBufferFull):
			return err
		case found && string(spoken) != version:
			return fmt.Errorf("speaks version %.20q of the pipe format, but this risflow speaks %s", spoken, version)
		case found:
			return nil
		}
	}
}

// readReply checks the head of a reply against the shape that is due, and reads its values into data.
func readReply(r io.Reader, name string, want []int, data []byte) error {
	var head [8]byte
	if _, err := io.ReadFull(r, head[:]); err != nil {
		return err
	}
	dimensions := binary.LittleEndian.Uint32(head[len(replyMark):])
	if !bytes.HasPrefix(head[:], []byte(replyMark)) || dimensions > maxDimensions {
		return fmt.Errorf("wrote %q where a reply should start: only replies may go to standard output", head)
	}
	shape := make([]int, dimensions)
	for i := range shape {
		if _, err := io.ReadFull(r, head[:]); err != nil {
			return err
		}
		shape[i] = int(binary.LittleEndian.Uint64(head[:]))
	}
	if !slices.Equal(shape, want) {
		return fmt.Errorf("returned the wrong shape for %s: expected %s, got %s", name, arrayfile.Describe(want), arrayfile.Describe(shape))
	}
	_, err := io.ReadFull(r, data)
	return err
}
