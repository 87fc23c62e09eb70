package host

import (
	"context"
	"fmt"
	"sync"
	"time"
)

// A watchdog fails a plugin that owes an answer and stays silent too long. It
// polls, so that a call pays for no timer.
type watchdog struct {
	ctx  context.Context // once it ends, patience is short
	stop context.CancelFunc

	mu     sync.Mutex
	doing  string
	owed   int // calls that have begun and not ended
	silent int // ticks since an answer was first owed, or last given
}

func newWatchdog(ctx context.Context, timeout time.Duration, fail func(error)) *watchdog {
	const patienceAfterCancel = 5 * time.Second
	running, stop := context.WithCancel(context.Background())
	w := &watchdog{ctx: ctx, stop: stop}
	// Counting ticks leaves out any time that the host spends suspended.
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
			doing, ticks := w.tick()
			switch waited := time.Duration(ticks-1) * tick; {
			case ticks > 0 && waited >= timeout:
				fail(fmt.Errorf("hangs: no reply for %v while %s; if it is only slow, raise --plugin-timeout", timeout, doing))
			case waited >= patienceAfterCancel && ctx.Err() != nil:
				fail(fmt.Errorf("was stopped while %s: %w", doing, ctx.Err()))
			}
		}
	}()
	return w
}

func (w *watchdog) tick() (doing string, silent int) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.owed > 0 {
		w.silent++
	}
	return w.doing, w.silent
}

// begin notes that the plugin owes one more answer.
func (w *watchdog) begin(doing string) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.doing = doing
	w.owed++
}

// end notes that the plugin gave an answer.
func (w *watchdog) end() {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.owed--
	w.silent = 0
}
