//go:build unix

package host

import (
	"os/exec"
	"strconv"
	"syscall"
)

// unixSockets says whether plugins listen on Unix sockets, and not on TCP.
const unixSockets = true

// A group is a process and its descendants. Here it is a session, so that the
// terminal's Ctrl-C goes to the host alone.
type group struct {
	id     int
	reaper *exec.Cmd // nil if there is no shell
}

// reaperScript waits for its standard input to close, as it does however the host
// dies. It then kills the process group $1 and removes the folder $2.
const reaperScript = `read -r _; kill -s KILL -- "-$1"; rm -rf -- "$2"`

// startGroup starts cmd, and sees to it that its group and its folder end with the
// host. That takes a process of its own: a host that is killed can do nothing, and
// the kernel's signal for a dead parent reaches no grandchild.
func startGroup(cmd *exec.Cmd, folder string) (*group, error) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true}
	dieWithParent(cmd.SysProcAttr)
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	g := &group{id: cmd.Process.Pid}
	reaper := exec.Command("/bin/sh", "-c", reaperScript, "mbgm-matroid-reaper", strconv.Itoa(g.id), folder)
	reaper.SysProcAttr, reaper.Env = &syscall.SysProcAttr{Setsid: true}, []string{"PATH=/usr/bin:/bin"}
	if _, err := reaper.StdinPipe(); err == nil && reaper.Start() == nil {
		g.reaper = reaper
	}
	return g, nil
}

func (g *group) kill() {
	_ = syscall.Kill(-g.id, syscall.SIGKILL) // fails if all have ended
}

// release ends the watch over a group that has been killed.
func (g *group) release() {
	if g.reaper != nil {
		_ = g.reaper.Process.Kill() // fails if it has ended
		_ = g.reaper.Wait()         // reports the kill
	}
}
