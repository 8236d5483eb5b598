package arrayfile

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"math/cmplx"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const fixtures = "../../../testdata/channels"

func fixture(t testing.TB, name string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(fixtures, name))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func read(data []byte, wanted ...string) (*File, error) {
	return Read(bytes.NewReader(data), int64(len(data)), wanted...)
}

func TestReadsWhatSciPyAndNumPyWrite(t *testing.T) {
	link := map[string]float64{"H": 1e-4, "G": 1e-5, "D": 1e-8}
	shapes := map[string][]int{"H": {3, 2, 5}, "G": {4, 3, 5}, "D": {4, 2, 5}}
	for name, scales := range map[string]map[string]float64{
		"v6.mat": link, "v7.mat": link, "single.mat": link, "narrow.mat": {"H": 1},
		"c_order.npz": link, "fortran.npz": link, "big_endian.npz": link, "real.npz": {"H": 1e-4, "G": 1e-5, "D": -1},
	} {
		file, err := read(fixture(t, name), "H", "G", "D")
		if err != nil || len(file.Arrays) != len(scales) {
			t.Fatalf("%s: %v, %v", name, file, err)
		}
		for variable, scale := range scales {
			a := file.Arrays[variable]
			if !slices.Equal(a.Shape, shapes[variable]) {
				t.Fatalf("%s: %s is %v", name, variable, a.Shape)
			}
			for n := range a.Values {
				i, j, k := n%a.Size(0), n/a.Size(0)%a.Size(1), n/a.Size(0)/a.Size(1)
				want := complex(scale*float64(1+i+10*j), scale*float64(k-2))
				if name == "real.npz" {
					want = complex(real(want), 0)
				}
				if got := a.At(i, j, k); cmplx.Abs(got/want-1) > 1e-7 {
					t.Fatalf("%s: %s[%d,%d,%d] = %v, want %v", name, variable, i, j, k, got, want)
				}
			}
		}
	}
}

func npz(t *testing.T, a Named) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := WriteNPZ(&file, []Named{a}); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func TestRefusals(t *testing.T) {
	v6, v7, plain := fixture(t, "v6.mat"), fixture(t, "v7.mat"), fixture(t, "c_order.npz")
	changed := func(data []byte, at int, with ...byte) []byte {
		data = slices.Clone(data)
		copy(data[at:], with)
		return data
	}
	endOfH := matHeaderBytes + tagBytes + int(binary.LittleEndian.Uint32(v7[matHeaderBytes+4:]))
	const rowsOfH = matHeaderBytes + 32
	var notNPY bytes.Buffer
	archive := zip.NewWriter(&notNPY)
	if _, err := archive.Create("H.npy"); err != nil || archive.Close() != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		data           []byte
		variable, want string
	}{
		{nil, "H", "empty"},
		{[]byte("1,2,3\n"), "H", "neither a MAT-file"},
		{changed(v7, 124, 0, 2), "H", "save('new.mat', '-v7'"},
		{[]byte("# Created by Octave 9\n"), "H", "save('new.mat', '-v7'"},
		{[]byte("\x93NUMPY"), "H", "numpy.savez"},
		{v6, "cell", "variable cell: expected an array of numbers, found a cell array"},
		{v7, "setup", "a struct"},
		{v7, "sparse", "full()"},
		{v7, "note", "found text"},
		{plain, "cell", "dtype '|O'"},
		{v6[:len(v6)-9], "H", "variable D: the file is cut short"},
		{changed(v7, endOfH-1, ^v7[endOfH-1]), "H", "variable H: the file is damaged"},
		{changed(plain, len(plain)-500, ^plain[len(plain)-500]), "D", "variable D: the file is damaged"},
		{changed(fixture(t, "narrow.mat"), rowsOfH, 0x10), "H", "the limit is"},
		{changed(fixture(t, "narrow.mat"), rowsOfH, 0, 1), "H", "no room for 65539 x 2 x 5"},
		{changed(fixture(t, "narrow.mat"), rowsOfH, 0xff), "H", "damaged"},
		{npz(t, Named{Name: "H", Dtype: "<c8", Shape: []int{1 << 30, 1 << 30, 1 << 30}}), "H", "the limit is"},
		{npz(t, Named{Name: "H", Dtype: "<c8", Shape: []int{1000, 1000}}), "H", "expected 8000000 bytes"},
		{npz(t, Named{Name: "H", Dtype: "<c8", Shape: []int{2}, Data: make([]byte, 8)}), "H", "cut short"},
		{notNPY.Bytes(), "H", "damaged"},
	} {
		if _, err := read(c.data, c.variable); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

// Only a cut between two variables leaves a valid MAT-file.
func TestEveryCutIsNoticed(t *testing.T) {
	for name, boundaries := range map[string]int{"v6.mat": 9, "v7.mat": 9, "fortran.npz": 0} {
		data, passed := fixture(t, name), 0
		for size := range data {
			if _, err := read(data[:size], "H", "G", "D"); err == nil {
				passed++
			} else if size > 6 && !strings.Contains(err.Error(), "cut short") {
				t.Fatalf("%s cut at %d: %v", name, size, err)
			}
		}
		if passed != boundaries {
			t.Errorf("%s: %d cuts passed, want %d", name, passed, boundaries)
		}
	}
}

func TestWrittenFileReadsBack(t *testing.T) {
	file, err := read(npz(t, Named{"x", "<i2", []int{1, 2}, []byte{7, 0, 0xfe, 0xff}}), "x")
	if err != nil || !slices.Equal(file.Arrays["x"].Values, []complex128{7, -2}) || !slices.Equal(file.Arrays["x"].Shape, []int{1, 2}) {
		t.Fatal(file, err)
	}
}

func FuzzRead(f *testing.F) {
	for _, name := range []string{"v6.mat", "v7.mat", "narrow.mat", "c_order.npz", "fortran.npz"} {
		f.Add(fixture(f, name))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		file, err := read(data, "H", "G", "D")
		if err != nil {
			return
		}
		for name, a := range file.Arrays {
			if n, err := count(a.Shape); err != nil || n != len(a.Values) {
				t.Errorf("%s is %v with %d values", name, a.Shape, len(a.Values))
			}
		}
	})
}
