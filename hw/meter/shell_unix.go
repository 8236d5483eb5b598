//go:build unix

package meter

import (
	"context"
	"os/exec"
	"syscall"
)

// shell runs a line in a process group of its own, so that cancelling ends its children too, and
// Ctrl-C reaches it only through the context.
func shell(ctx context.Context, line string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, "/bin/sh", "-c", line)
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
	return cmd
}
