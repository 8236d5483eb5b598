package emulator

import (
	"bufio"
	"context"
	"errors"
	"io"
	"strings"
	"time"

	"github.com/risflow/risflow/hw"
)

const (
	restartTime = 530 * time.Millisecond
	banner      = "\nOpen Source RIS\nFirmware version: 1.1\nSerial no.:   0\nRow count: 16\nColumn count: 16\n\n#READY!\n"
)

var openSourceRISLayout = hw.Layout{Rows: 16, Columns: 16, Bits: 1}

// serveOpenSourceRIS answers what it understands, and meets everything else with silence.
func serveOpenSourceRIS(ctx context.Context, b *Board, conn io.ReadWriter) {
	var in io.Reader = conn
	if b.options.Faults.HalfLine {
		in = io.MultiReader(strings.NewReader("!0x00FF"), conn)
	}
	commands := make(chan string, 64)
	go readCommands(in, commands)
	link := hw.OpenSourceRISLink()
	for command := range commands {
		answer, pattern := b.interpret(command)
		if answer == "" || !b.hears() {
			continue
		}
		seconds := link.WireSeconds(len(command)+1+len(answer)) + link.SettlingSeconds
		busy := b.delay(time.Duration(seconds * float64(time.Second)))
		if answer == banner {
			busy += restartTime
		}
		sleep(ctx, busy)
		// The firmware has one buffer: a command that comes before the reply has left is lost, and
		// so is the one before it. A board that restarts is only deaf.
		overrun := len(commands) > 0
		for len(commands) > 0 {
			<-commands
		}
		if overrun && answer != banner {
			continue
		}
		if pattern != nil {
			b.latch(0, pattern)
		}
		b.reply(conn, answer)
	}
}

// readCommands passes on each line from its first ! or ?, and closes the channel at the end.
func readCommands(in io.Reader, commands chan<- string) {
	defer close(commands)
	lines := bufio.NewReader(in)
	for {
		line, err := lines.ReadSlice('\n')
		if errors.Is(err, bufio.ErrBufferFull) {
			continue
		}
		if err != nil {
			return
		}
		if start := strings.IndexAny(string(line), "!?"); start >= 0 {
			commands <- strings.ToLower(string(line[start : len(line)-1]))
		}
	}
}

// interpret returns a command's answer, or "" for silence, and the pattern that it sets, if any.
func (b *Board) interpret(command string) (answer string, pattern hw.Pattern) {
	recent := b.firmwareVersion() != "1.0"
	switch {
	case command == "?pattern":
		return "#" + strings.ToUpper(openSourceRISLayout.Hex(b.Pattern())) + "\n", nil
	case command == "?vext":
		return "#09.15 V\n", nil
	case command == "?serialno" && recent:
		return "#SerNo:   0\n", nil
	case command == "!reset" && recent:
		return banner, make(hw.Pattern, openSourceRISLayout.Elements())
	}
	if digits, ok := strings.CutPrefix(command, "!0x"); ok {
		if p, err := (hw.Packing{Encoding: hw.HexEncoding, Bits: 1}).Decode([]byte(digits), openSourceRISLayout.Elements()); err == nil {
			return "#OK\n", p
		}
	}
	return "", nil
}
