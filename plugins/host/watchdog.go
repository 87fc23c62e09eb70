package host

import (
	"context"
	"fmt"
	"sync"
	"time"
)

// patienceAfterCancel is how long the callers of an interrupted run wait for a
// whole answer.
const patienceAfterCancel = 2 * time.Second

// A watchdog fails a plugin that owes an answer and shows no progress for too
// long. It polls, so that a call pays for no timer. It counts ticks, which leaves
// out any time that the host spends suspended.
type watchdog struct {
	ctx  context.Context // once it ends, patience is short
	stop context.CancelFunc

	mu      sync.Mutex
	doing   string
	owed    int // calls that have begun and not ended
	silent  int // ticks with an answer owed, since the last sign of life
	stalled int // such ticks after ctx ended, since a caller last had its answer

	progress func() (steps uint64, err error) // nil unless the plugin can be asked now
	steps    uint64                           // as last reported
}

func newWatchdog(ctx context.Context, timeout time.Duration, fail func(error)) *watchdog {
	running, stop := context.WithCancel(context.Background())
	w := &watchdog{ctx: ctx, stop: stop}
	tick := min(max(timeout/10, time.Millisecond), 250*time.Millisecond)
	go func() {
		ticker := time.NewTicker(tick)
		defer ticker.Stop()
		for {
			select {
			case <-running.Done():
				return
			case <-ticker.C:
			}
			switch doing, silent, stalled := w.tick(); {
			case time.Duration(silent-1)*tick >= timeout:
				fail(fmt.Errorf("hangs: no reply for %v while %s; if it is only slow, raise --plugin-timeout", timeout, doing))
			case time.Duration(stalled)*tick >= patienceAfterCancel:
				fail(fmt.Errorf("was stopped while %s: %w", doing, ctx.Err()))
			}
		}
	}()
	return w
}

func (w *watchdog) tick() (doing string, silent, stalled int) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.owed > 0 {
		w.silent++
		if w.ctx.Err() != nil {
			w.stalled++
		}
	}
	if progress := w.progress; progress != nil && w.silent > 1 {
		w.progress = nil
		go w.poll(progress)
	}
	return w.doing, w.silent, w.stalled
}

// poll takes a test that the plugin has finished as a sign of life. A plugin that
// cannot report its progress is not asked again.
func (w *watchdog) poll(progress func() (uint64, error)) {
	steps, err := progress()
	if err != nil {
		return
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	if steps != w.steps {
		w.steps, w.silent = steps, 0
	}
	w.progress = progress
}

// follow gives the watchdog the way to ask for the plugin's progress.
func (w *watchdog) follow(progress func() (uint64, error)) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.progress = progress
}

// begin notes that the plugin owes one more reply.
func (w *watchdog) begin(doing string) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.doing = doing
	w.owed++
}

// end notes that the plugin gave a reply.
func (w *watchdog) end() {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.owed--
	w.silent = 0
}

// finished notes that a caller has its whole answer, of however many replies.
func (w *watchdog) finished() {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.stalled = 0
}
