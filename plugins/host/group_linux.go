package host

import "syscall"

// dieWithParent has the kernel kill even a plugin that ignores its lifeline.
func dieWithParent(attr *syscall.SysProcAttr) { attr.Pdeathsig = syscall.SIGKILL }
