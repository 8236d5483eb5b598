//go:build !linux && !windows

package board

import (
	"strings"

	"go.bug.st/serial"
)

// Ports lists the serial ports. USB ids need cgo on macOS, but an FTDI port's name holds its
// serial number.
func Ports() ([]PortInfo, error) {
	names, err := serial.GetPortsList()
	var ports []PortInfo
	for _, name := range names {
		_, number, _ := strings.Cut(name, "cu.usbserial-")
		ports = append(ports, PortInfo{Name: name, SerialNumber: number})
	}
	return ports, err
}
