// Package arrayfile reads numeric arrays from MATLAB and NumPy files, and writes NumPy files.
package arrayfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"
)

const (
	// MaxValues is the most numbers that one variable may hold: 1 GiB of complex doubles.
	MaxValues = 1 << 26

	maxDimensions = 32
	maxVariables  = 10000
	// maxDeflateRatio is the most that the deflate format can expand its input by.
	maxDeflateRatio = 1032
)

// Array is a numeric variable of any class, real or complex.
type Array struct {
	Shape       []int
	Values      []complex128
	ColumnMajor bool // the first index runs fastest, as in MATLAB and Fortran; otherwise the last does
}

// File is what was read from a file.
type File struct {
	Names  []string         // of every variable, in the file's order
	Arrays map[string]Array // the wanted variables that the file has
}

var (
	errCut     = errors.New("the file is cut short")
	errDamaged = errors.New("the file is damaged")
)

// Read reads the wanted variables from a MAT-file of version 6 or 7, or from a NumPy .npz file. It tells
// them apart by their content. Other variables may be of any kind and size, and are not unpacked.
func Read(r io.ReaderAt, size int64, wanted ...string) (*File, error) {
	head := make([]byte, min(size, matHeaderBytes))
	if _, err := r.ReadAt(head, 0); err != nil && len(head) > 0 {
		return nil, err
	}
	starts := func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) }
	file := &File{Arrays: map[string]Array{}}
	switch {
	case size == 0:
		return nil, errors.New("the file is empty")
	case starts("PK"):
		return file, file.readNPZ(r, size, wanted)
	case bytes.HasSuffix(head, []byte("\x00\x02IM")), starts("MATLAB 7.3"), starts("\x89HDF"):
		return nil, fmt.Errorf("this is a version 7.3 (HDF5) file; %s", howToConvert)
	case starts("# Created by Octave"), starts("Octave-1-"):
		return nil, fmt.Errorf("this is Octave's own format; %s", howToConvert)
	case starts("\x93NUMPY"):
		return nil, errors.New("a .npy file holds one array without a name; write them with numpy.savez('channels.npz', H=H, G=G, D=D)")
	case starts("version https://git-lfs"):
		return nil, errors.New("this is a Git LFS pointer; fetch the file itself with: git lfs pull")
	case starts("MATLAB") && size < matHeaderBytes:
		return nil, fmt.Errorf("%w, inside its header", errCut)
	}
	order := matByteOrder(head)
	if order == nil {
		return nil, fmt.Errorf("this is neither a MAT-file of version 6 or 7 nor a NumPy .npz file; if it is an older MAT-file, %s", howToConvert)
	}
	return file, file.readMAT(io.NewSectionReader(r, matHeaderBytes, size-matHeaderBytes), order, wanted)
}

const howToConvert = "convert it in MATLAB or Octave with: s = load('old.mat'); save('new.mat', '-v7', '-struct', 's')"

// Size returns the length of a dimension. As in MATLAB, those beyond the last have length 1.
func (a Array) Size(dimension int) int {
	if dimension < len(a.Shape) {
		return a.Shape[dimension]
	}
	return 1
}

// At returns a value of an array that has at most three dimensions longer than 1.
func (a Array) At(i, j, k int) complex128 {
	if a.ColumnMajor {
		return a.Values[(k*a.Size(1)+j)*a.Size(0)+i]
	}
	return a.Values[(i*a.Size(1)+j)*a.Size(2)+k]
}

// Describe puts a shape into words, such as "64 x 1 x 100".
func Describe(shape []int) string {
	if len(shape) == 0 {
		return "a scalar"
	}
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(shape), "[]"), " ", " x ")
}

// count returns the number of values in an array of this shape, or refuses it as too large.
func count(shape []int) (int, error) {
	n := 1.0
	for _, size := range shape {
		if size < 0 {
			return 0, fmt.Errorf("%w: its size is %s", errDamaged, Describe(shape))
		}
		n *= float64(size)
	}
	if len(shape) > maxDimensions || !(n <= MaxValues) {
		return 0, fmt.Errorf("it is %s, and the limit is %d values", Describe(shape[:min(len(shape), maxDimensions)]), MaxValues)
	}
	return int(n), nil
}

// printable keeps a name from a file fit for a terminal.
func printable(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsPrint(r) {
			return r
		}
		return unicode.ReplacementChar
	}, name)
}
