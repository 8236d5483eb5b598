package arrayfile

import (
	"archive/zip"
	"encoding/binary"
	"fmt"
	"io"
	"strings"

	"codeberg.org/sbinet/npyio/npy"
)

// Named is an array to write.
type Named struct {
	Name  string
	Dtype string // as NumPy spells it, such as "<c8"
	Shape []int
	Data  []byte // the last index runs fastest
}

// WriteNPZ writes what numpy.load reads. Equal arrays give equal bytes.
func WriteNPZ(w io.Writer, arrays []Named) error {
	archive := zip.NewWriter(w)
	for _, a := range arrays {
		member, err := archive.CreateHeader(&zip.FileHeader{Name: a.Name + ".npy"})
		if err != nil {
			return err
		}
		for _, part := range [][]byte{a.header(), a.Data} {
			if _, err := member.Write(part); err != nil {
				return err
			}
		}
	}
	return archive.Close()
}

// header follows version 1.0 of the NPY format. npyio's writer takes a shape only from a Go type.
func (a Named) header() []byte {
	const prefix, alignment = 10, 64
	var shape strings.Builder
	for _, size := range a.Shape {
		fmt.Fprintf(&shape, "%d,", size)
	}
	text := fmt.Sprintf("{'descr': '%s', 'fortran_order': False, 'shape': (%s), }", a.Dtype, &shape)
	text += strings.Repeat(" ", -(prefix+len(text)+1)&(alignment-1)) + "\n"
	header := append(npy.Magic[:], 1, 0)
	return append(binary.LittleEndian.AppendUint16(header, uint16(len(text))), text...)
}
