package meter

import (
	"bufio"
	"context"
	"errors"
	"io"
	"math"
	"net"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"go.uber.org/goleak"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

var replies = map[string]float64{"-42.5\r\n": -42.5, " -4.25E+01 dBm": -42.5, "+3": 3, "6e-2, -8e-2": -20, `"0.1,0"`: -20, "0,0": -300}

func TestParse(t *testing.T) {
	for reply, want := range replies {
		if r, err := Parse(reply); err != nil || math.Abs(r.DBm()-want) > 1e-9 || r.HasPhase != strings.Contains(reply, ",") {
			t.Errorf("%q gives %+v, %v", reply, r, err)
		}
	}
	for _, reply := range []string{"", "ERROR", "nan", "inf", "-inf", "9.91E37", "-9.9E37", "9.91E37,9.91E37", "1,nan", "1,2,3", "1,", "-40 W"} {
		if r, err := Parse(reply); err == nil {
			t.Errorf("%q gives %+v", reply, r)
		}
	}
}

func FuzzParse(f *testing.F) {
	for reply := range replies {
		f.Add(reply)
	}
	f.Fuzz(func(t *testing.T, reply string) {
		if r, err := Parse(reply); err == nil && !(math.Abs(r.DBm()) <= limitDBm) {
			t.Errorf("%q gives %+v", reply, r)
		}
	})
}

// instrument answers its lines with the replies in turn and then hangs up. heard waits for that.
func instrument(t *testing.T, replies ...string) (url string, heard func() []string) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	done := make(chan []string, 1)
	go func() {
		var lines []string
		defer func() { done <- lines }()
		conn, err := listener.Accept()
		if errors.Join(err, listener.Close()) != nil {
			return
		}
		defer conn.Close()
		in := bufio.NewReader(conn)
		for _, reply := range replies {
			line, err := in.ReadString('\n')
			if err != nil {
				return
			}
			lines = append(lines, line)
			_, _ = io.WriteString(conn, reply)
		}
	}()
	return "scpi://" + listener.Addr().String(), func() []string { return <-done }
}

func open(t *testing.T, url string, o Options) Meter {
	t.Helper()
	m, err := Open(t.Context(), url, o)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = m.Close() })
	return m
}

func TestSCPISendsOnlyWhatItIsToldAndAveragesPower(t *testing.T) {
	url, heard := instrument(t, "", "1\n", "-10\r\n", "-20\n")
	r, err := Average(t.Context(), open(t, url, Options{Query: "Y?", Setup: []string{"*RST", "*OPC?"}}), 2)
	if err != nil || math.Abs(r.Milliwatts-0.055) > 1e-12 || r.HasPhase {
		t.Errorf("mean %+v, %v", r, err)
	}
	if got := heard(); !slices.Equal(got, []string{"*RST\n", "*OPC?\n", "Y?\n", "Y?\n"}) {
		t.Errorf("sent %q", got)
	}
}

func TestTheAnswerToOPCIsNotTheReading(t *testing.T) {
	for query, reply := range map[string]string{"INIT;*opc?;:Y?": "+1;-20\n", "Y?;*OPC?": "-20;1\n", "*OPC?;INIT;*OPC?;:Y?": "1;1;-20\n"} {
		url, _ := instrument(t, reply)
		if r, err := open(t, url, Options{Query: query}).Read(t.Context()); err != nil || r != FromDBm(-20) {
			t.Errorf("%s answered by %q gives %+v, %v", query, reply, r, err)
		}
	}
}

func TestSCPIFailures(t *testing.T) {
	for cause, replies := range map[string][]string{
		"no reply":    {"", ""},
		"hung up":     {"-4"}, // of -42.5
		"neither":     {"what?\n"},
		`"1;-20"`:     {"1;-20\n"},
		"not a trace": {strings.Repeat("1,", maxReplyBytes), ""},
	} {
		url, _ := instrument(t, replies...)
		if r, err := open(t, url, Options{Query: "Y?", Timeout: time.Second}).Read(t.Context()); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %+v, %v; want an error with %q", r, err, cause)
		}
	}
}

func TestAnExtraLineIsNotTheNextReading(t *testing.T) {
	url, _ := instrument(t, "-10\n-11\n", "-20\n")
	m := open(t, url, Options{Query: "Y?"})
	if _, err := m.Read(t.Context()); err != nil {
		t.Fatal(err)
	}
	for len(m.(*lineMeter).replies) == 0 {
		time.Sleep(time.Millisecond)
	}
	if r, err := m.Read(t.Context()); err == nil || !strings.Contains(err.Error(), "unasked") {
		t.Errorf("got %+v, %v", r, err)
	}
}

func TestCommands(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the commands are for a POSIX shell")
	}
	for url, o := range map[string]Options{
		"cmd:echo opening the radio; echo 0,0.1":        {},
		`pipe:while read query; do echo "$query"; done`: {Query: "-20"},
	} {
		if r, err := Average(t.Context(), open(t, url, o), 3); err != nil || math.Abs(r.DBm()+20) > 1e-9 {
			t.Errorf("%s gives %+v, %v", url, r, err)
		}
	}
	for url, cause := range map[string]string{"cmd:echo -20; exit 3": "exit status 3", "cmd:sleep 60; :": "did not end", "pipe:sleep 60; :": "no reply", "pipe:true": "hung up"} {
		if _, err := open(t, url, Options{Timeout: time.Second}).Read(t.Context()); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: error %v, want one with %q", url, err, cause)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	time.AfterFunc(50*time.Millisecond, cancel)
	if _, err := open(t, "cmd:sleep 60", Options{}).Read(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled reading gives %v", err)
	}
}

func TestCheck(t *testing.T) {
	for url, query := range map[string]string{
		"127.0.0.1:5025": "Y?", "scpi://": "Y?", "scpi://:5025": "Y?", "scpi://127.0.0.1:99999": "Y?", "scpi://127.0.0.1": "",
		"scpi://127.0.0.1:5025": "A\nB?", "cmd:": "", "cmd:true": "Y?",
	} {
		if Check(url, Options{Query: query}) == nil {
			t.Errorf("accepted %q with query %q", url, query)
		}
	}
	if address, err := scpiAddress("[::1]"); address != "[::1]:5025" {
		t.Errorf("the default port gives %q, %v", address, err)
	}
}
