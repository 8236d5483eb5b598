package emulator

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"regexp"
	"strings"
	"sync"

	"github.com/risflow/risflow/hw/meter"
)

// The emulated instrument's own queries. It also answers a real instrument's: with a pair if the
// query asks for IQ or SDATA, and else in dBm.
const (
	PowerQuery   = "MEAS:POW?"
	ComplexQuery = "MEAS:IQ?"
)

var asksForPair = regexp.MustCompile(`IQ|SDAT|COMPL`)

// Instrument is a running emulated SCPI instrument.
type Instrument struct {
	Address string // as a meter takes it: scpi://127.0.0.1:PORT

	server *server
	signal func() complex128
	noise  float64
	faults Faults

	mu       sync.Mutex
	random   *rand.Rand
	readings int
}

// StartInstrument starts an instrument that reads signal, in root milliwatts, and adds noise.
func StartInstrument(signal func() complex128, noiseDBm float64, faults Faults, seed uint64) (*Instrument, error) {
	m := &Instrument{
		server: newServer(), signal: signal, noise: rootMilliwatts(noiseDBm), faults: faults,
		random: rand.New(rand.NewPCG(seed, noiseStream)),
	}
	address, err := m.server.onLoopback(m.serve, manyAtOnce)
	if err != nil {
		m.Close()
		return nil, fmt.Errorf("cannot start the emulated instrument: %w", err)
	}
	m.Address = "scpi://" + address
	return m, nil
}

// Close stops the instrument.
func (m *Instrument) Close() { m.server.close() }

func (m *Instrument) serve(_ context.Context, conn io.ReadWriter) {
	for lines := bufio.NewScanner(conn); lines.Scan(); {
		var answers []string
		for command := range strings.SplitSeq(strings.ToUpper(lines.Text()), ";") {
			if strings.Contains(command, "?") {
				answers = append(answers, m.answer(command))
			}
		}
		if len(answers) > 0 {
			if _, err := fmt.Fprintln(conn, strings.Join(answers, ";")); err != nil {
				return
			}
		}
	}
}

func (m *Instrument) answer(query string) string {
	switch {
	case strings.Contains(query, "*IDN?"):
		return "risflow,emulated instrument,0,1"
	case strings.Contains(query, "*OPC?"):
		return "1"
	case strings.Contains(query, ":ERR"):
		return `0,"No error"`
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.faults.NonsenseAfter.reached(m.readings) {
		return `-230,"Data corrupt or stale"`
	}
	m.readings++
	field := m.signal() + complex(m.noise, 0)*gaussian(m.random)
	if asksForPair.MatchString(query) {
		return fmt.Sprintf("%+.8E,%+.8E", real(field), imag(field))
	}
	return fmt.Sprintf("%+.8E", meter.FromField(field).DBm())
}
