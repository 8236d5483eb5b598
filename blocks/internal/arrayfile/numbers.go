package arrayfile

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
)

// storage is how numbers lie in a file.
type storage struct {
	kind  byte // as NumPy has them: 'f' floating point, 'i' signed, 'u' unsigned
	bytes int
	order binary.ByteOrder
}

func (s storage) valid() bool {
	whole := s.kind == 'i' || s.kind == 'u'
	return (whole || s.kind == 'f') && (s.bytes == 4 || s.bytes == 8) || whole && (s.bytes == 1 || s.bytes == 2)
}

// read passes the next n numbers to put, with their positions.
func (s storage) read(r io.Reader, n int, put func(i int, x float64)) error {
	const atOnce = 8192
	buffer := make([]byte, min(n, atOnce)*s.bytes)
	for first := 0; first < n; first += atOnce {
		batch := min(n-first, atOnce)
		if err := fill(r, buffer[:batch*s.bytes]); err != nil {
			return err
		}
		for i := range batch {
			put(first+i, s.decode(buffer[i*s.bytes:]))
		}
	}
	return nil
}

func (s storage) decode(b []byte) float64 {
	var raw uint64
	switch s.bytes {
	case 1:
		raw = uint64(b[0])
	case 2:
		raw = uint64(s.order.Uint16(b))
	case 4:
		raw = uint64(s.order.Uint32(b))
	default:
		raw = s.order.Uint64(b)
	}
	switch unused := 64 - 8*s.bytes; {
	case s.kind == 'u':
		return float64(raw)
	case s.kind == 'i':
		return float64(int64(raw<<unused) >> unused)
	case s.bytes == 4:
		return float64(math.Float32frombits(uint32(raw)))
	}
	return math.Float64frombits(raw)
}

// fill is io.ReadFull for data that must be there.
func fill(r io.Reader, b []byte) error {
	_, err := io.ReadFull(r, b)
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return errCut
	}
	return err
}

// readChecksum reads past the last value, which is when a decompressor checks its sum.
func readChecksum(r io.Reader) error {
	const slack = 1 << 20 // a writer may leave a little after the values
	n, err := io.Copy(io.Discard, io.LimitReader(r, slack))
	if n == slack {
		return errDamaged
	}
	return err
}

// explain puts a decompressor's complaint in the user's terms.
func explain(err error) error {
	if err == nil || errors.Is(err, errCut) || errors.Is(err, errDamaged) {
		return err
	}
	return fmt.Errorf("%w (%v)", errDamaged, err)
}
