package host

import (
	"context"
	"errors"
	"fmt"
	"math"
	"net"
	"os"
	"path/filepath"
	"strings"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"

	"github.com/mbgm/mbgm-matroid/plugins/internal/wire"
)

const attachPrefix = "unix:"

// Attached reports whether path has the form unix:/path/of/socket, which names a
// plugin that is already serving. The host then starts and ends no process, and
// takes the secret for its calls from $MBGM_MATROID_TOKEN.
func Attached(path string) bool {
	socket, ok := strings.CutPrefix(path, attachPrefix)
	return ok && filepath.IsAbs(socket)
}

func (p *Plugin) attach() error {
	socket := strings.TrimPrefix(p.config.Path, attachPrefix)
	switch _, err := os.Stat(socket); {
	case p.config.SHA256 != "":
		return errors.New("is already running, so its checksum cannot be checked")
	case err != nil:
		return fmt.Errorf("is not serving: %w", err)
	}
	// Our own dialer takes the path as it is, where gRPC's would read it as a URL.
	dial := func(ctx context.Context, _ string) (net.Conn, error) {
		return new(net.Dialer).DialContext(ctx, "unix", socket)
	}
	var err error
	p.attached, err = grpc.NewClient("passthrough:///plugin", append(dialOptions(),
		grpc.WithContextDialer(dial),
		grpc.WithTransportCredentials(insecure.NewCredentials()),
		grpc.WithDefaultCallOptions(grpc.MaxCallRecvMsgSize(math.MaxInt32)),
	)...)
	p.service = wire.NewMatroidClient(p.attached)
	return err
}

func dialOptions() []grpc.DialOption {
	return []grpc.DialOption{
		grpc.WithStaticStreamWindowSize(wire.Window),
		grpc.WithStaticConnWindowSize(wire.Window),
		grpc.WithIdleTimeout(0), // the socket is gone after the first call
	}
}
