package host

import (
	"bytes"
	"fmt"
	"io"
	"net/netip"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	goplugin "github.com/hashicorp/go-plugin"

	"github.com/mbgm/mbgm-matroid/plugins/internal/wire"
)

// A firstLine is a plugin's standard output. It keeps the first line, which
// should be the handshake, and passes the rest on.
type firstLine struct {
	rest     io.Writer
	line     []byte
	complete chan struct{}
}

func newFirstLine(rest io.Writer) *firstLine {
	return &firstLine{rest: rest, complete: make(chan struct{})}
}

func (f *firstLine) Write(p []byte) (int, error) {
	const longest = 8 << 10
	select {
	case <-f.complete:
		return f.rest.Write(p)
	default:
	}
	line, rest, found := bytes.Cut(p, []byte{'\n'})
	f.line = append(f.line, line...)
	if found || len(f.line) > longest {
		close(f.complete)
	}
	_, err := f.rest.Write(rest)
	return len(p), err
}

// wait returns the first line, or false if the process ended with nothing said.
func (f *firstLine) wait(exited <-chan struct{}) (string, bool) {
	select {
	case <-f.complete:
	case <-exited:
	}
	return strings.TrimSpace(string(f.line)), !f.empty()
}

// empty reports whether nothing was written. It must follow wait.
func (f *firstLine) empty() bool {
	select {
	case <-f.complete:
		return false
	default:
		return len(f.line) == 0
	}
}

// CORE|VERSION|NETWORK|ADDRESS|PROTOCOL, and perhaps fields that we do not use.
var handshakeForm = regexp.MustCompile(`^(\d+)\|(\d+)\|(\w+)\|([^|]+)\|?(\w*)`)

// checkHandshake accepts a plugin of our version at an address that is private.
func checkHandshake(line, folder string) error {
	fields := handshakeForm.FindStringSubmatch(line)
	if fields == nil {
		return fmt.Errorf("printed %.200q in place of the handshake: it is not a plugin, "+
			"or it prints before it serves and should print to standard error", line)
	}
	core, version, network, address, protocol := fields[1], fields[2], fields[3], fields[4], fields[5]
	switch {
	case version != strconv.Itoa(wire.Version):
		return fmt.Errorf("speaks protocol version %s, but this program speaks version %d: "+
			"build the plugin with this program's kit", version, wire.Version)
	case core != strconv.Itoa(goplugin.CoreProtocolVersion) || protocol != string(goplugin.ProtocolGRPC):
		return fmt.Errorf("gave the handshake %.200q, which should read 1|%d|NETWORK|ADDRESS|grpc", line, wire.Version)
	case network == "unix" && filepath.Dir(address) == folder:
		return nil
	case network == "tcp" && !unixSockets:
		if at, err := netip.ParseAddrPort(address); err == nil && at.Addr().IsLoopback() {
			return nil
		}
	}
	return fmt.Errorf("listens on %s %s, which others might reach: it must use a Unix socket in $%s (on Windows, 127.0.0.1)",
		network, address, goplugin.EnvUnixSocketDir)
}
