package host

import (
	"errors"
	"fmt"
	"io"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/mbgm/mbgm-matroid/plugins/internal/wire"
)

const (
	// inFlight is how many goroutines should ask at once. Half of them fill a
	// message while the plugin answers the other half.
	inFlight = 256
	// messageWork bounds the rows that a message asks about, unless one question
	// has more. It is far below gRPC's 4 MiB, so that a slow plugin is not taken
	// for a hung one, and large enough to make a round trip's cost vanish.
	messageWork = 1 << 14

	answering = "answering"
)

// A line is the stream of questions to a plugin. It joins the questions of
// concurrent callers into one message, as a database joins commits.
//
// The caller that opens a batch leads it: it waits for others to join, sends the
// batch, and reads the reply. So a lone caller pays for no hand-over. Batches are
// sent and read in the order in which they were opened.
type line struct {
	plugin *Plugin
	stream wire.Matroid_AskClient

	mu   sync.Mutex
	open *batch // the batch that takes callers, if any
	last *batch // the newest batch

	roundTrips, questions atomic.Int64
}

// A batch is one message and its reply.
type batch struct {
	questions     *wire.Questions
	callers, work int
	full          chan struct{} // closed when it takes no more callers
	sent          chan struct{}
	done          chan struct{}
	reply         *reply // nil if the plugin failed
}

func newBatch() *batch {
	return &batch{
		questions: &wire.Questions{},
		full:      make(chan struct{}),
		sent:      make(chan struct{}),
		done:      make(chan struct{}),
	}
}

func newLine(p *Plugin, stream wire.Matroid_AskClient) *line {
	before := newBatch()
	close(before.sent)
	close(before.done)
	return &line{plugin: p, stream: stream, last: before}
}

// ask has add append questions about work rows to a message, and returns the
// checked reply to that message, or nil if the plugin has failed.
func (l *line) ask(work int, add func(*wire.Questions)) *reply {
	if l.plugin.err() != nil {
		return nil
	}
	var previous *batch
	l.mu.Lock()
	if l.open != nil && l.open.work+work > messageWork {
		l.seal()
	}
	if l.open == nil {
		previous, l.open = l.last, newBatch()
		l.last = l.open
	}
	b := l.open
	add(b.questions)
	b.callers++
	b.work += work
	if b.callers >= inFlight/2 {
		l.seal()
	}
	l.mu.Unlock()

	if previous != nil {
		l.gather(b, previous)
		b.reply = l.exchange(b, previous)
		b.questions = nil
		close(b.done)
	}
	<-b.done
	return b.reply
}

func (l *line) seal() {
	close(l.open.full)
	l.open = nil
}

// gather returns once b is full, or the plugin is idle and nobody else is about
// to join.
func (l *line) gather(b, previous *batch) {
	select {
	case <-b.full:
		return
	case <-previous.done:
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	seen := 0
	if previous.callers == 1 {
		seen = 1 // likely a lone caller, whom yielding would only delay
	}
	for l.open == b && b.callers > seen {
		seen = b.callers
		l.mu.Unlock()
		runtime.Gosched()
		l.mu.Lock()
	}
	if l.open == b {
		l.seal()
	}
}

func (l *line) exchange(b, previous *batch) *reply {
	<-previous.sent
	l.plugin.watch.begin(answering)
	err := l.stream.Send(b.questions)
	close(b.sent)
	<-previous.done
	var answers *wire.Answers
	if err == nil || errors.Is(err, io.EOF) { // on EOF the reply has the cause
		answers, err = l.stream.Recv()
	}
	l.plugin.watch.end()
	if err != nil {
		l.plugin.failCall(answering, err)
		return nil
	}
	r, err := checkReply(b.questions, answers)
	if err != nil {
		l.plugin.fail(fmt.Errorf("broke the protocol: it %w", err))
		return nil
	}
	l.roundTrips.Add(1)
	l.questions.Add(int64(len(r.independent) + r.bases.Len() + r.circuits.Len()))
	return r
}
