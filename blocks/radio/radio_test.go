package radio

import (
	"context"
	"errors"
	"math"
	"math/cmplx"
	"net"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	_ "github.com/risflow/risflow/blocks/burst"
	_ "github.com/risflow/risflow/blocks/impair"
	_ "github.com/risflow/risflow/blocks/mapper"
	"github.com/risflow/risflow/blocks/signal"
	_ "github.com/risflow/risflow/blocks/source"
	"github.com/risflow/risflow/graph"
	"github.com/risflow/risflow/hw/meter"
)

// air scales the waveform by what a function gives for each frame.
type air struct {
	In   graph.In[signal.Waveform]
	Out  graph.Out[signal.Waveform]
	gain func() (complex64, error)
}

func (b *air) Work(*graph.Frame) error {
	in, out := b.In.Get(), b.Out.Get()
	gain, err := b.gain()
	out.Follow(in)
	for i := range in.Len() {
		out.Set(i, gain*in.At(i))
	}
	return err
}

// send runs a transmitter, one burst in each frame.
func send(ctx context.Context, file string, bursts int64, gain func() (complex64, error)) error {
	var g graph.Graph
	g.Add("bits", "source.bits", graph.Params{"uses": 64})
	g.Add("mapper", "mapper.index", nil)
	g.Add("frame", "burst.frame", nil)
	g.Add("shape", "pulse.shape", nil)
	g.AddValue("air", air{gain: gain})
	g.Add("noise", "impair.noise", graph.Params{"snr_db": 60})
	g.Add("sink", "radio.sink", graph.Params{"file": file, "timeout_s": 60})
	g.Connect("bits -> mapper -> frame -> shape -> air -> noise -> sink")
	plans, err := graph.Compile(&g)
	if err != nil {
		return err
	}
	runner, err := plans[0].Start(ctx, 1)
	if err != nil {
		return err
	}
	for burst := int64(0); burst < bursts && err == nil; burst++ {
		err = runner.Run(ctx, burst, burst+1, []*graph.Counts{{}})
	}
	return errors.Join(err, runner.Close())
}

func TestAnOlderRecordingOutlivesAFailure(t *testing.T) {
	for _, ending := range []string{"failure", "interrupt", "success"} {
		dir := t.TempDir()
		path := filepath.Join(dir, "a.sigmf-data")
		if err := os.WriteFile(path, []byte("old"), 0o666); err != nil {
			t.Fatal(err)
		}
		ctx, cancel := context.WithCancel(t.Context())
		frames := 0
		err := send(ctx, path, 5, func() (complex64, error) {
			if frames++; frames == 3 && ending == "failure" {
				return 0, errors.New("broken")
			} else if frames == 3 && ending == "interrupt" {
				cancel()
			}
			return 1, nil
		})
		cancel()
		data, _ := os.ReadFile(path)
		partial, _ := filepath.Glob(filepath.Join(dir, "a.partial1.sigmf-*"))
		if failed := ending != "success"; (err != nil) != failed || (string(data) == "old") != failed || (len(partial) == 2) != failed {
			t.Errorf("after %s: error %v, %d bytes, partial files %v", ending, err, len(data), partial)
		}
	}
}

func TestMeterReadsTheGainAfterTheCall(t *testing.T) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	address := listener.Addr().String()
	listener.Close()

	// The test is the radio's clock: a burst goes out only when the meter has taken in the one before.
	var gain atomic.Value
	gain.Store(complex64(1))
	tick, sent := make(chan struct{}), make(chan error, 1)
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	go func() {
		sent <- send(ctx, "tcp://"+address, math.MaxInt32, func() (complex64, error) {
			select {
			case <-tick:
			case <-ctx.Done():
			}
			return gain.Load().(complex64), nil
		})
	}()
	opened, err := meter.Open(t.Context(), "radio://"+address+"?uses=64&coherent=true", meter.Options{Timeout: time.Minute})
	if err != nil {
		t.Fatal(err)
	}
	defer opened.Close()
	m, bursts := opened.(*burstMeter), int64(0)
	caughtUp := func() bool {
		m.mu.Lock()
		defer m.mu.Unlock()
		return m.position == bursts*m.length
	}
	read := func(g complex64) meter.Reading {
		gain.Store(g)
		readings := make(chan meter.Reading, 1)
		go func() {
			reading, err := m.Read(t.Context())
			if err != nil {
				t.Error(err)
			}
			readings <- reading
		}()
		for len(readings) == 0 {
			tick <- struct{}{}
			for bursts++; !caughtUp(); {
				time.Sleep(time.Millisecond)
			}
		}
		return <-readings
	}
	for _, g := range []complex64{1, 0.1i, -3, 0.05 - 0.05i} {
		if got := read(g); !got.HasPhase || cmplx.Abs(got.Field/complex128(g)-1) > 0.01 {
			t.Errorf("a gain of %v reads as %+v", g, got)
		}
	}
	if got := read(0).DBm(); math.Abs(got+66) > 2 {
		t.Errorf("a null reads as %v dB, with the noise at -60", got)
	}
	stop()
	if err := <-sent; !errors.Is(err, context.Canceled) {
		t.Errorf("the transmitter ended with %v", err)
	}
	<-m.ended
	if _, err := m.Read(t.Context()); err == nil || !strings.Contains(err.Error(), "have ended") {
		t.Errorf("with the radio gone: %v", err)
	}
}

func TestMeterAddresses(t *testing.T) {
	for address, want := range map[string]string{
		"radio://host": "HOST:PORT", "radio://host:1?socket=pub-sub": `"sockets"`, "radio://host:1?uses=0": "out of range",
		"radio://host:1?coherent=maybe": "true or false",
	} {
		if err := meter.Check(address, meter.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", address, err, want)
		}
	}
}

func TestSpectrumOfATone(t *testing.T) {
	w := &signal.Waveform{Re: make([]float32, stretch), Im: make([]float32, stretch)}
	for i := range w.Len() {
		w.Set(i, complex64(cmplx.Rect(2, 2*math.Pi*-0.125*float64(i))))
	}
	series := (&spectrum{filling: w, loudest: &signal.Waveform{}}).Pictures()[0].Series[0]
	var power, centre float64
	for i, db := range series.Y {
		share := math.Pow(10, db/10) / spectrumBins
		power, centre = power+share, centre+share*series.X[i]
	}
	if math.Abs(power-4) > 0.01 || math.Abs(centre/power+0.125) > 1e-4 {
		t.Errorf("a power of %v at %v cycles a sample", power, centre/power)
	}
}
