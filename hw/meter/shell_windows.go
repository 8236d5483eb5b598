package meter

import (
	"context"
	"os/exec"
	"syscall"
)

// shell passes the line on as typed: cmd.exe does not undo the quoting that exec would add.
func shell(ctx context.Context, line string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, "cmd.exe")
	cmd.SysProcAttr = &syscall.SysProcAttr{CmdLine: `cmd.exe /S /C "` + line + `"`}
	return cmd
}
