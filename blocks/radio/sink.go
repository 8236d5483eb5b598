package radio

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/rs/zerolog"
	"golang.org/x/term"

	"github.com/risflow/risflow/blocks/internal/sigmf"
	"github.com/risflow/risflow/blocks/internal/zeromq"
	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/graph"
)

func init() {
	graph.Register("radio.sink", "Writes a waveform to a SigMF or raw file, standard output or ZeroMQ.",
		sink{transport: defaultTransport(true), SampleRateHz: 1e6})
}

// sink writes samples. A recording takes its name only when it is complete, so a run that fails
// or is interrupted leaves an older one as it was.
type sink struct {
	In   graph.In[signal.Waveform]
	File string `param:"file" role:"output" help:"a .sigmf-data or raw file, - for standard output, or tcp://HOST:PORT"`
	transport
	SampleRateHz float64 `param:"sample_rate_hz" min:"1" max:"1e12" help:"stated in the SigMF metadata; it changes no sample"`

	datatype  sigmf.Datatype
	output    io.Writer
	recording *sigmf.Writer
	peer      *zeromq.Conn
	data      []byte
	ctx       context.Context
	written   int64
	clipped   int
	aborted   bool // another block failed
	broken    bool
	samples   *graph.Tally
}

// Setup checks the destination.
func (b *sink) Setup(s *graph.Setup) (err error) {
	s.Serial()
	b.samples = s.Total("samples")
	if b.datatype, err = b.check(b.File); err != nil || b.File == standard || zeromq.IsAddress(b.File) {
		return err
	}
	if info, err := os.Stat(b.File); err == nil && info.IsDir() {
		return graph.BadParam("file", "%s is a folder", b.File)
	}
	if info, err := os.Stat(filepath.Dir(b.File)); err != nil || !info.IsDir() {
		return graph.BadParam("file", "there is no folder %s", filepath.Dir(b.File))
	}
	if filepath.Ext(b.File) == ".sigmf" {
		return graph.BadParam("file", ".sigmf names an archive: end the name in .sigmf-data")
	}
	return nil
}

// Start creates the file, or waits for the peer.
func (b *sink) Start(ctx context.Context) (err error) {
	b.ctx, b.data = ctx, make([]byte, b.In.Get().Capacity*b.datatype.Size())
	switch {
	case b.File == standard:
		if term.IsTerminal(int(os.Stdout.Fd())) {
			return errors.New("standard output is a terminal: send the samples to a pipe or a file")
		}
		b.output = os.Stdout
	case zeromq.IsAddress(b.File):
		b.peer, err = b.endpoint(b.File, b.datatype).Open(ctx, true)
		b.output = b.peer
	default:
		b.recording, err = sigmf.Create(b.File, b.datatype, b.SampleRateHz)
		b.output = b.recording
	}
	return err
}

// Work writes one piece.
func (b *sink) Work(f *graph.Frame) error {
	in := b.In.Get()
	data := b.data[:in.Len()*b.datatype.Size()]
	b.clipped += b.datatype.Encode(data, in.Re, in.Im)
	if _, err := b.output.Write(data); err != nil {
		b.broken = true
		return cmp.Or(f.Context().Err(), err)
	}
	if b.recording != nil {
		for _, m := range in.Marks {
			b.recording.Annotate(m.Number, b.written+m.Start-in.First, m.Count)
		}
	}
	b.written += int64(in.Len())
	b.samples.Add(float64(in.Len()))
	return nil
}

// Abort keeps an incomplete recording from replacing an older one.
func (b *sink) Abort() { b.aborted = true }

// Close completes the output.
func (b *sink) Close() (err error) {
	if b.clipped > 0 {
		zerolog.Ctx(b.ctx).Warn().Msgf("%d values of I or Q were beyond the full scale of %v, and were clipped", b.clipped, b.datatype)
	}
	switch {
	case b.peer != nil:
		if !b.broken && b.ctx.Err() == nil {
			err = b.peer.Flush()
		}
		return errors.Join(err, b.peer.Close())
	case b.recording != nil:
		return b.closeRecording()
	}
	return nil
}

func (b *sink) closeRecording() error {
	if b.broken || b.written == 0 {
		return b.recording.Discard()
	}
	provisional, err := b.recording.Finish()
	if err != nil {
		return errors.Join(fmt.Errorf("cannot complete %s: %w", b.File, err), b.recording.Discard())
	}
	log := zerolog.Ctx(b.ctx)
	if b.recording.Replaces() {
		if b.aborted || b.ctx.Err() != nil {
			log.Warn().Msgf("the run did not finish, so %s stays as it was; the new samples are in %s", b.File, provisional)
			return nil
		}
		log.Warn().Msgf("replacing %s", b.File)
	}
	return b.recording.Commit()
}
