package board

import (
	"bytes"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/risflow/risflow/hw"
)

var errTakesNoFile = errors.New("this driver takes no driver file; the driver generic does")

func genericModel(o Options) (Model, error) {
	if o.File == "" {
		return Model{}, errors.New("the driver generic needs a driver file that describes the board (see docs/boards.md)")
	}
	protocol, err := ParseProtocol(o.File)
	if err != nil {
		return Model{}, err
	}
	return Model{Layout: protocol.Layout, FrequencyHz: protocol.frequencyHz, NoReply: len(protocol.Reply) == 0, Open: protocol.open}, nil
}

// generic drives a home-built serial board.
type generic struct {
	*wire
	protocol Protocol
	inStep   bool // the board holds no half-sent line and owes no reply
}

func (p Protocol) open(ctx context.Context, port string) (Driver, error) {
	w, err := openSerial(ctx, port, p.mode)
	if err != nil {
		return nil, err
	}
	select {
	case <-time.After(p.WaitAfterOpen):
		return &generic{wire: w, protocol: p}, nil
	case <-ctx.Done():
		return nil, errors.Join(ctx.Err(), w.Close())
	}
}

func (d *generic) Set(ctx context.Context, pattern hw.Pattern) error {
	p := d.protocol
	if err := p.Layout.Fits(pattern); err != nil {
		return err
	}
	message := slices.Concat(p.Prefix, p.Packing.Encode(p.Wiring.ToWire(pattern)), p.Suffix)
	wireTime := p.WireTime(len(message) + len(p.Reply))
	const advice = "check baud, prefix, suffix and reply in the driver file, and wait_after_open_ms if the board restarts when its port opens"
	retried := false
	return d.retry(ctx, evenTimeouts(p.timeout), advice, func(timeout time.Duration) error {
		if err := d.clearLine(); err != nil {
			return err
		}
		if err := d.send(message, wireTime); err != nil {
			return err
		}
		if len(p.Reply) == 0 {
			time.Sleep(wireTime) // a write returns long before its bytes have left
			return nil
		}
		if err := d.await(wireTime+timeout, p.confirmedBy); err != nil {
			d.inStep, retried = false, true
			return err
		}
		if retried {
			// That may have been an earlier try's late reply. Let any other pass now, or it would
			// confirm the next pattern.
			return d.drain(wireTime + 2*timeout)
		}
		return nil
	})
}

// clearLine ends whatever the board has half received.
func (d *generic) clearLine() error {
	if d.inStep {
		return nil
	}
	wireTime := d.protocol.WireTime(len(d.protocol.clear))
	if err := d.send(d.protocol.clear, wireTime); err != nil {
		return err
	}
	d.inStep = true
	return d.drain(wireTime + quietTime)
}

// confirmedBy reports whether the reply has come: alone, or as a whole line among others, such as an
// echo. "NOT OK" does not pass for "OK".
func (p Protocol) confirmedBy(received []byte) bool {
	want := bytes.TrimSpace(p.Reply)
	for line := range bytes.Lines(received) {
		if len(want) > 0 && line[len(line)-1] == '\n' && bytes.Equal(bytes.TrimSpace(line), want) {
			return true
		}
	}
	return bytes.Equal(received, p.Reply)
}
