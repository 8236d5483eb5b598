package board

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"strings"
	"syscall"

	"go.bug.st/serial"
)

// PortInfo describes a serial port. The USB fields are empty for other ports.
type PortInfo struct {
	Name         string
	USBID        string // vendor:product, in lower-case hex
	SerialNumber string
	Product      string
}

// serialPort is an open port and its lock.
type serialPort struct {
	serial.Port
	unlock func()
}

func (p serialPort) Close() error {
	defer p.unlock()
	return p.Port.Close()
}

// openSerial opens a device, "usb:SERIAL", or "tcp://HOST:PORT" for a serial bridge on a network.
func openSerial(ctx context.Context, name string, mode serial.Mode) (*wire, error) {
	if address, ok := strings.CutPrefix(name, "tcp://"); ok {
		return dial(ctx, address)
	}
	if number, ok := strings.CutPrefix(name, "usb:"); ok {
		ports, err := Ports()
		if err != nil {
			return nil, err
		}
		if name, err = portWithSerialNumber(ports, number); err != nil {
			return nil, err
		}
	}
	unlock, err := lockPort(name)
	if err != nil {
		return nil, explainOpen(name, err)
	}
	p, err := serial.Open(name, &mode)
	if err != nil {
		unlock()
		return nil, explainOpen(name, err)
	}
	// Firmware with flow control sends nothing until RTS is asserted. A pseudo-terminal has no such
	// line and refuses the call; that would also fail Open, were it asked for in the mode.
	_ = p.SetRTS(true)
	return &wire{name: name, port: serialPort{p, unlock}}, nil
}

func portWithSerialNumber(ports []PortInfo, number string) (string, error) {
	var names []string
	for _, p := range ports {
		if number != "" && strings.EqualFold(p.SerialNumber, number) {
			names = append(names, p.Name)
		}
	}
	if len(names) != 1 {
		return "", fmt.Errorf("%d ports have the USB serial number %.40q: pick one from `risflow board list`", len(names), number)
	}
	return names[0], nil
}

func explainOpen(name string, err error) error {
	code := serial.PortErrorCode(-1)
	if portErr, ok := errors.AsType[*serial.PortError](err); ok {
		code = portErr.Code()
	}
	switch {
	case code == serial.PortNotFound || errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("port %s does not exist: check the cable, and find the port with `risflow board list`", name)
	case code == serial.PortBusy || errors.Is(err, syscall.EBUSY):
		return fmt.Errorf("port %s is busy: close the program that has it open, such as a serial monitor or another risflow", name)
	case code == serial.PermissionDenied || errors.Is(err, fs.ErrPermission):
		return fmt.Errorf("permission denied for port %s: join its group (`sudo usermod -aG dialout $USER`; uucp on Arch) and log in again", name)
	case code == serial.InvalidSerialPort || errors.Is(err, syscall.EISDIR):
		return fmt.Errorf("%s is not a serial port, or refuses its settings (%w): find the port with `risflow board list`", name, err)
	}
	return fmt.Errorf("cannot open port %s (%w): check the cable, and find the port with `risflow board list`", name, err)
}
