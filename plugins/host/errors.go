package host

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/mbgm/mbgm-matroid/framework"
)

// An Error is the failure of a plugin.
type Error struct {
	Path   string // as given in [Config]
	Python string // the interpreter that ran it, if any
	// Err is the cause. It matches [framework.ErrInfeasible] if the plugin found
	// that no partition can meet the request.
	Err    error
	Output string // the end of what the plugin printed
}

func (e *Error) Error() string {
	text := "plugin " + e.Path
	if e.Python != "" {
		text += " (run by " + e.Python + ")"
	}
	text += ": " + e.Err.Error()
	if e.Output != "" {
		text += "\nThe end of its standard error:\n  " + strings.ReplaceAll(e.Output, "\n", "\n  ")
	}
	return text
}

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

func (p *Plugin) newError(cause error) *Error {
	return &Error{Path: p.config.Path, Python: p.python, Err: cause}
}

// err returns the first failure, or nil.
func (p *Plugin) err() error {
	if failure := p.failure.Load(); failure != nil {
		return failure
	}
	return nil
}

// fail kills the plugin and records the cause, if it is the first. The failure
// is recorded before any call breaks off, so it is never hidden by its effects.
func (p *Plugin) fail(cause error) { p.failWith(func() error { return cause }) }

func (p *Plugin) failWith(diagnose func() error) {
	p.failing.Do(func() {
		failure := p.newError(diagnose())
		if p.process != nil {
			p.process.kill()
			if !errors.Is(failure, context.Canceled) {
				failure.Output = p.process.output.tail()
			}
		}
		p.failure.Store(failure)
		p.hangUp()
	})
}

// failAs records the failure of any of the plugin's processes as its own, if it is
// the first.
func (p *Plugin) failAs(failure *Error) {
	p.failing.Do(func() {
		p.failure.Store(failure)
		p.hangUp()
	})
}

// failCall records the failure of a call, in the user's words.
func (p *Plugin) failCall(doing string, err error) {
	p.failWith(func() error {
		const lastWords = time.Second // for a dying plugin to finish its trace
		failed := status.Convert(err)
		switch failed.Code() {
		case codes.InvalidArgument:
			return fmt.Errorf("refuses its input: %s", failed.Message())
		case codes.FailedPrecondition:
			return framework.Infeasiblef("%s", failed.Message())
		case codes.Unimplemented:
			return fmt.Errorf("is not a whole mbgm-matroid plugin: while %s: %s", doing, failed.Message())
		}
		broken := errors.Is(err, io.EOF) || failed.Code() == codes.Unavailable
		if broken && p.process != nil && p.process.endsWithin(lastWords) {
			return fmt.Errorf("ended while %s (%s)", doing, p.process.state())
		}
		if errors.Is(err, io.EOF) {
			return fmt.Errorf("closed the stream while %s", doing)
		}
		return fmt.Errorf("failed while %s: %s", doing, failed.Message())
	})
}
