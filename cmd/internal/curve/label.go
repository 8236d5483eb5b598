package curve

import (
	"strings"
	"unicode"
)

var units = map[string]string{
	"db": "dB", "dbm": "dBm", "dbi": "dBi", "hz": "Hz", "khz": "kHz", "mhz": "MHz", "ghz": "GHz",
	"deg": "degrees", "rad": "radians", "m": "m", "mm": "mm", "s": "s", "ms": "ms", "us": "µs", "ppm": "ppm",
}

var spellings = map[string]string{
	"snr": "SNR", "ber": "BER", "ser": "SER", "evm": "EVM", "ris": "RIS", "csi": "CSI", "cfo": "CFO",
	"ebn0": "Eb/N0", "esn0": "Es/N0", "tx": "transmit", "rx": "receive", "rho": "ρ", "k": "K", "rician": "Rician",
}

var wholeNames = map[string]string{
	"ber": "bit error rate", "ser": "symbol error rate", "power_dbm": "transmit power",
}

// Unit returns the unit that a name ends in, such as "dBm" for power_dbm, or nothing.
func Unit(name string) string {
	if i := strings.LastIndex(name, "_"); i >= 0 {
		return units[name[i+1:]]
	}
	return ""
}

// Words spells out the name of a parameter or measure without its unit: "index BER" for index_ber.
func Words(name string) string {
	if whole, known := wholeNames[name]; known {
		return whole
	}
	words := strings.FieldsFunc(name, func(r rune) bool { return r == '_' || r == '.' })
	if Unit(name) != "" {
		words = words[:len(words)-1]
	}
	for i, word := range words {
		if spelling, known := spellings[word]; known {
			words[i] = spelling
		}
	}
	return strings.Join(words, " ")
}

// Label names an axis: "SNR (dB)" for snr_db.
func Label(name string) string {
	label := []rune(Words(name))
	if len(label) > 0 && label[0] <= unicode.MaxASCII {
		label[0] = unicode.ToUpper(label[0])
	}
	if unit := Unit(name); unit != "" {
		return string(label) + " (" + unit + ")"
	}
	return string(label)
}
