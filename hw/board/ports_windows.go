package board

import (
	"strings"

	"go.bug.st/serial/enumerator"
)

// Ports lists the serial ports, and opens none of them.
func Ports() ([]PortInfo, error) {
	details, err := enumerator.GetDetailedPortsList()
	var ports []PortInfo
	for _, d := range details {
		port := PortInfo{Name: d.Name, SerialNumber: d.SerialNumber, Product: d.Product}
		if d.IsUSB {
			port.USBID = strings.ToLower(d.VID + ":" + d.PID)
		}
		ports = append(ports, port)
	}
	return ports, err
}
