package meter

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"
)

// exitGrace is how long a command has to end by itself once it is no longer needed.
const exitGrace = time.Second

func checkPipe(line string, _ Options) error {
	if strings.TrimSpace(line) == "" {
		return errors.New(`the meter names no command: write one after the colon, as in "cmd:python3 read.py"`)
	}
	return nil
}

func checkCommand(line string, o Options) error {
	if o.Query != "" || len(o.Setup) > 0 {
		return errors.New("a cmd: meter takes no query or set-up commands; a pipe: meter gets them on its standard input")
	}
	return checkPipe(line, o)
}

// command runs a shell command for each reading. The last line that it prints is the reply.
type command struct {
	line    string
	options Options
}

func openCommand(_ context.Context, line string, o Options) (Meter, error) {
	return command{line, o}, nil
}

func (c command) Read(ctx context.Context) (Reading, error) {
	limited, cancel := context.WithTimeout(ctx, c.options.Timeout)
	defer cancel()
	var output tail
	cmd := shell(limited, c.line)
	cmd.Stdout, cmd.Stderr, cmd.WaitDelay = &output, c.options.Stderr, exitGrace
	switch err := cmd.Run(); {
	case ctx.Err() != nil:
		return Reading{}, ctx.Err()
	case err != nil && limited.Err() != nil:
		return Reading{}, fmt.Errorf("the meter %q did not end within %v: allow a longer timeout", c.line, c.options.Timeout)
	case err != nil:
		return Reading{}, fmt.Errorf("the meter %q failed: %w", c.line, err)
	}
	text := strings.TrimSpace(string(output))
	return Parse(text[strings.LastIndexByte(text, '\n')+1:])
}

func (command) Close() error { return nil }

// tail keeps the end of what is written to it.
type tail []byte

func (t *tail) Write(p []byte) (int, error) {
	*t = append(*t, p...)
	*t = (*t)[max(0, len(*t)-maxReplyBytes):]
	return len(p), nil
}

// openPipe starts a shell command once, for a radio that is slow to open. It gets the query as a
// line on its standard input for each reading, and prints a line.
func openPipe(ctx context.Context, line string, o Options) (Meter, error) {
	running, kill := context.WithCancel(context.WithoutCancel(ctx))
	cmd := shell(running, line)
	cmd.Stderr, cmd.WaitDelay = o.Stderr, exitGrace
	stdin, inErr := cmd.StdinPipe()
	stdout, outErr := cmd.StdoutPipe()
	if err := errors.Join(inErr, outErr, cmd.Start()); err != nil {
		kill()
		return nil, fmt.Errorf("cannot start the meter %q: %w", line, err)
	}
	return startLineMeter(ctx, fmt.Sprintf("%q", line), o, stdout, stdin, func() error {
		defer kill()
		defer time.AfterFunc(exitGrace, kill).Stop()
		_ = stdin.Close()
		_ = cmd.Wait() // how it ends says nothing about the readings that it gave
		return nil
	})
}
