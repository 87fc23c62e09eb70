// Package wire is what the host and the Go kit share: the generated protocol,
// the handshake, and the limits on messages.
package wire

import (
	"context"

	"github.com/hashicorp/go-plugin"
	"google.golang.org/grpc"
)

const (
	// Version is the protocol's version, as the handshake gives it.
	Version = 1
	// TokenEnv names the variable that holds the run's secret. The host sends the
	// secret with every call, under TokenKey, which keeps other users out where
	// the socket is a TCP port.
	TokenEnv = "MBGM_MATROID_TOKEN"
	// TokenKey is the metadata key of the run's secret.
	TokenKey = "mbgm-token"
	// LogLevelEnv names the variable that holds the lowest level that the host
	// shows, in go-hclog's words.
	LogLevelEnv = "MBGM_MATROID_LOG_LEVEL"
	// Window is the flow-control window in bytes. A fixed window turns off
	// gRPC's bandwidth probe, which costs a ping for each small message.
	Window = 8 << 20
)

// Handshake returns go-plugin's settings for this protocol.
func Handshake() plugin.HandshakeConfig {
	return plugin.HandshakeConfig{
		ProtocolVersion:  Version,
		MagicCookieKey:   "MBGM_MATROID_PLUGIN",
		MagicCookieValue: "matroid",
	}
}

// SetName is the one name in a [PluginSet].
const SetName = "matroid"

// PluginSet returns the set that serves server and dispenses a [MatroidClient].
// The host passes nil.
func PluginSet(server MatroidServer) plugin.PluginSet {
	return plugin.PluginSet{SetName: &matroidPlugin{server: server}}
}

type matroidPlugin struct {
	plugin.NetRPCUnsupportedPlugin
	server MatroidServer
}

func (p *matroidPlugin) GRPCServer(_ *plugin.GRPCBroker, s *grpc.Server) error {
	RegisterMatroidServer(s, p.server)
	return nil
}

func (*matroidPlugin) GRPCClient(_ context.Context, _ *plugin.GRPCBroker, conn *grpc.ClientConn) (any, error) {
	return NewMatroidClient(conn), nil
}
