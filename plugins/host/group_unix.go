//go:build unix

package host

import (
	"os/exec"
	"syscall"
)

// unixSockets says whether plugins listen on Unix sockets, and not on TCP.
const unixSockets = true

// A group is a process and its descendants. Here it is a session, so that the
// terminal's Ctrl-C goes to the host alone.
type group struct{ id int }

func startGroup(cmd *exec.Cmd) (*group, error) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true}
	dieWithParent(cmd.SysProcAttr)
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	return &group{cmd.Process.Pid}, nil
}

func (g *group) kill() {
	_ = syscall.Kill(-g.id, syscall.SIGKILL) // fails if all have ended
}
