package sigmf

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/risflow/risflow/graph/text"
)

const (
	dataSuffix = ".sigmf-data"
	metaSuffix = ".sigmf-meta"

	// maxMetadata bounds what is read of a metadata file. Reading stops once global and captures
	// are through, so annotations that follow them may be of any length.
	maxMetadata = 16 << 20
)

// Recording says where samples are and how they are stored.
type Recording struct {
	Path            string
	Datatype        Datatype
	Header, Trailer int64    // bytes at each end of the file that are not samples
	Needs           []string // the extensions that it says a reader must know; none is applied here
}

// rawTypes are the sample types that the suffixes of raw files stand for, besides cf32_le.
var rawTypes = map[string]string{
	".cu8": "cu8", ".ci8": "ci8", ".cs8": "ci8", ".sc8": "ci8", ".ci16": "ci16_le", ".cs16": "ci16_le", ".sc16": "ci16_le",
	".cf64": "cf64_le",
}

// TypeOf returns the sample type that is named or, for "auto", the one that the path's suffix stands for.
func TypeOf(path, datatype string) (Datatype, error) {
	if !strings.EqualFold(datatype, "auto") {
		return ParseDatatype(datatype)
	}
	if name, ok := rawTypes[strings.ToLower(filepath.Ext(path))]; ok {
		return ParseDatatype(name)
	}
	return CF32, nil
}

// pair returns the two files of the recording that path belongs to, or no metadata for a raw file.
func pair(path string) (data, meta string) {
	suffix := filepath.Ext(path)
	stem := strings.TrimSuffix(path, suffix)
	sibling := func(other string) string {
		if suffix == strings.ToUpper(suffix) {
			if _, err := os.Stat(stem + strings.ToUpper(other)); err == nil {
				return stem + strings.ToUpper(other)
			}
		}
		return stem + other
	}
	switch strings.ToLower(suffix) {
	case dataSuffix:
		return path, sibling(metaSuffix)
	case metaSuffix:
		return sibling(dataSuffix), path
	}
	return path, ""
}

// Find describes the recording at path: either file of a SigMF pair, their common stem, or a raw
// file of the given type.
func Find(path string, raw Datatype) (Recording, error) {
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		if _, stemErr := os.Stat(path + metaSuffix); stemErr != nil {
			return Recording{}, fmt.Errorf("%s does not exist", path)
		}
		path += metaSuffix
	}
	if strings.EqualFold(filepath.Ext(path), ".sigmf") {
		return Recording{}, fmt.Errorf("%s is a SigMF archive: unpack it with tar, and give the %s file in it", path, dataSuffix)
	}
	data, meta := pair(path)
	r := Recording{Path: data, Datatype: raw}
	if meta != "" {
		file, err := os.Open(meta)
		if errors.Is(err, fs.ErrNotExist) {
			return r, fmt.Errorf("%s lacks its metadata, %s, which gives the sample type; raw float samples need none if the name ends in .cf32",
				data, filepath.Base(meta))
		} else if err != nil {
			return r, err
		}
		defer file.Close()
		if err := r.describe(file); err != nil {
			return r, fmt.Errorf("%s: %w", meta, err)
		}
	}
	info, err := os.Stat(r.Path)
	if err == nil && info.IsDir() {
		err = fmt.Errorf("%s is a folder, not a recording", r.Path)
	}
	return r, err
}

// Open returns the bytes of the samples.
func (r Recording) Open() (io.ReadCloser, error) {
	file, err := os.Open(r.Path)
	if err != nil || r.Header == 0 && r.Trailer == 0 {
		return file, err
	}
	info, err := file.Stat()
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return struct {
		io.Reader
		io.Closer
	}{io.NewSectionReader(file, r.Header, max(0, max(0, info.Size()-r.Header)-r.Trailer)), file}, nil
}

// metadata holds the fields that decide how samples are read. The specification lets a reader ignore the rest.
type metadata struct {
	global *struct {
		Datatype     string  `json:"core:datatype"`
		Dataset      string  `json:"core:dataset"`
		Channels     float64 `json:"core:num_channels"`
		Trailer      int64   `json:"core:trailing_bytes"`
		MetadataOnly bool    `json:"core:metadata_only"`
		Extensions   any     `json:"core:extensions"`
	}
	captures []struct {
		Header int64 `json:"core:header_bytes"`
	}
}

func (r *Recording) describe(file io.Reader) error {
	head, err := io.ReadAll(io.LimitReader(file, maxMetadata))
	if err != nil {
		return err
	}
	decoded, err := text.Decode(head)
	if err != nil {
		return err
	}
	m, err := parseMetadata(json.NewDecoder(strings.NewReader(decoded)))
	switch {
	case err != nil && len(head) == maxMetadata:
		return fmt.Errorf("global and captures must lie in the first %d MiB of the metadata", maxMetadata>>20)
	case err != nil:
		return fmt.Errorf("this is not SigMF metadata in JSON: %w", err)
	case m.global == nil || m.global.Datatype == "":
		return errors.New("global has no core:datatype, so the sample type is unknown")
	case m.global.MetadataOnly && m.global.Dataset == "": // the specification lets a named dataset win
		return errors.New("the recording has no samples (core:metadata_only)")
	case m.global.Channels > 1:
		return fmt.Errorf("the recording has %g interleaved channels (core:num_channels), and only one can be read", m.global.Channels)
	case strings.ContainsAny(m.global.Dataset, `/\`):
		return fmt.Errorf("core:dataset must name a file in the same folder, not %.80q", m.global.Dataset)
	case m.global.Dataset != "":
		r.Path = filepath.Join(filepath.Dir(r.Path), m.global.Dataset)
	}
	for i, capture := range m.captures {
		if i > 0 && capture.Header != 0 {
			return errors.New("core:header_bytes can be skipped only before the first capture")
		}
		r.Header += capture.Header
	}
	if r.Trailer = m.global.Trailer; r.Header < 0 || r.Trailer < 0 {
		return errors.New("core:header_bytes and core:trailing_bytes cannot be negative")
	}
	r.Needs = mandatory(m.global.Extensions)
	r.Datatype, err = ParseDatatype(m.global.Datatype)
	return err
}

// mandatory names the extensions that are not optional. Before SigMF 1.0 the field was no list, and it is then passed over.
func mandatory(extensions any) (names []string) {
	list, _ := extensions.([]any)
	for _, item := range list {
		if extension, _ := item.(map[string]any); extension["optional"] == false {
			names = append(names, fmt.Sprint(extension["name"]))
		}
	}
	return names
}

func parseMetadata(d *json.Decoder) (m metadata, err error) {
	if start, err := d.Token(); err != nil || start != json.Delim('{') {
		return m, errors.New("it does not start with {")
	}
	for m.global == nil || m.captures == nil {
		key, err := d.Token()
		switch {
		case err != nil:
		case key == json.Delim('}'):
			return m, nil
		case key == "global":
			err = d.Decode(&m.global)
		case key == "captures":
			err = d.Decode(&m.captures)
		default:
			err = d.Decode(new(json.RawMessage))
		}
		if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
			return m, fmt.Errorf("%s cannot be a JSON %s", strings.TrimSpace(fmt.Sprint(key, " ", wrong.Field)), wrong.Value)
		} else if err != nil {
			return m, fmt.Errorf("near byte %d: %w", d.InputOffset(), err)
		}
	}
	return m, nil
}
