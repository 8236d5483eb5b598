// Package exec has the blocks whose work is done by another program, such as a NumPy function.
// The program is started at most once for each worker, and whole frames stream through its
// standard input and output. The Python module risflow.py speaks the format; docs/exec.md describes both.
package exec

import (
	"context"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"os/exec"
	"slices"
	"time"

	"github.com/risflow/risflow/blocks/internal/fields"
	"github.com/risflow/risflow/graph"
	"github.com/risflow/risflow/graph/text"
)

// program is what the exec blocks have in common.
type program struct {
	Command string  `param:"command" role:"program" help:"the program and its arguments, with quotes round any that has spaces; no shell runs it"`
	Timeout float64 `param:"timeout_s" min:"0.01" max:"1e6" help:"time that it may take to start, and to answer each frame"`

	argv           []string
	header         header
	line           []byte // the header, as it is sent
	pool           *pool
	request, reply []byte
	shape          []int // of the reply
}

var defaults = program{Timeout: 60}

func (p *program) setup(s *graph.Setup, l link, inputs []fields.Field, output fields.Field) (err error) {
	if p.argv, err = arguments(p.Command); err == nil {
		p.argv[0], err = graph.Shared(s, "exec "+p.argv[0], p.find)
	}
	if err != nil {
		return graph.BadParam("command", "%w", err)
	}
	key := s.Key()
	p.header = header{Block: s.Name(), Key: fmt.Sprintf("%016x%016x", key[0], key[1]), Link: l, Inputs: inputs, Output: output}
	p.shape = append([]int{0}, output.Shape...)
	p.pool, err = graph.Shared(s, fmt.Sprintf("%s %g %s", s.Name(), p.Timeout, p.Command), func() (*pool, error) { return new(pool), nil })
	return err
}

func arguments(command string) (argv []string, err error) {
	words, err := text.SplitCommand(command)
	if err == nil && len(words) == 0 {
		err = errors.New("is needed: the program to start, as in: python3 detector.py")
	}
	for _, word := range words {
		argv = append(argv, word.Text)
	}
	return argv, err
}

func (p *program) find() (string, error) {
	path, err := exec.LookPath(p.argv[0])
	if lookup, ok := errors.AsType[*exec.Error](err); ok {
		return "", fmt.Errorf("cannot start %q: %w (a script needs its interpreter, as in: python3 detector.py)", p.argv[0], lookup.Err)
	}
	return path, err
}

func (p *program) Start(context.Context) error {
	line, err := json.Marshal(p.header)
	if err == nil {
		p.line = append(line, '\n')
		p.pool.join()
	}
	return err
}

func (p *program) Work(f *graph.Frame) error {
	c, err := p.child(f.Context())
	if err == nil {
		err = c.exchange(f.Context(), func() error { return p.ask(c, f) })
	}
	if err != nil {
		return fmt.Errorf("%q %w", p.Command, err)
	}
	p.pool.put(c)
	return nil
}

// child takes an idle child, or starts one.
func (p *program) child(ctx context.Context) (*child, error) {
	if c := p.pool.take(); c != nil {
		return c, nil
	}
	c, err := startChild(ctx, p.argv, time.Duration(p.Timeout*float64(time.Second)))
	if err != nil {
		return nil, fmt.Errorf("cannot be started: %w", err)
	}
	c.stalled = "did not greet (a Python block does so in risflow.serve)"
	return c, c.exchange(ctx, func() error { return readGreeting(c.out, c.stderr) })
}

// ask sends a frame, and puts the reply on the output wire.
func (p *program) ask(c *child, f *graph.Frame) error {
	first, trials, output := f.Base+int64(f.From), f.To-f.From, p.header.Output
	p.request = append(p.request[:0], p.line...)
	p.request = binary.LittleEndian.AppendUint64(p.request, uint64(first))
	p.request = binary.LittleEndian.AppendUint64(p.request, uint64(trials))
	for _, input := range p.header.Inputs {
		p.request = input.Append(p.request, f.From, f.To)
	}
	c.stalled = "did not read its frame"
	if _, err := c.in.Write(p.request); err != nil {
		return err
	}
	c.stalled = "gave no answer"
	p.shape[0] = trials
	p.reply = slices.Grow(p.reply[:0], trials*output.Bytes())[:trials*output.Bytes()]
	if err := readReply(c.out, output.Name, p.shape, p.reply); err != nil {
		return err
	}
	if err := output.Load(p.reply, f.From, f.To); err != nil {
		return fmt.Errorf("returned %w, in trials %d to %d", err, first, first+int64(trials)-1)
	}
	return nil
}

func (p *program) Close() error {
	p.pool.leave()
	return nil
}
