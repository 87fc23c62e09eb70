package host

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"path/filepath"
	"strings"

	"github.com/mbgm/mbgm-matroid/plugins/internal/wire"
)

// A worker is the channel of questions to one process.
type worker struct {
	plugin  *Plugin // of that process
	owner   *Plugin // the first process, whose failure is the oracle's
	stream  wire.Matroid_AskClient
	channel wire.Channel // the stream, or frames on the plugin's second socket
}

func newWorker(p, owner *Plugin, stream wire.Matroid_AskClient) *worker {
	w := &worker{plugin: p, owner: owner, stream: stream, channel: stream}
	if p.askSocket != nil {
		w.channel = wire.NewFrames(p.askSocket)
	}
	return w
}

// dialAskSocket connects to the plugin's second socket, if it has one.
func (p *Plugin) dialAskSocket() (err error) {
	if !p.description.GetAskSocket() {
		return nil
	}
	folder := filepath.Dir(strings.TrimPrefix(p.config.Path, attachPrefix))
	if p.process != nil {
		folder = p.process.folder
	}
	if p.askSocket, err = new(net.Dialer).DialContext(p.calls, "unix", filepath.Join(folder, wire.AskSocket)); err == nil {
		context.AfterFunc(p.calls, func() { p.askSocket.Close() })
	}
	return err
}

// exchange returns the checked reply to a message, or nil if the plugin failed.
func (w *worker) exchange(questions *wire.Questions) *reply {
	w.plugin.watch.begin(answering)
	var answers wire.Answers
	err := w.channel.SendMsg(questions)
	if err == nil {
		err = w.channel.RecvMsg(&answers)
	}
	if _, broken := errors.AsType[*net.OpError](err); broken || errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		_, cause := w.stream.Recv() // the call's status says why
		err = cmp.Or(cause, err)
	}
	w.plugin.watch.end()
	if err != nil {
		w.plugin.failCall(answering, err)
	} else if r, err := checkReply(questions, &answers); err != nil {
		w.plugin.fail(fmt.Errorf("broke the protocol: it %w", err))
	} else {
		return r
	}
	w.owner.failAs(w.plugin.failure.Load())
	return nil
}
