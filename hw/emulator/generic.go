package emulator

import (
	"bufio"
	"bytes"
	"context"
	"io"
	"time"

	"github.com/risflow/risflow/hw"
	"github.com/risflow/risflow/hw/board"
)

// genericFirmware is the board that a driver file describes.
type genericFirmware board.Protocol

func (f genericFirmware) serve(ctx context.Context, b *Board, conn io.ReadWriter) {
	size := len(f.Prefix) + f.Packing.Encoding.Characters(f.Layout.Elements()*f.Layout.Bits) + len(f.Suffix)
	// Text is read up to the suffix, so a half-sent line spoils the next. Anything else is counted.
	readsLines := len(f.Suffix) > 0 && f.Packing.Encoding != hw.BytesEncoding
	// A pseudo-terminal does not show when it is opened, so the board restarts only once, now. A
	// driver file should wait longer than its board needs.
	awake := time.Now().Add(f.WaitAfterOpen / 2)
	var pending []byte
	if b.options.Faults.HalfLine {
		pending = append(bytes.Clone(f.Prefix), '0')
	}
	for in := bufio.NewReader(conn); ; {
		c, err := in.ReadByte()
		if err != nil {
			return
		}
		if time.Now().Before(awake) {
			continue
		}
		pending = append(pending[max(0, len(pending)-size):], c)
		ended := bytes.HasSuffix(pending, f.Suffix)
		if !readsLines {
			pending = pending[max(0, len(pending)-size):]
		}
		whole := ended && len(pending) == size && bytes.HasPrefix(pending, f.Prefix)
		if whole {
			f.execute(ctx, b, conn, pending)
		}
		if whole || (readsLines && ended) {
			pending = pending[:0]
		}
	}
}

func (f genericFirmware) execute(ctx context.Context, b *Board, conn io.Writer, command []byte) {
	wired, err := f.Packing.Decode(command[len(f.Prefix):len(command)-len(f.Suffix)], f.Layout.Elements())
	if err != nil || !b.hears() {
		return
	}
	if len(f.Reply) == 0 { // the driver waits out the wire's time itself
		b.latch(0, f.Wiring.FromWire(wired))
		return
	}
	sleep(ctx, b.delay(board.Protocol(f).WireTime(len(command)+len(f.Reply))))
	b.latch(0, f.Wiring.FromWire(wired))
	b.reply(conn, string(f.Reply))
}
