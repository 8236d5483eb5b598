package emulator

import (
	"cmp"
	"context"
	"io"
	"strconv"
	"strings"

	"github.com/risflow/risflow/hw"
)

const (
	openRISMessageBytes = 1025
	openRISSide         = 16
)

// serveOpenRIS follows the board's server, which reads once for a message and ignores a short one.
func serveOpenRIS(ctx context.Context, b *Board, conn io.ReadWriter) {
	message := make([]byte, openRISMessageBytes)
	for {
		n, err := conn.Read(message)
		if err != nil {
			return
		}
		if n != len(message) || !b.hears() {
			continue
		}
		sleep(ctx, b.delay(0))
		tile, states, ok := b.parseTile(string(message))
		if !ok {
			b.reply(conn, "b")
			return
		}
		b.latch(tile*len(states), states)
		b.reply(conn, "a")
	}
}

// parseTile returns the tile's place among those of the board, and its states.
func (b *Board) parseTile(message string) (tile int, states hw.Pattern, ok bool) {
	o := b.options.Options
	number, err := strconv.Atoi(message[:2])
	tile = number - cmp.Or(o.FirstTile, 1)
	digits := strings.Join(strings.Fields(strings.ReplaceAll(message[2:], ";", " ")), "")
	if err != nil || tile < 0 || tile >= max(o.Boards, 1) {
		return 0, nil, false
	}
	cells, err := hw.Packing{Encoding: hw.BitsEncoding, Bits: 2}.Decode([]byte(digits), openRISSide*openRISSide)
	if err != nil {
		return 0, nil, false
	}
	states = make(hw.Pattern, len(cells))
	for i, state := range cells {
		if !strings.EqualFold(o.Polarisations, "separate") {
			state >>= 1
		}
		states[(openRISSide-1-i%openRISSide)*openRISSide+i/openRISSide] = state
	}
	return tile, states, true
}
