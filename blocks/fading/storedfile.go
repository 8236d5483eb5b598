package fading

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"os"
	"slices"
	"strings"

	"github.com/risflow/risflow/blocks/internal/arrayfile"
	"github.com/risflow/risflow/graph"
)

// The same limits as for drawn channels.
const (
	maxStoredElements = 65536
	maxStoredAntennas = 1024
	maxStoredGainDB   = 400
)

// channelFile says where channels are stored. The layout is that of SimRIS: the link is G diag(phi) H + D.
type channelFile struct {
	File string `param:"file" role:"input" help:"a MAT-file of version 6 or 7, or a NumPy .npz file"`
	H    string `param:"h" help:"the variable for the hop to the surface: elements x tx x realisations"`
	G    string `param:"g" help:"the variable for the hop from the surface: rx x elements x realisations"`
	D    string `param:"d" help:"the variable for the direct path: rx x tx x realisations; none leaves it out, and a file need not have D"`
	Tx   int    `param:"tx" min:"0" max:"1024" help:"use only the first transmit antennas; 0 for all"`
	Rx   int    `param:"rx" min:"0" max:"1024" help:"use only the first receive antennas; 0 for all"`
}

// channelSet holds a file's channels with each hop at unit mean power.
type channelSet struct {
	elements, tx, rx, realisations int

	incident, reflected, direct *realisations // direct is nil if there is no such path
	gainDB                      float64
	directPower                 float32
}

// realisations holds each row of a plane for all realisations, so that a frame's lanes lie side by side.
type realisations struct{ re, im []float32 }

func (f channelFile) load() (*channelSet, error) {
	set, err := f.read()
	if _, blamed := errors.AsType[*graph.Error](err); err != nil && !blamed {
		return nil, graph.BadParam("file", "%s: %w", f.File, err)
	}
	return set, err
}

func (f channelFile) read() (*channelSet, error) {
	file, err := f.open()
	if err != nil {
		return nil, err
	}
	for _, v := range []struct{ param, name string }{{"h", f.H}, {"g", f.G}, {"d", f.D}} {
		optional := v.param == "d" && (v.name == "D" || v.name == "none" || v.name == "")
		if _, found := file.Arrays[v.name]; !found && !optional {
			return nil, fmt.Errorf("it has no variable %s, but %.300s; parameter %s names another",
				v.name, cmp.Or(strings.Join(file.Names, ", "), "none at all"), v.param)
		}
	}
	h, g, d := file.Arrays[f.H], file.Arrays[f.G], file.Arrays[f.D]
	if err := f.check(h, g, d); err != nil {
		return nil, err
	}
	set := &channelSet{elements: h.Size(0), tx: cmp.Or(f.Tx, h.Size(1)), rx: cmp.Or(f.Rx, g.Size(0)), realisations: h.Size(2)}
	switch {
	case set.tx > h.Size(1):
		return nil, graph.BadParam("tx", "%d transmit antennas are asked for, but %s in %s has %d", set.tx, f.H, f.File, h.Size(1))
	case set.rx > g.Size(0):
		return nil, graph.BadParam("rx", "%d receive antennas are asked for, but %s in %s has %d", set.rx, f.G, f.File, g.Size(0))
	case set.elements > maxStoredElements || max(set.tx, set.rx) > maxStoredAntennas:
		return nil, fmt.Errorf("variables %s and %s have %d elements and %d by %d antennas; the limits are %d and %d",
			f.H, f.G, set.elements, set.rx, set.tx, maxStoredElements, maxStoredAntennas)
	}
	return set, set.fill(h, g, d)
}

func (f channelFile) open() (*arrayfile.File, error) {
	if f.File == "" {
		return nil, graph.BadParam("file", "is needed: a .mat or .npz file with H, G and D, as in --set file=channels.mat")
	}
	info, err := os.Stat(f.File)
	if err != nil {
		return nil, errors.Unwrap(err)
	}
	if !info.Mode().IsRegular() {
		return nil, errors.New("this is not a regular file")
	}
	file, err := os.Open(f.File)
	if err != nil {
		return nil, errors.Unwrap(err)
	}
	defer file.Close()
	return arrayfile.Read(file, info.Size(), f.H, f.G, f.D)
}

// check takes the sizes from H, and the receive antennas from G. An empty D, as in D = [], is no path.
func (f channelFile) check(h, g, d arrayfile.Array) error {
	elements, tx, rx, count := h.Size(0), h.Size(1), g.Size(0), h.Size(2)
	for _, v := range []struct {
		name   string
		array  arrayfile.Array
		want   [3]int
		layout string
	}{
		{f.H, h, [3]int{elements, tx, count}, "elements x tx x realisations"},
		{f.G, g, [3]int{rx, elements, count}, fmt.Sprintf("rx x %d x %d (rx x elements x realisations), since %s is %s",
			elements, count, f.H, arrayfile.Describe(h.Shape))},
		{f.D, d, [3]int{rx, tx, count}, fmt.Sprintf("%d x %d x %d (rx x tx x realisations)", rx, tx, count)},
	} {
		a := v.array
		if len(a.Values) == 0 && v.name != f.H && v.name != f.G {
			continue
		}
		if [3]int{a.Size(0), a.Size(1), a.Size(2)} != v.want || len(a.Values) == 0 || len(a.Values) != v.want[0]*v.want[1]*v.want[2] {
			return fmt.Errorf("variable %s is %s; expected %s", v.name, arrayfile.Describe(a.Shape), v.layout)
		}
		if i := slices.IndexFunc(a.Values, func(z complex128) bool { return cmplx.IsNaN(z) || cmplx.IsInf(z) }); i >= 0 {
			realisation := i % count
			if a.ColumnMajor {
				realisation = i / (a.Size(0) * a.Size(1))
			}
			return fmt.Errorf("variable %s holds %v in realisation %d of %d; expected finite numbers", v.name, a.Values[i], realisation+1, count)
		}
	}
	return nil
}

// part is the share of a variable that is used, with its values in the order of a plane's rows.
type part struct {
	rows, realisations int
	at                 func(row, realisation int) complex128
}

func (set *channelSet) fill(h, g, d arrayfile.Array) error {
	n, tx, count := set.elements, set.tx, set.realisations
	incident := part{tx * n, count, func(row, k int) complex128 { return h.At(row%n, row/n, k) }}
	reflected := part{set.rx * n, count, func(row, k int) complex128 { return g.At(row/n, row%n, k) }}
	direct := part{min(len(d.Values), set.rx*tx), count, func(row, k int) complex128 { return d.At(row/tx, row%tx, k) }}

	hRMS, gRMS, dRMS := incident.rms(), reflected.rms(), direct.rms()
	// The scale is one element's path, unless that is so weak that the direct path would overflow on it.
	scale := max(hRMS*gRMS, dRMS*math.Pow(10, -maxDirectDB/20.0))
	if hRMS*gRMS == 0 {
		scale = dRMS
	}
	if set.gainDB = 20 * math.Log10(scale); scale == 0 {
		return errors.New("every path between the antennas in use is zero")
	} else if math.Abs(set.gainDB) > maxStoredGainDB {
		return fmt.Errorf("its path gain is %.0f dB; expected linear amplitudes, within %d dB of 1", set.gainDB, maxStoredGainDB)
	}
	hRMS = cmp.Or(hRMS, 1)
	set.incident, set.reflected = incident.over(hRMS), reflected.over(scale/hRMS)
	if dRMS > 0 {
		set.direct, set.directPower = direct.over(scale), float32(dRMS/scale*dRMS/scale)
	}
	return nil
}

func (p part) rms() float64 {
	sum := 0.0
	for k := range p.realisations {
		for row := range p.rows {
			z := p.at(row, k)
			sum += real(z * cmplx.Conj(z))
		}
	}
	return math.Sqrt(sum / float64(max(1, p.rows*p.realisations)))
}

func (p part) over(scale float64) *realisations {
	table := &realisations{make([]float32, p.rows*p.realisations), make([]float32, p.rows*p.realisations)}
	for k := range p.realisations {
		for row := range p.rows {
			z, i := p.at(row, k), row*p.realisations+k
			table.re[i], table.im[i] = float32(real(z)/scale), float32(imag(z)/scale)
		}
	}
	return table
}
