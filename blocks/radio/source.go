package radio

import (
	"context"
	"errors"
	"io"
	"math"
	"os"

	"github.com/rs/zerolog"

	"github.com/risflow/risflow/blocks/internal/sigmf"
	"github.com/risflow/risflow/blocks/internal/zeromq"
	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/graph"
)

func init() {
	graph.Register("radio.source", "Reads a waveform to its end, from a SigMF or raw file, standard input or ZeroMQ.",
		source{transport: defaultTransport(false), Piece: 1 << 15})
}

// largest is the greatest value of I or Q that is taken for a sample. Powers of larger ones would overflow.
const largest = 1e15

// source reads samples as they come. It replaces those that are not numbers by zeros, with a warning.
type source struct {
	Out  graph.Out[signal.Waveform]
	File string `param:"file" role:"input" help:"a .sigmf-data or raw file, - for standard input, or tcp://HOST:PORT"`
	transport
	Piece int `param:"piece_samples" min:"1" max:"1048576" help:"most samples in a frame; no result depends on it"`

	recording sigmf.Recording
	input     io.ReadCloser
	data      []byte // read but not decoded: less than a sample between frames
	position  int64
	invalid   int64
	log       *zerolog.Logger
}

// Setup checks the recording.
func (b *source) Setup(s *graph.Setup) error {
	s.Serial()
	datatype, err := b.check(b.File)
	if err != nil {
		return err
	}
	b.recording.Datatype = datatype
	if b.File != standard && !zeromq.IsAddress(b.File) {
		b.recording, err = graph.Shared(s, b.File+"\x00"+b.Datatype, func() (sigmf.Recording, error) { return sigmf.Find(b.File, datatype) })
		if err != nil {
			return graph.BadParam("file", "%w", err)
		}
		if needs := b.recording.Needs; len(needs) > 0 {
			s.Note("the recording needs the SigMF extensions %.40q, which are not applied: its samples are read as they are", needs[:min(len(needs), 8)])
		}
	}
	b.Out.Set(signal.NewWaveform(s, b.Piece))
	return nil
}

// Start opens the file, or waits for the peer.
func (b *source) Start(ctx context.Context) (err error) {
	b.log, b.data = zerolog.Ctx(ctx), make([]byte, 0, b.Piece*b.recording.Datatype.Size())
	if zeromq.IsAddress(b.File) {
		b.input, err = b.endpoint(b.File, b.recording.Datatype).Open(ctx, false)
	} else if b.File == standard {
		b.input = interruptible(ctx, func() (io.ReadCloser, error) { return io.NopCloser(os.Stdin), nil })
	} else if info, statErr := os.Stat(b.recording.Path); statErr == nil && !info.Mode().IsRegular() {
		b.input = interruptible(ctx, b.recording.Open)
	} else {
		b.input, err = b.recording.Open()
	}
	return err
}

// interruptible reads a pipe or a terminal, which may block for ever, such that ctx ends the wait.
func interruptible(ctx context.Context, open func() (io.ReadCloser, error)) io.ReadCloser {
	reader, writer := io.Pipe()
	unwatch := context.AfterFunc(ctx, func() { writer.CloseWithError(ctx.Err()) })
	go func() {
		defer unwatch()
		input, err := open()
		if err == nil {
			_, err = io.Copy(writer, input)
			input.Close()
		}
		writer.CloseWithError(err)
	}()
	return reader
}

// Work reads one piece.
func (b *source) Work(f *graph.Frame) error {
	out, size := b.Out.Get(), b.recording.Datatype.Size()
	n, err := io.ReadAtLeast(b.input, b.data[len(b.data):cap(b.data)], size-len(b.data))
	b.data = b.data[:len(b.data)+n]
	out.Begin(b.position, len(b.data)/size)
	b.recording.Datatype.Decode(out.Re, out.Im, b.data)
	b.data = b.data[:copy(b.data, b.data[out.Len()*size:])]
	b.position += int64(out.Len())
	b.mend(out)
	switch {
	case err == nil:
		return nil
	case f.Context().Err() != nil:
		return f.Context().Err()
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
	case errors.Is(err, zeromq.ErrLost):
		b.log.Warn().Msgf("%v: the run ends here", err)
	default:
		return err
	}
	if len(b.data) > 0 {
		b.log.Warn().Msgf("the input ends in the middle of a sample, after %d of its %d bytes", len(b.data), size)
	}
	f.End()
	return nil
}

func (b *source) mend(w *signal.Waveform) {
	// With the sign shifted out, the bits of floats are ordered as their magnitudes, and NaN comes last.
	limit, im := math.Float32bits(largest)<<1, w.Im[:len(w.Re)]
	for i, re := range w.Re {
		if math.Float32bits(re)<<1 > limit || math.Float32bits(im[i])<<1 > limit {
			w.Set(i, 0)
			b.invalid++
		}
	}
}

// Close closes the input.
func (b *source) Close() error {
	if b.invalid > 0 {
		b.log.Warn().Msgf("%d of %d samples were NaN or beyond %g, and were read as zeros; is their type %v?",
			b.invalid, b.position, largest, b.recording.Datatype)
	}
	return b.input.Close()
}
