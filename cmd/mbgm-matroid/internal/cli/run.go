// Package cli is the command line of mbgm-matroid: flags, messages and exit
// codes. The work itself is done by the packages that it calls.
//
// A subcommand is a function from an [app] to a cobra command, listed in
// root.go. It reads and writes through the command's streams, stops when the
// command's context ends, and returns an error, which [Run] prints and turns
// into an exit code.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/hashicorp/go-hclog"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/atomicfile"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/terminal"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/usage"
	"github.com/mbgm/mbgm-matroid/framework"
)

// The exit codes, on which scripts rely.
const (
	exitDone       = 0
	exitFailed     = 1
	exitUsage      = 2 // usage.Err, a name that the table lacks, or an output that clashes
	exitInfeasible = 3 // framework.ErrInfeasible
)

// A Process is what a run uses of the operating system.
type Process struct {
	Stdin          io.Reader
	Stdout, Stderr io.Writer
	Signals        <-chan os.Signal // may be nil
}

// An app is what the subcommands of one run share.
type app struct {
	process Process
	args    []string     // as typed, without the program's name
	threads int          // --threads, or 0 for every core
	log     hclog.Logger // at --log-level
	// status shows progress on a terminal. Stop it before writing to standard output.
	status *terminal.Status
	events *events // nil without --events
	// wrapUp, if set, hears the next Ctrl-C in place of the command's context.
	wrapUp atomic.Pointer[func()]
}

// Run runs the command with the given arguments and returns its exit code.
func Run(args []string, process Process) int {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0)) // --threads changes it
	a := &app{process: process, args: args, log: hclog.NewNullLogger()}
	a.status = terminal.NewStatus(process.Stderr, terminal.Width(process.Stderr))
	a.events = eventsFor(args, process.Stderr)
	if a.events != nil {
		a.status = terminal.NewRelay(a.events, a.events.progress)
	}
	stdout, stderr := process.Stdout, terminal.Escape(a.status)
	if terminal.Is(stdout) {
		stdout = terminal.Escape(stdout)
	}
	root := newRootCommand(a)
	root.SetArgs(append([]string{}, args...)) // cobra takes nil to mean os.Args
	root.SetIn(process.Stdin)
	root.SetOut(stdout)
	root.SetErr(stderr)

	err := a.untilSignal(func(ctx context.Context) error { return execute(ctx, root) })
	a.status.Stop()
	if err != nil && a.events != nil {
		a.events.failure(err)
	} else if err != nil && !errors.Is(err, syscall.EPIPE) {
		fmt.Fprintf(stderr, "%s: %v\n", program, err)
	}
	return exitCode(err)
}

func exitCode(err error) int {
	_, wrongName := errors.AsType[*table.NameError](err)
	_, wrongOutput := errors.AsType[*atomicfile.ClashError](err)
	switch {
	case err == nil:
		return exitDone
	case errors.Is(err, usage.Err), wrongName, wrongOutput:
		return exitUsage
	case errors.Is(err, framework.ErrInfeasible):
		return exitInfeasible
	}
	return exitFailed
}

var errInterrupted = errors.New("interrupted")

// untilSignal runs work, and cancels its context on a signal. Work that does not
// heed that, such as a read from a terminal, is left behind after a short wait.
func (a *app) untilSignal(work func(context.Context) error) error {
	const patience = 2 * time.Second
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	done := make(chan error, 1)
	go func() { done <- work(ctx) }()
	var giveUp <-chan time.Time
	for {
		select {
		case err := <-done:
			if err != nil && ctx.Err() != nil {
				return errInterrupted
			}
			return err
		case signal := <-a.process.Signals:
			if wrapUp := a.wrapUp.Swap(nil); wrapUp != nil && signal == os.Interrupt {
				(*wrapUp)()
			} else if giveUp == nil {
				cancel()
				giveUp = time.After(patience)
			}
		case <-giveUp:
			atomicfile.DiscardAll()
			return errInterrupted
		}
	}
}
