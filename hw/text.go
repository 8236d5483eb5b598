package hw

import (
	"fmt"
	"io"
	"strconv"
	"strings"
)

// readLines returns the lines of a file of at most maxFileBytes.
func readLines(r io.Reader) ([]string, error) {
	data, err := io.ReadAll(io.LimitReader(r, maxFileBytes+1))
	if err != nil {
		return nil, err
	}
	if len(data) > maxFileBytes {
		return nil, fmt.Errorf("the file is larger than the limit of %d MiB", maxFileBytes>>20)
	}
	const maxLines = 2_000_000
	text := strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(data))
	if strings.Count(text, "\n") > maxLines {
		return nil, fmt.Errorf("the file has more than the limit of %d lines", maxLines)
	}
	return strings.Split(text, "\n"), nil
}

// parseNumber reads a finite number with a decimal point or a decimal comma.
func parseNumber(field string) (float64, error) {
	x, err := strconv.ParseFloat(strings.Replace(field, ",", ".", 1), 64)
	if err != nil || !finite(x) {
		return 0, fmt.Errorf("%.40q is not a number", field)
	}
	return x, nil
}
