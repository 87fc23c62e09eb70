package plugins

import (
	"context"
	"crypto/subtle"
	"fmt"
	"io"
	"math"
	"os"
	"strings"

	"github.com/hashicorp/go-hclog"
	goplugin "github.com/hashicorp/go-plugin"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"
	"google.golang.org/grpc/tap"

	"github.com/mbgm/mbgm-matroid/plugins/internal/wire"
)

// Serve answers the host until the host ends, however it ends, and then exits
// the program. Nothing may be printed to standard output before it, nor read
// from standard input. A program that is run by hand prints its usage instead.
func Serve(p Plugin) {
	handshake := wire.Handshake()
	if os.Getenv(handshake.MagicCookieKey) != handshake.MagicCookieValue {
		fmt.Fprintf(os.Stderr, "This is a plugin. Use it with: mbgm-matroid solve DATA --plugin %s\n\n%s\n",
			os.Args[0], p.description().Usage())
		os.Exit(1)
	}
	go func() {
		_, _ = io.Copy(io.Discard, os.Stdin) // ends with the host, whatever the error
		os.Exit(0)
	}()
	goplugin.Serve(&goplugin.ServeConfig{
		HandshakeConfig: handshake,
		Plugins: wire.PluginSet(&server{plugin: p, stderr: os.Stderr, log: hclog.New(&hclog.LoggerOptions{
			Level:      hclog.LevelFromString(os.Getenv(wire.LogLevelEnv)),
			Output:     os.Stderr,
			JSONFormat: true,
		})}),
		Logger: hclog.New(&hclog.LoggerOptions{Level: hclog.Error, Output: os.Stderr}),
		GRPCServer: func(options []grpc.ServerOption) *grpc.Server {
			return grpc.NewServer(append(options,
				grpc.InTapHandle(demandToken(os.Getenv(wire.TokenEnv))),
				grpc.MaxRecvMsgSize(math.MaxInt32), // a single set cannot be split
				grpc.StaticStreamWindowSize(wire.Window),
				grpc.StaticConnWindowSize(wire.Window),
			)...)
		},
	})
	os.Exit(0)
}

// demandToken refuses every call that lacks the run's secret.
func demandToken(token string) tap.ServerInHandle {
	return func(ctx context.Context, _ *tap.Info) (context.Context, error) {
		got := strings.Join(metadata.ValueFromIncomingContext(ctx, wire.TokenKey), "")
		if subtle.ConstantTimeCompare([]byte(got), []byte(token)) != 1 {
			return nil, status.Error(codes.Unauthenticated, "the call lacks this run's token")
		}
		return ctx, nil
	}
}
