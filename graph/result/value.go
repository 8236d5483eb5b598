package result

import (
	"bytes"
	"encoding/json"
	"errors"
	"math"
	"strconv"
	"strings"
)

// number is a float that survives JSON exactly, and stays apart from an int: it always has a point
// or an exponent, infinity is 1e999, and NaN is null.
type number float64

func (x number) MarshalJSON() ([]byte, error) {
	text := strconv.FormatFloat(float64(x), 'g', -1, 64)
	switch {
	case math.IsNaN(float64(x)):
		text = "null"
	case math.IsInf(float64(x), 0):
		text = strings.Replace(strings.TrimPrefix(text, "+"), "Inf", "1e999", 1)
	case !strings.ContainsAny(text, ".e"):
		text += ".0"
	}
	return []byte(text), nil
}

func (x *number) UnmarshalJSON(data []byte) error {
	parsed, err := strconv.ParseFloat(strings.Replace(string(data), "null", "NaN", 1), 64)
	if *x = number(parsed); errors.Is(err, strconv.ErrRange) {
		return nil
	}
	return err
}

// value stores a parameter in its plain form: an int, float64, bool or string, or a []any of those.
type value struct{ plain any }

func (v value) MarshalJSON() ([]byte, error) {
	switch x := v.plain.(type) {
	case float64:
		return number(x).MarshalJSON()
	case []any:
		items := make([]value, len(x))
		for i, item := range x {
			items[i] = value{item}
		}
		return json.Marshal(items)
	}
	return json.Marshal(v.plain)
}

func (v *value) UnmarshalJSON(data []byte) error {
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.UseNumber()
	err := decoder.Decode(&v.plain)
	v.plain = mapItems(v.plain, func(item any) any {
		text, isNumber := item.(json.Number)
		if !isNumber {
			return item
		}
		if whole, err := strconv.Atoi(string(text)); err == nil {
			return whole
		}
		x, _ := text.Float64() // out of range is how infinity is written
		return x
	})
	return err
}

// mapItems changes a plain value, or each item of a list.
func mapItems(plain any, change func(any) any) any {
	list, isList := plain.([]any)
	if !isList {
		return change(plain)
	}
	changed := make([]any, len(list))
	for i, item := range list {
		changed[i] = mapItems(item, change)
	}
	return changed
}
