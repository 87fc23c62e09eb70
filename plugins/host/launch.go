package host

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/hashicorp/go-hclog"
	goplugin "github.com/hashicorp/go-plugin"

	"github.com/mbgm/mbgm-matroid/plugins/internal/wire"
)

func (p *Plugin) launch(ctx context.Context, token string) error {
	if p.config.Timeout < 0 {
		return fmt.Errorf("the timeout %v is negative", p.config.Timeout)
	}
	if Attached(p.config.Path) {
		return p.attach()
	}
	command, err := resolve(ctx, p.config)
	if err != nil {
		return err
	}
	p.python = command.python
	if p.python != "" {
		p.log.Info("running with Python", "python", p.python)
	}
	command.env = append(command.env, wire.TokenEnv+"="+token, wire.LogLevelEnv+"="+p.logLevel().String())
	p.process = newProcess(command, newOutput(p.log))
	defer context.AfterFunc(ctx, func() { p.fail(ctx.Err()) })()

	timeout := cmp.Or(p.config.Timeout, defaultHandshakeTimeout)
	p.client = goplugin.NewClient(&goplugin.ClientConfig{
		HandshakeConfig:  wire.Handshake(),
		Plugins:          wire.PluginSet(nil),
		AllowedProtocols: []goplugin.Protocol{goplugin.ProtocolGRPC},
		RunnerFunc:       p.process.runner,
		UnixSocketConfig: &goplugin.UnixSocketConfig{TempDir: socketParent()},
		StartTimeout:     timeout,
		SyncStdout:       p.process.output.stream(),
		SyncStderr:       p.process.output.stream(),
		Logger:           hclog.NewNullLogger(), // our errors say what its logs would
		GRPCDialOptions:  dialOptions(),
	})
	if _, err := p.client.Start(); err != nil {
		return p.process.whyNoHandshake(err, timeout)
	}
	return nil
}

func (p *Plugin) logLevel() hclog.Level {
	if level := p.log.GetLevel(); level != hclog.NoLevel {
		return level
	}
	return hclog.Off
}

// socketParent returns a folder whose name leaves room in the hundred or so
// bytes that a socket's path may have.
func socketParent() string {
	const longest = 64
	if dir := filepath.Clean(os.TempDir()); !unixSockets || len(dir) <= longest && filepath.IsAbs(dir) {
		return dir
	}
	return "/tmp"
}

func (p *Plugin) describe() error {
	err := p.step("describing itself", func() (err error) {
		if p.client != nil {
			protocol, err := p.client.Client()
			if err != nil {
				return err
			}
			dispensed, err := protocol.Dispense(wire.SetName)
			if err != nil {
				return err
			}
			p.service = dispensed.(wire.MatroidClient)
			defer p.process.removeSocket() // nobody else needs it
		}
		if p.description, err = p.service.Describe(p.calls, &wire.DescribeRequest{AskSocket: unixSockets}); err != nil {
			return err
		}
		return p.dialAskSocket()
	})
	if err != nil {
		return err
	}
	if p.IsRule() && p.IsCeiling() {
		return errors.New("says that it is both a rule and a ceiling, but can be of one kind only: make it two plugins")
	}
	p.binding, err = p.description.Bind(p.config.Args)
	return err
}
