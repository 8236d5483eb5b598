//go:build unix

package board

import (
	"errors"
	"sync"

	"golang.org/x/sys/unix"
)

// lockPort takes the advisory lock that pySerial and picocom use. The serial library's own
// exclusive mode does not stop root, nor notice a program that came first.
func lockPort(name string) (unlock func(), err error) {
	fd, err := unix.Open(name, unix.O_RDWR|unix.O_NOCTTY|unix.O_NONBLOCK|unix.O_CLOEXEC, 0)
	if err != nil {
		return nil, err
	}
	unlock = sync.OnceFunc(func() { _ = unix.Close(fd) }) // a second close would hit whatever has the number by then
	if errors.Is(unix.Flock(fd, unix.LOCK_EX|unix.LOCK_NB), unix.EWOULDBLOCK) {
		unlock()
		return nil, unix.EBUSY
	}
	return unlock, nil
}
