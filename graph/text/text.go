// Package text opens a user's text file, however it was saved: UTF-8, UTF-16 or UTF-32 with a
// byte-order mark, UTF-8 or UTF-16 without one, or Windows-1252, with any line endings.
// It also splits the command lines that users write.
package text

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// maxBytes is the size of the largest text file.
const maxBytes = 32 << 20

var errTooLarge = fmt.Errorf("the file is larger than the limit of %d MiB", maxBytes>>20)

// ReadFile returns a file's text as [Decode] gives it. Its errors start with the path.
func ReadFile(path string) (string, error) {
	data, err := read(path)
	var text string
	if err == nil {
		text, err = Decode(data)
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	if err != nil {
		return "", fmt.Errorf("%s: %w", path, err)
	}
	return text, nil
}

func read(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	switch info, err := file.Stat(); {
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, errors.New("this is a folder, not a file")
	case info.Size() > maxBytes:
		return nil, errTooLarge
	}
	return io.ReadAll(io.LimitReader(file, maxBytes+1)) // a pipe or a device has no size
}

// Decode returns the text as UTF-8, with no byte-order mark and with lines that end in \n.
// A typeset minus before a number becomes "-", and a no-break space a plain one unless it groups digits.
func Decode(data []byte) (string, error) {
	if len(data) > maxBytes {
		return "", errTooLarge
	}
	if from := detect(data); from != nil {
		var err error
		if data, err = from.NewDecoder().Bytes(data); err != nil {
			return "", err
		}
	}
	text := strings.TrimRight(toUTF8(data), "\x1a") // DOS marks the end of a file
	text = strings.ReplaceAll(strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n"), "\ufeff", "")
	if strings.ContainsFunc(text, isBinary) {
		return "", errors.New("this is not a text file: save it as plain text")
	}
	return mendPasted(text), nil
}

func isBinary(r rune) bool { return r < '\t' || r > '\r' && r < ' ' }

// detect returns nil for text whose units are bytes.
func detect(data []byte) encoding.Encoding {
	has := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	// Text that is mostly ASCII has, in UTF-16, a zero in every other byte.
	var zeros [2]int
	head := data[:min(len(data), 4096)]
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case has("\xff\xfe\x00\x00"), has("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case has("\xff\xfe"), has("\xfe\xff"), zeros[1] > len(head)/4:
		return utf16.UTF16(utf16.LittleEndian, utf16.UseBOM)
	case zeros[0] > len(head)/4:
		return utf16.UTF16(utf16.BigEndian, utf16.IgnoreBOM)
	}
	return nil
}

// toUTF8 reads each byte that is not part of a UTF-8 character as Windows-1252. That covers whole
// files in the code page, and UTF-8 files that an older editor has added to.
func toUTF8(data []byte) string {
	if utf8.Valid(data) {
		return string(data)
	}
	var text strings.Builder
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if size == 1 {
			r = charmap.Windows1252.DecodeByte(data[0])
		}
		text.WriteRune(r)
		data = data[size:]
	}
	return text.String()
}

func mendPasted(text string) string {
	const minus, enDash, noBreakSpace = '\u2212', '\u2013', '\u00a0'
	if !slices.ContainsFunc([]rune{minus, enDash, noBreakSpace}, func(r rune) bool { return strings.ContainsRune(text, r) }) {
		return text
	}
	var mended strings.Builder
	mended.Grow(len(text))
	var before rune
	for i, r := range text {
		rest := text[i+utf8.RuneLen(r):]
		switch {
		case r == minus && startsNumber(rest),
			r == enDash && startsNumber(rest) && !unicode.IsLetter(before) && !unicode.IsDigit(before):
			r = '-'
		case r == noBreakSpace && (!unicode.IsDigit(before) || !startsThousands(rest)):
			r = ' '
		}
		mended.WriteRune(r)
		before = r
	}
	return mended.String()
}

const digits = "0123456789"

func startsNumber(s string) bool {
	s = strings.TrimPrefix(s, ".")
	return s != "" && strings.Contains(digits, s[:1]) || strings.EqualFold(s[:min(len(s), 3)], "inf")
}

func startsThousands(s string) bool {
	s = s[:min(len(s), 4)]
	return len(s)-len(strings.TrimLeft(s, digits)) == 3
}
