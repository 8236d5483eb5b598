package exec

import (
	"bufio"
	"bytes"
	"context"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"

	"go.uber.org/goleak"

	_ "github.com/risflow/risflow/blocks/detector"
	_ "github.com/risflow/risflow/blocks/mapper"
	_ "github.com/risflow/risflow/blocks/sink"
	_ "github.com/risflow/risflow/blocks/source"
	"github.com/risflow/risflow/graph"
	"github.com/risflow/risflow/graph/sweep"
)

// TestMain lets the test binary play the other processes: "play ROLE [ADDRESS]".
func TestMain(m *testing.M) {
	if len(os.Args) < 3 || os.Args[1] != "play" {
		goleak.VerifyTestMain(m)
		return
	}
	switch role := os.Args[2]; role {
	case "risflow":
		_, _ = run(context.Background(), "hang "+os.Args[3], 60)
	case "grandchild":
		hold(os.Args[3])
		time.Sleep(time.Minute)
	default:
		playChild(role)
	}
}

// hold keeps a connection to the test open for as long as the process lives.
func hold(address string) {
	connection, err := net.Dial("tcp", address)
	if err != nil {
		panic(err)
	}
	go io.Copy(io.Discard, connection) //nolint:errcheck // it only keeps the connection from the collector
}

// playChild follows docs/exec.md, and echoes the samples unless its role is to fail.
func playChild(role string) {
	if len(os.Args) > 3 {
		hold(os.Args[3])
		grandchild := exec.Command(os.Args[0], "play", "grandchild", os.Args[3])
		grandchild.Stdout, grandchild.Stderr = os.Stdout, os.Stderr
		if err := grandchild.Start(); err != nil {
			panic(err)
		}
	}
	fmt.Fprintln(os.Stderr, "last words")
	switch role {
	case "mute":
		return
	case "slow":
		time.Sleep(time.Minute)
	case "future":
		fmt.Println("risflow-exec 2")
	}
	fmt.Print(strings.Repeat("loading ", 100), "risflow-exec 1\r\n")
	in := bufio.NewReader(os.Stdin)
	for {
		var h header
		var frame [2]int64
		if line, _ := in.ReadBytes('\n'); json.Unmarshal(line, &h) != nil || binary.Read(in, binary.LittleEndian, &frame) != nil {
			break
		}
		data := make([]byte, int(frame[1])*h.Inputs[0].Bytes())
		_, _ = io.ReadFull(in, data)
		shape := []int64{frame[1], 1, 1, 1}
		switch role {
		case "crash":
			os.Exit(3)
		case "hang":
			time.Sleep(time.Minute)
		case "chatter":
			fmt.Println("debugging")
		case "shape":
			shape = shape[:2]
		case "nan":
			copy(data, []byte{0, 0, 0xc0, 0x7f})
		}
		head, _ := binary.Append([]byte{'R', 'I', 'S', 'F', byte(len(shape)), 0, 0, 0}, binary.LittleEndian, shape)
		os.Stdout.Write(append(head, data...))
	}
	if role == "linger" {
		time.Sleep(time.Minute)
	}
}

func run(ctx context.Context, role string, timeout float64) ([]sweep.Row, error) {
	g := new(graph.Graph)
	g.Add("bits", "source.bits", nil)
	g.Add("mapper", "mapper.index", graph.Params{"modulation": "qam16"})
	g.Add("outside", "exec.samples", graph.Params{"command": fmt.Sprintf("'%s' play %s", os.Args[0], role), "timeout_s": timeout})
	g.Add("detector", "detector.slicer", nil)
	g.Add("ber", "sink.ber", nil)
	g.Connect("bits -> mapper -> outside -> detector -> ber", "bits -> ber.sent")
	return sweep.Run(ctx, []sweep.Point{{Graph: g}}, sweep.Options{Stop: sweep.Stop{Trials: 10001}, Workers: 1})
}

func TestSamplesCrossThePipeUnharmed(t *testing.T) {
	rows, err := run(t.Context(), "echo", 60)
	if err != nil {
		t.Fatal(err)
	}
	if ber, _ := rows[0].Get("ber"); ber.Value != 0 && !ber.UpperLimit || rows[0].Trials != 10001 {
		t.Errorf("%+v", rows[0])
	}
}

func TestFailuresGiveTheNameAndStandardError(t *testing.T) {
	for role, want := range map[string]string{
		"mute": "ended without an answer", "future": `version "2"`, "crash": "exit status 3", "hang": "no answer within 3s",
		"slow": "did not greet", "chatter": `wrote "debuggin"`, "shape": "wrong shape for samples: expected", "nan": "must be finite",
	} {
		t.Run(role, func(t *testing.T) {
			t.Parallel()
			_, err := run(t.Context(), role, map[bool]float64{true: 3, false: 60}[role == "hang" || role == "slow"])
			for _, part := range []string{want, "block outside", "last words"} {
				if err == nil || !strings.Contains(err.Error(), part) {
					t.Errorf("got %v, want %q", err, part)
				}
			}
		})
	}
}

// The child and its own child each hold a connection, which the system closes when they end.
func TestNoProcessIsLeft(t *testing.T) {
	for _, ending := range []string{"linger", "cancel", "kill"} {
		t.Run(ending, func(t *testing.T) {
			t.Parallel()
			listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
			if err != nil {
				t.Fatal(err)
			}
			defer listener.Close()
			deadline, address := time.Now().Add(30*time.Second), listener.Addr().String()
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			ended := make(chan error, 1)
			go func() {
				var err error
				switch ending {
				case "kill":
					parent := exec.CommandContext(ctx, os.Args[0], "play", "risflow", address)
					parent.Env = append(os.Environ(), "TMPDIR="+t.TempDir())
					err = parent.Run()
				case "cancel":
					_, err = run(ctx, "hang "+address, 60)
				default:
					_, err = run(t.Context(), "linger "+address, 60)
				}
				ended <- err
			}()
			var held [2]net.Conn
			for i := range held {
				_ = listener.SetDeadline(deadline)
				if held[i], err = listener.Accept(); err != nil {
					t.Fatal(err)
				}
				defer held[i].Close()
			}
			cancel()
			if err := <-ended; ending == "cancel" && !errors.Is(err, context.Canceled) || ending == "linger" && err != nil {
				t.Error(err)
			}
			for _, connection := range held {
				_ = connection.SetDeadline(deadline)
				if _, err := connection.Read(make([]byte, 1)); errors.Is(err, os.ErrDeadlineExceeded) {
					t.Error("a process is still running")
				}
			}
		})
	}
}

func TestArguments(t *testing.T) {
	words, err := arguments(` python3  "my net.py" --name='it"s' '' C:\models\a.pt `)
	if want := []string{"python3", "my net.py", `--name=it"s`, "", `C:\models\a.pt`}; err != nil || !slices.Equal(words, want) {
		t.Errorf("got %q, %v", words, err)
	}
	for _, line := range []string{" ", `python3 "net.py`} {
		if _, err := arguments(line); err == nil {
			t.Errorf("%q passed", line)
		}
	}
}

func FuzzPipe(f *testing.F) {
	f.Add([]byte("hi\nrisflow-exec 1\nRISF\x01\x00\x00\x00\x02\x00\x00\x00\x00\x00\x00\x00\x01\x00"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if words, err := arguments(string(data)); err == nil && len(words) == 0 {
			t.Error("a command with no program passed")
		}
		r, reply := bufio.NewReader(bytes.NewReader(data)), make([]byte, 2)
		if readGreeting(r, io.Discard) == nil && readReply(r, "bits", []int{2}, reply) == nil && !bytes.Contains(data, reply) {
			t.Error("the reply was not in the input")
		}
	})
}
