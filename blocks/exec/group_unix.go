//go:build unix

package exec

import (
	"os"
	"os/exec"
	"syscall"
)

// startInGroup starts a program, and returns what ends it with all its descendants.
//
// The process group is led by a shell that waits on a pipe from us and then kills the group. The pipe
// closes however we end, even by SIGKILL. In a group of its own, the program is also spared the
// terminal's Ctrl-C, which would make an interrupted run look like a crash.
func startInGroup(cmd *exec.Cmd) (kill func(), err error) {
	watched, held, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer watched.Close()
	guard := exec.Command("/bin/sh", "-c", "trap '' HUP INT TERM; read _; kill -s KILL 0")
	guard.Stdin, guard.SysProcAttr = watched, &syscall.SysProcAttr{Setpgid: true}
	if err := guard.Start(); err != nil {
		held.Close()
		return nil, err
	}
	// The group's number cannot pass to another process before the guard has been waited for.
	kill = func() {
		_ = syscall.Kill(-guard.Process.Pid, syscall.SIGKILL)
		held.Close()
		_ = guard.Wait()
	}
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pgid: guard.Process.Pid}
	if err := cmd.Start(); err != nil {
		kill()
		return nil, err
	}
	return kill, nil
}
