package radio

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"net/url"
	"slices"
	"strconv"
	"sync"
	"time"

	_ "github.com/risflow/risflow/blocks/pulse" // the meter's receiver
	"github.com/risflow/risflow/blocks/signal"
	_ "github.com/risflow/risflow/blocks/sync"
	"github.com/risflow/risflow/graph"
	"github.com/risflow/risflow/hw/meter"
)

func init() {
	meter.Register("radio", meter.Scheme{
		Check: func(address string, o meter.Options) error {
			_, err := new(burstMeter).plan(address, o)
			return err
		},
		Open: openMeter,
	})
}

// meterOptions says which block takes each option of a meter's address.
var meterOptions = map[string]string{
	"sockets": "radio", "bind": "radio", "datatype": "radio",
	"samples_per_symbol": "matched", "rolloff": "matched", "uses": "detect", "pilot_spacing": "detect",
}

// patience is how many bursts may pass unheard before a reading is taken to be below the noise.
const patience = 4

// burstMeter is the meter radio://HOST:PORT. It runs the burst receiver on samples from ZeroMQ all the
// time, so that none pile up, and a reading is the gain of the first burst that begins after it was asked for.
type burstMeter struct {
	coherent bool
	timeout  time.Duration
	stop     context.CancelFunc
	ended    chan struct{}
	err      error // why the receiver ended

	mu       sync.Mutex
	length   int64   // of a burst, in samples
	lead     int64   // from the start of a burst to its first symbol behind the matched filter
	position int64   // how far the stream has come
	weakest  float64 // what a burst that is not found reads as; 0 until one has been
	request  *request
}

type request struct {
	after  int64
	answer chan meter.Reading
}

func (m *burstMeter) plan(address string, o meter.Options) (*graph.Plan, error) {
	parsed, err := url.Parse("tcp://" + address)
	if err != nil || parsed.Port() == "" || parsed.Path != "" {
		return nil, fmt.Errorf("a radio meter's address is radio://HOST:PORT, that of GNU Radio's ZeroMQ sink, not %.60q", address)
	}
	options, err := url.ParseQuery(parsed.RawQuery)
	if err != nil {
		return nil, fmt.Errorf("the radio meter's options: %w", err)
	}
	params := map[string]graph.Params{"radio": {"file": "tcp://" + parsed.Host}, "matched": {}, "detect": {}}
	if o.Timeout > 0 {
		params["radio"]["timeout_s"] = o.Timeout.Seconds()
	}
	for name := range options {
		if block, known := meterOptions[name]; known {
			params[block][name] = options.Get(name)
		} else if name != "coherent" {
			return nil, graph.UnknownName("option of the radio meter", name, append(slices.Sorted(maps.Keys(meterOptions)), "coherent"))
		} else if m.coherent, err = strconv.ParseBool(options.Get(name)); err != nil {
			return nil, errors.New("the radio meter's option coherent is true or false")
		}
	}
	var g graph.Graph
	g.Add("radio", "radio.source", params["radio"])
	g.Add("matched", "pulse.matched", params["matched"])
	g.Add("detect", "sync.detect", params["detect"])
	for _, name := range []string{"timing", "carrier", "gain"} {
		g.Add(name, "sync."+name, nil)
	}
	g.AddValue("clock", streamClock{meter: m})
	g.AddValue("reader", gainReader{meter: m})
	g.Connect("radio -> matched -> detect -> timing -> carrier -> gain -> reader", "matched -> clock")
	plans, err := graph.Compile(&g)
	if err != nil {
		return nil, fmt.Errorf("the radio meter: %w", err)
	}
	return plans[0], nil
}

func openMeter(ctx context.Context, address string, o meter.Options) (meter.Meter, error) {
	m := &burstMeter{timeout: o.Timeout, ended: make(chan struct{})}
	plan, err := m.plan(address, o)
	if err != nil {
		return nil, err
	}
	ctx, m.stop = context.WithCancel(ctx)
	runner, err := plan.Start(ctx, 1)
	if err != nil {
		m.stop()
		return nil, err
	}
	go func() {
		defer close(m.ended)
		m.err = errors.Join(runner.Run(ctx, 0, math.MaxInt64, []*graph.Counts{{}}), runner.Close())
	}()
	return m, nil
}

func (m *burstMeter) Read(ctx context.Context) (meter.Reading, error) {
	r := &request{answer: make(chan meter.Reading, 1)}
	m.mu.Lock()
	r.after, m.request = m.position, r
	m.mu.Unlock()
	select {
	case reading := <-r.answer:
		return reading, nil
	case <-ctx.Done():
		return meter.Reading{}, ctx.Err()
	case <-time.After(m.timeout):
		return meter.Reading{}, fmt.Errorf("the radio heard no burst for %v: is sdr-tx sending, and are both radios tuned alike?", m.timeout)
	case <-m.ended:
		if ctx.Err() == nil && errors.Is(m.err, io.EOF) {
			return meter.Reading{}, errors.New("the radio's samples have ended")
		}
		return meter.Reading{}, cmp.Or(ctx.Err(), m.err)
	}
}

func (m *burstMeter) Close() error {
	m.stop()
	<-m.ended
	return nil
}

// answer gives the reading that is waited for. The caller holds the lock.
func (m *burstMeter) answer(reading meter.Reading) {
	if !m.coherent {
		reading = meter.Reading{Milliwatts: reading.Milliwatts}
	}
	m.request.answer <- reading
	m.request = nil
}

// streamClock tells the meter how far the stream has come, and answers for bursts that are too weak to find.
type streamClock struct {
	In    graph.In[signal.Waveform]
	meter *burstMeter
}

func (b *streamClock) Setup(s *graph.Setup) error {
	s.Serial()
	b.meter.lead = 2 * int64(b.In.Get().Delay)
	return nil
}

func (b *streamClock) Work(*graph.Frame) error {
	in, m := b.In.Get(), b.meter
	m.mu.Lock()
	defer m.mu.Unlock()
	m.position = in.First + int64(in.Len())
	if m.request != nil && m.weakest > 0 && in.First > m.request.after+patience*m.length {
		m.answer(meter.Reading{Milliwatts: m.weakest, HasPhase: true})
	}
	return nil
}

// gainReader hands the meter the gain of each burst.
type gainReader struct {
	In    graph.In[signal.Bursts]
	meter *burstMeter
}

func (b *gainReader) Setup(*graph.Setup) error {
	in := b.In.Get()
	b.meter.length = int64((in.Layout.Symbols + in.Layout.Guard) * in.SamplesPerSymbol)
	return nil
}

func (b *gainReader) Trial(t *graph.Trial) error {
	burst, m := &b.In.Get().Lanes[t.Lane], b.meter
	reading := meter.FromField(burst.Gain)
	m.mu.Lock()
	defer m.mu.Unlock()
	// Bursts are lost from about 5 dB below the noise.
	m.weakest = reading.Milliwatts / burst.SNR / 4
	if m.request != nil && burst.Position-m.lead >= m.request.after {
		m.answer(reading)
	}
	return nil
}
