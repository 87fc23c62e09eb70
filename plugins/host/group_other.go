//go:build unix && !linux

package host

import "syscall"

// dieWithParent leaves it to the lifeline to end the plugin of a killed host.
func dieWithParent(*syscall.SysProcAttr) {}
