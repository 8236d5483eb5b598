package board

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/lexer"
	"github.com/goccy/go-yaml/token"
	"go.bug.st/serial"

	"github.com/risflow/risflow/hw"
)

// maxProtocolBytes is the largest driver file.
const maxProtocolBytes = 128 << 10

// Protocol is a home-built board, as its driver file describes it. A command is Prefix, the packed
// pattern in the order of Wiring, and Suffix.
type Protocol struct {
	Layout                hw.Layout
	Wiring                hw.Wiring
	Packing               hw.Packing
	Prefix, Suffix, Reply []byte
	WaitAfterOpen         time.Duration

	frequencyHz float64
	mode        serial.Mode
	link        hw.ControlLink
	clear       []byte
	timeout     time.Duration
}

// WireTime returns how long a number of characters take on the wire.
func (p Protocol) WireTime(characters int) time.Duration {
	return time.Duration(p.link.WireSeconds(characters) * float64(time.Second))
}

// protocolFile is the YAML of a driver file. Keys of several types are checked after decoding.
type protocolFile struct {
	Rows            int     `yaml:"rows"`
	Columns         int     `yaml:"columns"`
	Bits            int     `yaml:"bits"`
	FrequencyHz     float64 `yaml:"frequency_hz"`
	PitchAcrossMM   float64 `yaml:"pitch_across_mm"`
	PitchDownMM     float64 `yaml:"pitch_down_mm"`
	Baud            int     `yaml:"baud"`
	Framing         string  `yaml:"framing"`
	Encoding        string  `yaml:"encoding"`
	BitOrder        string  `yaml:"bit_order"`
	Order           any     `yaml:"order"`
	Prefix          any     `yaml:"prefix"`
	Suffix          any     `yaml:"suffix"`
	Reply           any     `yaml:"reply"`
	Clear           any     `yaml:"clear"`
	WaitAfterOpenMS float64 `yaml:"wait_after_open_ms"`
	TimeoutMS       float64 `yaml:"timeout_ms"`
}

const protocolKeys = "rows, columns, bits, frequency_hz, pitch_across_mm, pitch_down_mm, baud, framing, encoding, " +
	"bit_order, order, prefix, suffix, reply, clear, wait_after_open_ms, timeout_ms"

// ParseProtocol reads the text of a driver file.
func ParseProtocol(text string) (Protocol, error) {
	text += "\n" // the lexer drops a tag that ends the file
	if err := checkFlat(text); err != nil {
		return Protocol{}, err
	}
	f := protocolFile{Bits: 1, FrequencyHz: 5.5e9, Baud: 115200, Framing: "8N1", Encoding: "hex", BitOrder: "msb", TimeoutMS: 500}
	if err := yaml.UnmarshalWithOptions([]byte(text), &f, yaml.DisallowUnknownField()); err != nil {
		return Protocol{}, explainYAML(err)
	}
	switch {
	case f.Rows == 0 || f.Columns == 0:
		return Protocol{}, errors.New("rows and columns must both be given")
	case !(f.FrequencyHz >= 1e6 && f.FrequencyHz <= 1e13):
		return Protocol{}, fmt.Errorf("frequency_hz must be 1e6 to 1e13, not %g", f.FrequencyHz)
	case !(f.WaitAfterOpenMS >= 0 && f.WaitAfterOpenMS <= 60_000):
		return Protocol{}, fmt.Errorf("wait_after_open_ms must be 0 to 60000, not %g", f.WaitAfterOpenMS)
	case !(f.TimeoutMS >= 1 && f.TimeoutMS <= 60_000):
		return Protocol{}, fmt.Errorf("timeout_ms must be 1 to 60000, not %g", f.TimeoutMS)
	}
	p := Protocol{
		frequencyHz:   f.FrequencyHz,
		WaitAfterOpen: time.Duration(f.WaitAfterOpenMS * float64(time.Millisecond)),
		timeout:       time.Duration(f.TimeoutMS * float64(time.Millisecond)),
	}
	for _, read := range []func(protocolFile) error{p.readLayout, p.readOrder, p.readSerial, p.readCommand} {
		if err := read(f); err != nil {
			return Protocol{}, err
		}
	}
	return p, nil
}

// checkFlat refuses what a driver file never needs and a YAML parser pays for dearly.
func checkFlat(text string) error {
	if len(text) > maxProtocolBytes {
		return fmt.Errorf("the file is larger than the limit of %d KiB", maxProtocolBytes>>10)
	}
	const maxStructure = 64 // keys and lists
	structure := 0
	for _, t := range lexer.Tokenize(text) {
		switch t.Type {
		case token.AnchorType, token.AliasType, token.TagType:
			return fmt.Errorf("line %d: put %.20q in double quotes; a driver file has no anchors, aliases or tags", t.Position.Line, t.Value)
		case token.SequenceStartType, token.MappingStartType, token.MappingValueType, token.MappingKeyType:
			structure++
		case token.SequenceEntryType:
			if t.NextType() == token.SequenceEntryType {
				structure++
			}
		}
		if structure > maxStructure {
			return fmt.Errorf("line %d: more than the limit of %d keys and lists", t.Position.Line, maxStructure)
		}
	}
	return nil
}

func explainYAML(err error) error {
	yamlErr, ok := errors.AsType[yaml.Error](err)
	if !ok || yamlErr.GetToken() == nil {
		return err
	}
	at, message := yamlErr.GetToken(), yamlErr.GetMessage()
	if _, unknown := errors.AsType[*yaml.UnknownFieldError](err); unknown {
		message += "; the keys are " + protocolKeys
	}
	if mismatch, ok := errors.AsType[*yaml.TypeError](err); ok {
		message = fmt.Sprintf("%.40q does not fit here; expected %s", at.Value, expectedValue(mismatch.DstType.Kind().String()))
	}
	return fmt.Errorf("line %d: %s", at.Position.Line, message)
}

func expectedValue(kind string) string {
	switch kind {
	case "int", "float64":
		return "a number"
	case "string":
		return "a word"
	}
	return "lines of the form key: value"
}

func (p *Protocol) readLayout(f protocolFile) error {
	pitch := func(mm float64) float64 {
		if mm == 0 {
			return hw.SpeedOfLight / f.FrequencyHz / 2
		}
		return mm / 1e3
	}
	p.Layout = hw.Layout{Rows: f.Rows, Columns: f.Columns, Bits: f.Bits, PitchAcross: pitch(f.PitchAcrossMM), PitchDown: pitch(f.PitchDownMM)}
	return p.Layout.Check()
}

func (p *Protocol) readOrder(f protocolFile) error {
	elements := p.Layout.Elements()
	if list, ok := f.Order.([]any); ok {
		seen := make([]bool, elements)
		for _, item := range list {
			number, ok := item.(uint64)
			if !ok || number < 1 || number > uint64(elements) || seen[number-1] {
				return fmt.Errorf("order must list each element from 1 to %d once, but has %.20v", elements, item)
			}
			seen[number-1], p.Wiring = true, append(p.Wiring, int(number-1))
		}
		if len(list) != elements {
			return fmt.Errorf("order lists %d of the %d elements", len(list), elements)
		}
		return nil
	}
	order := "rows"
	if f.Order != nil {
		order = strings.ToLower(fmt.Sprint(f.Order))
	}
	along, snake := strings.CutPrefix(order, "snake-")
	if along != "rows" && along != "columns" {
		return fmt.Errorf("order is rows, columns, snake-rows, snake-columns or a list of element numbers, not %.40q", order)
	}
	lines, err := p.Layout.Groups(along)
	for i, line := range lines {
		if snake && i%2 == 1 {
			slices.Reverse(line)
		}
		p.Wiring = append(p.Wiring, line...)
	}
	return err
}

var framingForm = regexp.MustCompile(`^[78][NOE][12]$`)

func (p *Protocol) readSerial(f protocolFile) error {
	framing := strings.ToUpper(f.Framing)
	if !framingForm.MatchString(framing) {
		return fmt.Errorf("framing is data bits (7 or 8), parity (N, O or E) and stop bits (1 or 2), such as \"8N1\", not %.40q", f.Framing)
	}
	if f.Baud < 50 || f.Baud > 100_000_000 {
		return fmt.Errorf("baud must be 50 to 100000000, not %d", f.Baud)
	}
	p.mode = serial.Mode{
		BaudRate: f.Baud,
		DataBits: int(framing[0] - '0'),
		Parity:   map[byte]serial.Parity{'N': serial.NoParity, 'O': serial.OddParity, 'E': serial.EvenParity}[framing[1]],
		StopBits: map[byte]serial.StopBits{'1': serial.OneStopBit, '2': serial.TwoStopBits}[framing[2]],
	}
	p.link = hw.ControlLink{Baud: float64(f.Baud), CharacterBits: 1 + p.mode.DataBits + int(framing[2]-'0')}
	if p.mode.Parity != serial.NoParity {
		p.link.CharacterBits++
	}
	return nil
}

func (p *Protocol) readCommand(f protocolFile) error {
	bitOrder := strings.ToLower(f.BitOrder)
	if bitOrder != "msb" && bitOrder != "lsb" {
		return fmt.Errorf("bit_order is msb or lsb, not %.40q", f.BitOrder)
	}
	p.Packing = hw.Packing{Encoding: hw.Encoding(strings.ToLower(f.Encoding)), Bits: f.Bits, LowFirst: bitOrder == "lsb"}
	if p.Packing.Encoding == hw.BytesEncoding && p.mode.DataBits < 8 {
		return errors.New("encoding bytes needs a framing with 8 data bits")
	}
	err := errors.Join(p.Packing.Encoding.Check(),
		readBytes(&p.Prefix, "prefix", f.Prefix), readBytes(&p.Suffix, "suffix", f.Suffix),
		readBytes(&p.Reply, "reply", f.Reply), readBytes(&p.clear, "clear", f.Clear))
	// A board that reads text drops a half-sent command at the suffix. One that counts raw bytes
	// would take the suffix for data.
	if f.Clear == nil && p.Packing.Encoding != hw.BytesEncoding {
		p.clear = p.Suffix
	}
	return err
}

var unescaped = regexp.MustCompile(`\\[nrx]`)

// readBytes takes text, in which "\xAA" is one byte, or a list of byte values.
func readBytes(out *[]byte, key string, value any) error {
	switch value := value.(type) {
	case nil:
	case string:
		if unescaped.MatchString(value) {
			return fmt.Errorf(`%s: an escape such as \n works only in double quotes; for a backslash itself, list the byte values`, key)
		}
		for _, r := range value {
			if r > 0xFF {
				return fmt.Errorf("%s: %q is not one byte", key, r)
			}
			*out = append(*out, byte(r))
		}
	case []any:
		for _, item := range value {
			b, ok := item.(uint64)
			if !ok || b > 0xFF {
				return fmt.Errorf("%s: %.20v is not a byte value from 0 to 255", key, item)
			}
			*out = append(*out, byte(b))
		}
	default:
		return fmt.Errorf(`%s must be text in double quotes, such as "P\n", or a list of bytes, such as [0xAA, 0x55]`, key)
	}
	return nil
}
