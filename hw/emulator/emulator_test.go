package emulator

import (
	"io"
	"net"
	"strings"
	"testing"
	"time"

	"go.bug.st/serial"
	"go.uber.org/goleak"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// talk sends each text and expects its reply. Where that is silence, a later reply shows any breach.
func talk(t *testing.T, conn io.ReadWriter, dialogue [][2]string) {
	t.Helper()
	for _, turn := range dialogue {
		_, err := io.WriteString(conn, turn[0])
		check(t, err)
		got := make([]byte, len(turn[1]))
		for n := 0; n < len(got); {
			more, err := conn.Read(got[n:])
			if n += more; more == 0 {
				t.Fatalf("%q got only %q (%v), want %q", turn[0], got[:n], err, turn[1])
			}
		}
		if string(got) != turn[1] {
			t.Fatalf("%q got %q, want %q", turn[0], got, turn[1])
		}
		if len(got) == 0 {
			time.Sleep(100 * time.Millisecond)
		}
	}
}

func TestOpenSourceRISProtocol(t *testing.T) {
	ones, stripes := strings.Repeat("F", 64), strings.Repeat("a5", 32)
	unchanged := [2]string{"?PATTERN\n", "#0X" + strings.ToUpper(stripes) + "\n"}
	for firmware, ending := range map[string][][2]string{
		"1.0": {{"?SerialNo\n!Reset\n", ""}, unchanged},
		"1.1": {{"?SerialNo\n", "#SerNo:   0\n"}, {"!Reset\n", banner}, {"?Pattern\n", "#0X" + strings.Repeat("0", 64) + "\n"}},
	} {
		b, err := StartBoard(BoardOptions{Driver: "opensourceris", Firmware: firmware, Faults: Faults{Latency: 30 * time.Millisecond}})
		check(t, err)
		defer b.Close()
		if !hasTerminals {
			t.Skip("no pseudo-terminals here")
		}
		port, err := serial.Open(b.Port, &serial.Mode{BaudRate: 115200})
		check(t, err)
		defer port.Close()
		check(t, port.SetReadTimeout(5*time.Second))
		talk(t, port, append([][2]string{
			{"junk!0X" + stripes + "\n", "#OK\n"},
			{"!0x" + ones + "\r\n!0x" + ones[1:] + "\n!0x" + ones + "F\n!" + ones + "\n?What\n", ""}, unchanged,
			{"!0xFF" + "!0x" + ones + "\n", ""}, unchanged, // a half-sent line swallows the next
			{"!0xFF\n?Vext\n", "#09.15 V\n"},                      // and a lone LF clears it
			{"!0x" + ones + "\n!0x" + ones + "\n", ""}, unchanged, // too early: both are lost
		}, ending...))
	}
}

func TestOpenRISRefusesABadMessage(t *testing.T) {
	b, err := StartBoard(BoardOptions{Driver: "openris"})
	check(t, err)
	defer b.Close()
	conn, err := net.Dial("tcp", b.Port)
	check(t, err)
	defer conn.Close()
	rows := strings.Repeat(strings.Repeat("1 ", 31)+"1;", 16)[:1023]
	talk(t, conn, [][2]string{{"01" + rows, "a"}, {"01" + strings.Repeat(" ", 1023), "b"}})
	if _, err := conn.Read(make([]byte, 1)); err != io.EOF || b.Updates() != 1 {
		t.Errorf("after the refusal: %v, %d updates", err, b.Updates())
	}
}

func TestInstrument(t *testing.T) {
	m, err := StartInstrument(func() complex128 { return 0.06 - 0.08i }, -400, Faults{NonsenseAfter: After(2)}, 1)
	check(t, err)
	defer m.Close()
	conn, err := net.Dial("tcp", strings.TrimPrefix(m.Address, "scpi://"))
	check(t, err)
	defer conn.Close()
	talk(t, conn, [][2]string{
		{"FREQ 5.5GHz\n*opc?\n", "1\n"},
		{"INIT;*WAI;CALC:MARK1:Y?\r\n", "-2.00000000E+01\n"},
		{ComplexQuery + "\n", "+6.00000000E-02,-8.00000000E-02\n"},
		{PowerQuery + "\n", "-230,"},
	})
}

func FuzzParseFaults(f *testing.F) {
	f.Add("lose=0.1, latency=16ms,half-line,silent-after=0")
	f.Add("corrupt=nan")
	f.Fuzz(func(t *testing.T, list string) {
		if faults, err := ParseFaults(list); err == nil && !(max(faults.Lose, faults.LoseReply, faults.Corrupt) <= 1 && faults.Latency >= 0) {
			t.Errorf("%q gives %+v", list, faults)
		}
	})
}
