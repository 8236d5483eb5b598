package cli

import (
	"bufio"
	"bytes"
	"context"
	"encoding/csv"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"
)

func runBoardCommand(ctx context.Context, stdout io.Writer, args ...string) int {
	root := newRootCommand()
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(io.Discard)
	return execute(ctx, root)
}

// startEmulator runs `board emulate` for the length of the test, and returns what it prints.
func startEmulator(t *testing.T) map[string]string {
	output, stdout := io.Pipe()
	ended := make(chan int)
	go func() {
		status := runBoardCommand(t.Context(), stdout, "board", "emulate")
		_ = stdout.Close()
		ended <- status
	}()
	t.Cleanup(func() { <-ended })
	facts := map[string]string{}
	for lines := bufio.NewScanner(output); facts["best possible"] == "" && lines.Scan(); {
		name, value, _ := strings.Cut(lines.Text(), ":")
		facts[name] = strings.TrimSpace(value)
	}
	return facts
}

func TestInterruptedTuneLeavesTheBestPattern(t *testing.T) {
	emulated, dir := startEmulator(t), t.TempDir()
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	go func() {
		defer interrupt()
		for ; ctx.Err() == nil; time.Sleep(10 * time.Millisecond) {
			if log, _ := os.ReadFile(filepath.Join(dir, tuneReadingsFile)); bytes.Count(log, []byte("\n")) > 40 {
				return
			}
		}
	}()
	status := runBoardCommand(ctx, io.Discard, "tune", "--driver", "opensourceris", "--port", emulated["port"],
		"--meter", emulated["meter"], "--query", "MEAS:POW?", "--method", "greedy", "--out", dir)
	log, err := os.ReadFile(filepath.Join(dir, tuneReadingsFile))
	if status != exitInterrupted || err != nil {
		t.Fatalf("status %d, %v", status, err)
	}
	rows, err := csv.NewReader(bytes.NewReader(log)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	best, most := "", -1000.0
	for _, row := range rows[1:] {
		if dbm, _ := strconv.ParseFloat(row[3], 64); dbm > most {
			best, most = row[6], dbm
		}
	}
	var held strings.Builder
	if status := runBoardCommand(t.Context(), &held, "board", "get", "--port", emulated["port"]); status != 0 || held.String() != best+"\n" {
		t.Errorf("status %d; the board holds %s, and the best reading had %s", status, &held, best)
	}
}
