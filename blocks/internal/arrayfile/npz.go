package arrayfile

import (
	"archive/zip"
	"bufio"
	"encoding/binary"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"codeberg.org/sbinet/npyio/npy"
)

func (f *File) readNPZ(r io.ReaderAt, size int64, wanted []string) error {
	archive, err := zip.NewReader(r, size)
	if err != nil {
		return fmt.Errorf("%w or damaged: expected the list of variables (%s) that ends an .npz file", errCut, strings.Join(wanted, ", "))
	}
	if len(archive.File) > maxVariables {
		return fmt.Errorf("the file has more than %d variables, the limit", maxVariables)
	}
	for _, member := range archive.File {
		name := printable(strings.TrimSuffix(member.Name, ".npy"))
		f.Names = append(f.Names, name)
		if slices.Contains(wanted, name) {
			if f.Arrays[name], err = readNPY(member, size); err != nil {
				return fmt.Errorf("variable %s: %w", name, err)
			}
		}
	}
	return nil
}

// readNPY leaves only the header to npyio, whose own reading of values takes a cut file for a whole one.
func readNPY(member *zip.File, fileSize int64) (Array, error) {
	opened, err := member.Open()
	if err != nil {
		return Array{}, explain(err)
	}
	defer opened.Close()
	r := bufio.NewReader(opened)
	header, err := readNPYHeader(r)
	if err != nil {
		return Array{}, explain(err)
	}
	numbers, parts := npyStorage(header.Descr.Type)
	if !numbers.valid() {
		return Array{}, fmt.Errorf("expected single, double or whole numbers, found dtype %.40s; .astype(complex) converts an array",
			printable(header.Descr.Type))
	}
	n, err := count(header.Descr.Shape)
	if err != nil {
		return Array{}, err
	}
	if need := uint64(n * parts * numbers.bytes); need > min(member.UncompressedSize64, uint64(fileSize)*maxDeflateRatio) {
		return Array{}, fmt.Errorf("%w: expected %d bytes for %s values", errCut, need, Describe(header.Descr.Shape))
	}
	values := make([]complex128, n)
	err = numbers.read(r, n*parts, func(i int, x float64) {
		if i%parts == 0 {
			values[i/parts] = complex(x, 0)
		} else {
			values[i/parts] = complex(real(values[i/parts]), x)
		}
	})
	if err == nil {
		err = readChecksum(r)
	}
	return Array{Shape: header.Descr.Shape, Values: values, ColumnMajor: header.Descr.Fortran}, explain(err)
}

// readNPYHeader guards npyio, which trusts the length and the syntax of a header.
func readNPYHeader(r *bufio.Reader) (header npy.Header, err error) {
	defer func() {
		if recover() != nil {
			err = errDamaged
		}
	}()
	const version, length, longest = 6, 8, 1 << 16 // two offsets in the header, and a limit
	if start, _ := r.Peek(length + 4); start[version] > 1 && binary.LittleEndian.Uint32(start[length:]) > longest {
		return header, errDamaged
	}
	reader, err := npy.NewReader(r)
	if err != nil {
		return header, err
	}
	return reader.Header, nil
}

// npyStorage reads a dtype such as '<c16'. A complex value is two parts.
func npyStorage(dtype string) (numbers storage, parts int) {
	dtype = strings.Trim(dtype, `'"`)
	if len(dtype) < 3 {
		return storage{}, 0
	}
	numbers = storage{kind: dtype[1], order: binary.LittleEndian}
	numbers.bytes, _ = strconv.Atoi(dtype[2:]) // zero is not valid
	if dtype[0] == '>' {
		numbers.order = binary.BigEndian
	}
	if numbers.kind == 'c' {
		return storage{'f', numbers.bytes / 2, numbers.order}, 2
	}
	return numbers, 1
}
