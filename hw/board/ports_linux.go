package board

import (
	"os"
	"path/filepath"
	"strings"
)

// Ports lists the serial ports, and opens none of them.
func Ports() ([]PortInfo, error) { return portsIn("/sys/class/tty") }

// portsIn reads sysfs. The serial library's list is not used, because it opens every ttyS port and
// sets it to 9600 baud, whoever is using it.
func portsIn(class string) ([]PortInfo, error) {
	devices, err := filepath.Glob(filepath.Join(class, "*", "device"))
	if err != nil {
		return nil, err
	}
	var ports []PortInfo
	for _, device := range devices {
		tty := filepath.Dir(device)
		folder, err := filepath.EvalSymlinks(device)
		if err != nil || attribute(tty, "type") == "0" { // type 0 is a placeholder with no UART behind it
			continue
		}
		port := PortInfo{Name: "/dev/" + filepath.Base(tty)}
		for range 3 { // the USB device is above its interface, which may be above the port
			if vendor := attribute(folder, "idVendor"); vendor != "" {
				port.USBID = vendor + ":" + attribute(folder, "idProduct")
				port.SerialNumber, port.Product = attribute(folder, "serial"), attribute(folder, "product")
				break
			}
			folder = filepath.Dir(folder)
		}
		ports = append(ports, port)
	}
	return ports, nil
}

// attribute returns a sysfs attribute, or "" where the device has none.
func attribute(folder, name string) string {
	data, _ := os.ReadFile(filepath.Join(folder, name))
	return strings.TrimSpace(string(data))
}
