package meter

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"time"
)

const maxReplyBytes = 64 << 10

// lineMeter answers each line with a line, over a socket or a pipe.
type lineMeter struct {
	name    string
	options Options
	out     io.Writer
	release func() error // must end reads and writes that are under way

	replies chan string
	readErr error // why replies was closed
	failed  error // after a missed reply, the next could be taken for it
}

func startLineMeter(ctx context.Context, name string, o Options, in io.Reader, out io.Writer, release func() error) (Meter, error) {
	m := &lineMeter{name: name, options: o, out: out, release: release, replies: make(chan string, 1)}
	go m.listen(in)
	for _, command := range o.Setup {
		if _, err := m.exchange(ctx, command, strings.Contains(command, "?")); err != nil {
			return nil, errors.Join(err, m.Close())
		}
	}
	return m, nil
}

func (m *lineMeter) listen(in io.Reader) {
	defer close(m.replies)
	lines := bufio.NewScanner(in)
	lines.Buffer(nil, maxReplyBytes)
	lines.Split(func(data []byte, _ bool) (int, []byte, error) {
		return bufio.ScanLines(data, false) // a line cut off by a hang-up is no reply
	})
	for lines.Scan() {
		if line := strings.TrimSpace(lines.Text()); line != "" {
			m.replies <- line
		}
	}
	m.readErr = cmp.Or(lines.Err(), io.EOF)
}

func (m *lineMeter) exchange(ctx context.Context, line string, wantReply bool) (reply string, err error) {
	if err := cmp.Or(m.failed, ctx.Err()); err != nil {
		return "", err
	}
	defer func() { m.failed = err }()
	if len(m.replies) > 0 {
		return "", fmt.Errorf("the meter %s sent %.60q unasked, so its replies no longer match the patterns: the query must give one line", m.name, <-m.replies)
	}
	written := make(chan error, 1)
	go func() {
		_, err := io.WriteString(m.out, line+"\n")
		written <- err
	}()
	var replies chan string // nil until the line is out
	for timeout := time.After(m.options.Timeout); ; {
		select {
		case err := <-written:
			if err != nil {
				return "", m.lost(err)
			}
			if !wantReply {
				return "", nil
			}
			replies = m.replies
		case reply, open := <-replies:
			if !open {
				return "", m.lost(m.readErr)
			}
			return reply, nil
		case <-timeout:
			return "", fmt.Errorf("no reply from the meter %s to %.60q within %v: check the query, or allow a longer timeout", m.name, line, m.options.Timeout)
		case <-ctx.Done():
			return "", ctx.Err()
		}
	}
}

func (m *lineMeter) lost(err error) error {
	if errors.Is(err, bufio.ErrTooLong) {
		return fmt.Errorf("the meter %s answered with more than %d KiB: ask for one number, not a trace", m.name, maxReplyBytes>>10)
	}
	return fmt.Errorf("the meter %s hung up (%w)", m.name, err)
}

func (m *lineMeter) Read(ctx context.Context) (Reading, error) {
	reply, err := m.exchange(ctx, m.options.Query, true)
	if err != nil {
		return Reading{}, err
	}
	// An instrument joins the answers to one line with semicolons, and that to *OPC? is always 1.
	for range strings.Count(strings.ToUpper(m.options.Query), "*OPC?") {
		reply = operationComplete.ReplaceAllString(reply, "$1$2")
	}
	return Parse(reply)
}

var operationComplete = regexp.MustCompile(`^\+?1;(.*)$|^(.*);\s*\+?1$`)

func (m *lineMeter) Close() error {
	err := m.release()
	for range m.replies { // lets listen end
	}
	return err
}
