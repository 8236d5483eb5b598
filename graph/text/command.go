package text

import (
	"errors"
	"strings"
	"unicode"
)

// Word is one word of a command line.
type Word struct {
	Text       string // without its quotes
	Start, End int    // the bytes that it takes in the line, with its quotes
}

// SplitCommand cuts a command line at spaces outside quotes. A backslash is an ordinary letter, as Windows
// paths need. If a quote is not closed, the words before it come with the error.
func SplitCommand(line string) (words []Word, err error) {
	var (
		word  strings.Builder
		start = -1
		quote rune
	)
	for i, r := range line + " " {
		if quote == 0 && unicode.IsSpace(r) {
			if start >= 0 {
				words, start = append(words, Word{word.String(), start, i}), -1
				word.Reset()
			}
			continue
		}
		if start < 0 {
			start = i
		}
		switch {
		case quote != 0 && r == quote:
			quote = 0
		case quote == 0 && (r == '"' || r == '\''):
			quote = r
		default:
			word.WriteRune(r)
		}
	}
	if quote != 0 {
		return words, errors.New("a quote is not closed")
	}
	return words, nil
}
