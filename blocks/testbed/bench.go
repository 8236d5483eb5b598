package testbed

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"time"

	"github.com/risflow/risflow/hw"
	"github.com/risflow/risflow/hw/meter"
	"github.com/risflow/risflow/hw/rig"
)

// bench is the wire that lends an open board and meter to the block that sends over them.
type bench struct {
	groups        [][]int
	base, pattern hw.Pattern
	unit          complex128 // the root of the mean power over all patterns

	rig      *rig.Rig
	log      *os.File
	began    time.Time
	hasPhase *bool
}

func (b *bench) open(ctx context.Context, plan *rig.Plan, logPath string) (err error) {
	if b.rig, err = plan.Open(ctx); err != nil || logPath == "" {
		return err
	}
	// Readings cannot be made again, so they are added to a file that exists.
	if b.log, err = os.OpenFile(logPath, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666); err != nil {
		return errors.Join(err, b.close())
	}
	if info, statErr := b.log.Stat(); statErr == nil && info.Size() == 0 {
		if _, err = fmt.Fprintln(b.log, "seconds,stage,pattern,dbm,re,im"); err != nil {
			return errors.Join(err, b.close())
		}
	}
	b.began = time.Now()
	return nil
}

func (b *bench) close() error {
	err := b.rig.Close()
	if b.log != nil {
		err = errors.Join(err, b.log.Close())
	}
	return err
}

// measure flips the groups whose bits are set in number, and returns the mean of some readings:
// the field, or from a power meter its magnitude.
func (b *bench) measure(ctx context.Context, stage string, number, readings int) (complex128, error) {
	states := b.rig.Layout.States()
	for group, elements := range b.groups {
		for _, i := range elements {
			b.pattern[i] = uint8((int(b.base[i]) + number>>group&1*states/2) % states)
		}
	}
	var field complex128
	var milliwatts float64
	for k := range readings {
		reading, err := b.read(ctx, k == 0)
		if err == nil {
			err = b.record(stage, reading)
		}
		if err != nil {
			return 0, err
		}
		field, milliwatts = field+reading.Field, milliwatts+reading.Milliwatts
	}
	if *b.hasPhase {
		return field / complex(float64(readings), 0), nil
	}
	return complex(math.Sqrt(milliwatts/float64(readings)), 0), nil
}

func (b *bench) read(ctx context.Context, setFirst bool) (meter.Reading, error) {
	if setFirst {
		return b.rig.Measure(ctx, b.pattern)
	}
	return b.rig.Read(ctx)
}

func (b *bench) record(stage string, r meter.Reading) error {
	if b.hasPhase == nil {
		b.hasPhase = &r.HasPhase
	}
	if b.log != nil {
		field := ","
		if r.HasPhase {
			field = fmt.Sprintf("%g,%g", real(r.Field), imag(r.Field))
		}
		_, err := fmt.Fprintf(b.log, "%.4f,%s,%s,%.4f,%s\n", time.Since(b.began).Seconds(), stage, b.rig.Layout.Hex(b.pattern), r.DBm(), field)
		if err != nil {
			return err
		}
	}
	if r.HasPhase != *b.hasPhase {
		return errors.New("the meter gives a pair re,im for some readings and one number for others")
	}
	return nil
}
