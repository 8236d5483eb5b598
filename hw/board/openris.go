package board

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"slices"
	"strings"
	"time"

	"github.com/risflow/risflow/hw"
)

const (
	openRISPort    = "13591"
	openRISSide    = 16
	openRISTimeout = 900 * time.Millisecond // the server is usually reached by Wi-Fi
)

func openRISModel(o Options) (Model, error) {
	first := cmp.Or(o.FirstTile, 1)
	model := Model{
		Layout:      hw.Layout{Rows: openRISSide, Columns: openRISSide, Bits: 1, PitchAcross: 0.030, PitchDown: 0.030},
		FrequencyHz: 3.5e9,
		SharedPort:  true,
	}
	switch strings.ToLower(o.Polarisations) {
	case "", "together":
	case "separate":
		model.Layout.Bits = 2
		// An antenna sees one polarisation; the model takes it to be that of the high bit.
		model.Cell = func(float64) (hw.Cell, error) { return hw.NewCell([]complex128{1, 1, -1, -1}, hw.NoOff) }
	default:
		return Model{}, fmt.Errorf("polarisations are together or separate, not %.40q", o.Polarisations)
	}
	if o.File != "" {
		return Model{}, errTakesNoFile
	}
	if first < 1 || first > 100-o.Boards {
		return Model{}, fmt.Errorf("tile numbers are 1 to 99, which does not fit %d tiles from number %d", o.Boards, first)
	}
	model.Open = func(ctx context.Context, address string) (Driver, error) {
		address = strings.TrimPrefix(address, "tcp://")
		if _, _, err := net.SplitHostPort(address); err != nil {
			address = net.JoinHostPort(strings.Trim(address, "[]"), openRISPort)
		}
		w, err := dial(ctx, address)
		if err != nil {
			return nil, err
		}
		tiles := model.Layout
		tiles.Rows *= o.Boards
		return &openRIS{wire: w, tiles: tiles, firstTile: first}, nil
	}
	return model, nil
}

// openRIS drives the tiles of github.com/jimrains/OpenRIS through their Raspberry Pi server.
type openRIS struct {
	*wire
	tiles     hw.Layout // all tiles, one under the other
	firstTile int
	stale     bool // the connection has failed, or may yet deliver a late reply
}

func (d *openRIS) Set(ctx context.Context, p hw.Pattern) error {
	if err := d.tiles.Fits(p); err != nil {
		return err
	}
	timeouts := evenTimeouts(openRISTimeout)
	tile := d.firstTile
	for cells := range slices.Chunk(p, openRISSide*openRISSide) {
		message := openRISMessage(tile, cells, d.tiles.Bits)
		advice := fmt.Sprintf("check that its server runs, serves no other client, and has a tile %d", tile)
		if err := d.retry(ctx, timeouts, advice, func(timeout time.Duration) error { return d.attempt(ctx, message, timeout) }); err != nil {
			return err
		}
		tile++
	}
	return nil
}

func (d *openRIS) attempt(ctx context.Context, message []byte, timeout time.Duration) error {
	if d.stale {
		_ = d.Close() // the server takes one client at a time, and has often hung up already
		w, err := dial(ctx, d.name)
		if err != nil {
			return err
		}
		*d.wire = *w
	}
	err := d.send(message, 0)
	if err == nil {
		err = d.await(timeout, func(received []byte) bool { return len(received) > 0 })
	}
	if d.stale = err != nil || string(d.received) != "a"; d.stale {
		return errSilent // "b" and a hang-up alike may pass on a new connection
	}
	return nil
}

func (d *openRIS) Close() error {
	if err := d.wire.Close(); !errors.Is(err, net.ErrClosed) {
		return err
	}
	return nil
}

// openRISMessage returns a tile's 1,025 bytes. The board's host scripts (sendset.m, with
// mapbits_singletile.m) mirror, transpose and turn the matrix of states: in all, row i of the message
// is column i of the matrix from the bottom up, with each state's high bit first.
func openRISMessage(tile int, cells hw.Pattern, bits int) []byte {
	message := fmt.Appendf(nil, "%02d", tile)
	for column := range openRISSide {
		for row := openRISSide - 1; row >= 0; row-- {
			state := cells[row*openRISSide+column]
			message = append(message, '0'+state>>(bits-1), ' ', '0'+state&1, ' ')
		}
		message[len(message)-1] = ';'
	}
	return message[:len(message)-1]
}
