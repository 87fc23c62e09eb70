package host

import (
	"runtime"
	"sync"
	"time"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/plugins/internal/wire"
)

const (
	// mostInFlight is how many goroutines should ask a quick plugin at once. Half
	// of them fill a message while the plugin answers the other half.
	mostInFlight = 256
	// mostWork bounds the rows that a message asks about, unless one question has
	// more. It is far below gRPC's 4 MiB, and makes a round trip's cost vanish.
	mostWork = 1 << 14
	// firstWork is that bound until the plugin has shown its speed.
	firstWork = 64
	// messageTime is how long a message should take at most. It is short enough for
	// Ctrl-C to feel prompt, and long beside a round trip on a busy machine.
	messageTime = 100 * time.Millisecond

	answering = "answering"
)

// A queue takes questions to a plugin's processes. It joins the questions of
// concurrent callers into one message, as a database joins commits.
//
// The caller that opens a batch leads it: it waits for an idle process while
// others join, sends the batch, and reads the reply. So a lone caller pays for no
// hand-over.
type queue struct {
	plugin *Plugin
	pool   *pool

	mu      sync.Mutex
	open    *batch // the batch that takes callers, if any
	waiting int    // callers with no reply yet
	crowded bool   // the last message had several callers
	budget  int    // the work that fills a message
	traffic Traffic
	asked   framework.Questions
	busy    time.Duration // spent on all messages together
}

// A batch is one message and its reply.
type batch struct {
	questions     wire.Questions
	callers, work int
	done          chan struct{}
	reply         *reply // nil if the plugin failed
}

// ask has add append questions about work rows to a message, and returns the
// checked reply to that message, or nil if the plugin has failed.
func (q *queue) ask(work int, add func(*wire.Questions)) *reply {
	if q.plugin.err() != nil {
		return nil
	}
	q.mu.Lock()
	q.waiting++
	leads := q.open == nil || q.open.work+work > q.budget || q.open.callers >= q.share()
	if leads {
		q.open = &batch{done: make(chan struct{})}
	}
	b := q.open
	add(&b.questions)
	b.callers++
	b.work += work
	q.mu.Unlock()

	if leads {
		worker := <-q.pool.idle
		q.gather(b)
		start := time.Now()
		b.reply = worker.exchange(&b.questions)
		q.account(b, time.Since(start))
		q.pool.idle <- worker
		close(b.done)
	}
	<-b.done
	return b.reply
}

// share returns the callers that fill a message: few enough that every process
// gets a message, and that one is ready when the process is.
func (q *queue) share() int {
	const fewest = 8 // fewer questions do not repay a round trip of their own
	return max(fewest, mostInFlight/(2*q.pool.size()))
}

// gather closes b to further callers, once nobody else is about to join.
func (q *queue) gather(b *batch) {
	q.mu.Lock()
	defer q.mu.Unlock()
	seen := 0
	if !q.crowded {
		seen = 1 // likely a lone caller, whom yielding would only delay
	}
	for q.open == b && b.callers > seen {
		seen = b.callers
		q.mu.Unlock()
		runtime.Gosched()
		q.mu.Lock()
	}
	if q.open == b {
		q.open = nil
	}
}

// account counts a message, and fits the size of later ones to the plugin's speed.
func (q *queue) account(b *batch, took time.Duration) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.crowded = q.waiting > 1
	q.waiting -= b.callers
	if b.reply == nil {
		return
	}
	asked := b.reply.counts()
	q.asked = q.asked.Plus(asked)
	q.traffic.RoundTrips++
	q.traffic.Questions += asked.Plain + asked.Bases + asked.Circuits + asked.Reductions
	q.busy += took

	fits := int(min(mostWork, float64(b.work)*float64(messageTime)/float64(took+1)))
	if took > 2*messageTime {
		q.budget = max(1, min(q.budget, fits))
	} else {
		const growth = 4 // bounds the harm if later questions are harder
		q.budget = max(q.budget, min(fits, growth*b.work))
	}
	if q.waiting > 0 {
		q.pool.grow(q.busy)
	}
}

// room returns the work that fills a message.
func (q *queue) room() int {
	q.mu.Lock()
	defer q.mu.Unlock()
	return q.budget
}

// inFlight returns how many goroutines should ask at once. A slow plugin gets
// fewer, since an interrupted run waits for all of their answers.
func (q *queue) inFlight() int {
	const backlog = 5 * messageTime
	q.mu.Lock()
	defer q.mu.Unlock()
	each := q.busy / time.Duration(q.traffic.Questions+1)
	return max(2*q.pool.most, int(min(mostInFlight, backlog/(each+1))))
}
