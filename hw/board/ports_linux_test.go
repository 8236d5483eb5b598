package board

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func TestPortsFromSysfs(t *testing.T) {
	root := t.TempDir()
	for name, content := range map[string]string{
		"usb/1-1/idVendor": "0403\n", "usb/1-1/idProduct": "6015\n", "usb/1-1/serial": "DK0AB1\n", "usb/1-1/product": "FT230X\n",
		"usb/1-1/1-1:1.0/ttyUSB0/uevent": "", "a/b/uart/uevent": "",
		"tty/ttyUSB0/dev": "", "tty/ttyS0/type": "4\n", "tty/ttyS1/type": "0\n", "tty/tty0/dev": "",
	} {
		path := filepath.Join(root, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(content), 0o666)); err != nil {
			t.Fatal(err)
		}
	}
	for tty, device := range map[string]string{"ttyUSB0": "usb/1-1/1-1:1.0/ttyUSB0", "ttyS0": "a/b/uart", "ttyS1": "a/b/uart"} {
		if err := os.Symlink(filepath.Join(root, device), filepath.Join(root, "tty", tty, "device")); err != nil {
			t.Fatal(err)
		}
	}
	ports, err := portsIn(filepath.Join(root, "tty"))
	if want := []PortInfo{{Name: "/dev/ttyS0"}, {"/dev/ttyUSB0", "0403:6015", "DK0AB1", "FT230X"}}; err != nil || !slices.Equal(ports, want) {
		t.Fatalf("ports %v, %v", ports, err)
	}
	if name, err := portWithSerialNumber(ports, "dk0ab1"); name != "/dev/ttyUSB0" {
		t.Errorf("found %q, %v", name, err)
	}
	if name, err := portWithSerialNumber(ports, ""); err == nil {
		t.Errorf("no serial number found %q", name)
	}
}
