package host

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/hashicorp/go-hclog"
	"github.com/hashicorp/go-plugin/runner"
)

// A process is a plugin's process, and go-plugin's [runner.Runner] for it. It
// differs from go-plugin's own runner in what a careless plugin can do:
//
//   - The plugin's standard input is a lifeline that closes when the host dies.
//     It is not the host's, which may hold the table.
//   - The plugin and its children are killed together, and hear no Ctrl-C.
//   - Only a checked handshake reaches go-plugin, which would connect to any
//     address, and whose log parser panics on some JSON.
type process struct {
	command command
	output  *output
	folder  string // private; holds the socket, and the Python kit
	cmd     *exec.Cmd

	handshake    *firstLine
	checked      *io.PipeReader // the handshake, once it has passed
	handshakeErr error          // set before checked ends
	spoken       chan struct{}  // closed once the handshake has been judged
	exited       chan struct{}

	mu       sync.Mutex
	lifeline io.Closer
	group    *group // nil until the process starts
	killed   bool
}

func newProcess(c command, out *output) *process {
	return &process{
		command:   c,
		output:    out,
		handshake: newFirstLine(out.stream()),
		spoken:    make(chan struct{}),
		exited:    make(chan struct{}),
	}
}

// runner is go-plugin's RunnerFunc. The folder is new, and its owner's alone.
func (p *process) runner(_ hclog.Logger, spec *exec.Cmd, folder string) (runner.Runner, error) {
	p.folder = filepath.Clean(folder)
	p.cmd = exec.Command(p.command.path)
	env := slices.Concat(spec.Env, p.command.env)
	if p.command.python != "" {
		p.cmd = exec.Command(p.command.python, p.command.path)
		kit, err := lendKit(folder)
		if err != nil {
			return nil, err
		}
		env = append(env, kit)
	}
	p.cmd.Env, p.cmd.Stdout, p.cmd.Stderr = env, p.handshake, p.output.stream()
	p.cmd.WaitDelay = 200 * time.Millisecond // a child may keep the pipes open
	return p, nil
}

// Start implements [runner.Runner].
func (p *process) Start(context.Context) error {
	started := make(chan error)
	go func() {
		// Linux sends the parent-death signal when the thread that forked ends.
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
		err := p.start()
		started <- err
		if err == nil {
			_ = p.cmd.Wait() // the state says more than the error
			p.mu.Lock()
			p.group.kill()
			p.removeFolder()
			p.group.release()
			p.group = nil
			p.mu.Unlock()
		}
		close(p.exited)
	}()
	if err := <-started; err != nil {
		return err
	}
	reader, writer := io.Pipe()
	p.checked = reader
	go func() {
		defer writer.Close()
		line, ok := p.handshake.wait(p.exited)
		if ok {
			p.handshakeErr = checkHandshake(line, p.folder)
		}
		close(p.spoken)
		if ok && p.handshakeErr == nil {
			fmt.Fprintln(writer, line)
		}
	}()
	return nil
}

func (p *process) start() (err error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.killed {
		return errClosed
	}
	if p.lifeline, err = p.cmd.StdinPipe(); err != nil {
		return err
	}
	p.group, err = startGroup(p.cmd, p.folder)
	return err
}

// whyNoHandshake explains the error that go-plugin's start gave.
func (p *process) whyNoHandshake(err error, timeout time.Duration) error {
	if p.checked == nil {
		if failed, ok := errors.AsType[*fs.PathError](err); ok && failed.Path == p.cmd.Path {
			return fmt.Errorf("is not a program that this machine can run (%w)", failed.Err)
		}
		return fmt.Errorf("cannot start: %w", err)
	}
	<-p.spoken // go-plugin has killed the process
	switch {
	case p.handshakeErr != nil:
		return p.handshakeErr
	case strings.HasPrefix(err.Error(), "timeout"):
		return fmt.Errorf("did not shake hands within %v: it is not a plugin, or it needs a longer --plugin-timeout", timeout)
	case p.handshake.empty():
		return fmt.Errorf("ended before the handshake (%s): it failed to start, or it is not a plugin", p.state())
	}
	return fmt.Errorf("gave a bad handshake: %w", err)
}

// dismiss cuts the lifeline, and gives the plugin a moment to end by itself.
func (p *process) dismiss() {
	p.lifeline.Close()
	p.endsWithin(500 * time.Millisecond)
}

// kill ends the process and its children, and waits for the last of its output.
func (p *process) kill() {
	p.mu.Lock()
	p.killed = true
	running := p.group != nil
	if running {
		p.group.kill()
		_ = p.cmd.Process.Kill() // in case it left the group; fails if it has ended
	}
	p.mu.Unlock()
	if running {
		<-p.exited
	}
}

func (p *process) endsWithin(wait time.Duration) bool {
	select {
	case <-p.exited:
		return true
	case <-time.After(wait):
		return false
	}
}

// state waits for the process to end, and says how it did.
func (p *process) state() string {
	<-p.exited
	return p.cmd.ProcessState.String()
}

// removeSocket leaves the rest of the folder, since a Python plugin's children
// import the kit from there.
func (p *process) removeSocket() {
	entries, _ := os.ReadDir(p.folder) // at worst the socket stays until the end
	for _, entry := range entries {
		if entry.Type()&fs.ModeSocket != 0 {
			_ = os.Remove(filepath.Join(p.folder, entry.Name())) // likewise
		}
	}
}

func (p *process) removeFolder() {
	_ = os.RemoveAll(p.folder) // at worst a temporary folder stays
}

// The rest of [runner.Runner].

func (p *process) Wait(context.Context) error      { <-p.exited; return nil }
func (p *process) Kill(context.Context) error      { p.kill(); return nil }
func (p *process) Name() string                    { return p.command.path }
func (p *process) Diagnose(context.Context) string { return "" }
func (p *process) Stdout() io.ReadCloser           { return p.checked }
func (p *process) Stderr() io.ReadCloser           { return io.NopCloser(strings.NewReader("")) }

func (p *process) ID() string {
	if p.cmd.Process == nil {
		return ""
	}
	return strconv.Itoa(p.cmd.Process.Pid)
}

func (p *process) PluginToHost(network, address string) (string, string, error) {
	return network, address, nil
}

func (p *process) HostToPlugin(network, address string) (string, string, error) {
	return network, address, nil
}
