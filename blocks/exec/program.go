// Package exec has the blocks whose work is done by another program, such as a NumPy function.
// Each running copy of a graph starts the program once, and streams whole frames through its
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
)

// program is what the exec blocks have in common.
type program struct {
	Command string  `param:"command" role:"program" help:"the program and its arguments, with quotes round any that has spaces; no shell runs it"`
	Timeout float64 `param:"timeout_s" min:"0.01" max:"1e6" help:"time that it may take to start, and to answer each frame"`

	argv           []string
	hello          hello
	child          *child
	request, reply []byte
	shape          []int // of the reply
}

var defaults = program{Timeout: 60}

func (p *program) setup(s *graph.Setup, l link, inputs []fields.Field, output fields.Field) (err error) {
	if p.argv, err = splitCommand(p.Command); err == nil {
		p.argv[0], err = graph.Shared(s, "exec "+p.argv[0], p.find)
	}
	if err != nil {
		return graph.BadParam("command", "%w", err)
	}
	key := s.Key()
	p.hello = hello{Block: s.Name(), Key: fmt.Sprintf("%016x%016x", key[0], key[1]), Link: l, Inputs: inputs, Output: output}
	p.shape = append([]int{0}, output.Shape...)
	return nil
}

func (p *program) find() (string, error) {
	path, err := exec.LookPath(p.argv[0])
	if lookup, ok := errors.AsType[*exec.Error](err); ok {
		return "", fmt.Errorf("cannot start %q: %w (a script needs its interpreter, as in: python3 detector.py)", p.argv[0], lookup.Err)
	}
	return path, err
}

func (p *program) Start(ctx context.Context) error {
	line, err := json.Marshal(p.hello)
	if err != nil {
		return err
	}
	if p.child, err = startChild(ctx, p.argv, time.Duration(p.Timeout*float64(time.Second))); err != nil {
		return fmt.Errorf("cannot start %q: %w", p.Command, err)
	}
	return p.exchange(ctx, func() error {
		if err := readGreeting(p.child.out, p.child.stderr); err != nil {
			return err
		}
		_, err := p.child.in.Write(append(line, '\n'))
		return err
	})
}

func (p *program) Work(f *graph.Frame) error {
	first, trials, output := f.Base+int64(f.From), f.To-f.From, p.hello.Output
	p.request = binary.LittleEndian.AppendUint64(p.request[:0], uint64(first))
	p.request = binary.LittleEndian.AppendUint64(p.request, uint64(trials))
	for _, input := range p.hello.Inputs {
		p.request = input.Append(p.request, f.From, f.To)
	}
	p.shape[0] = trials
	p.reply = slices.Grow(p.reply[:0], trials*output.Bytes())[:trials*output.Bytes()]
	return p.exchange(f.Context(), func() error {
		if _, err := p.child.in.Write(p.request); err != nil {
			return err
		}
		if err := readReply(p.child.out, output.Name, p.shape, p.reply); err != nil {
			return err
		}
		if err := output.Load(p.reply, f.From, f.To); err != nil {
			return fmt.Errorf("returned %w, in trials %d to %d", err, first, first+int64(trials)-1)
		}
		return nil
	})
}

func (p *program) exchange(ctx context.Context, talk func() error) error {
	if err := p.child.exchange(ctx, talk); err != nil {
		return fmt.Errorf("%q %w", p.Command, err)
	}
	return nil
}

func (p *program) Close() error {
	p.child.close()
	return nil
}
