package host

import (
	"context"
	"sync"
	"sync/atomic"
	"time"
)

// A pool holds the processes of one plugin. It starts with the one that the caller
// started, and adds others only once they are likely to repay their start.
type pool struct {
	idle  chan *worker
	most  int
	owner *Plugin
	table *table // what a new process loads; nil if there may be only one

	startUp  time.Duration // what the first process took to start and load
	started  int           // processes, with those on their way; guarded by the queue
	starting sync.WaitGroup
	ready    atomic.Int64

	mu     sync.Mutex
	extras []*Plugin
	closed bool
}

func newPool(first *worker, most int, t *table, startUp time.Duration) *pool {
	p := &pool{idle: make(chan *worker, most), most: most, owner: first.owner, startUp: startUp, started: 1}
	if most > 1 {
		p.table = t
	}
	p.ready.Store(1)
	p.idle <- first
	return p
}

// size returns how many processes take questions.
func (p *pool) size() int { return int(p.ready.Load()) }

// grow starts one more process in the background, if answers have so far kept the
// plugin busy for longer than all starts took. It is called when callers wait.
func (p *pool) grow(busy time.Duration) {
	if p.started == p.most || busy < time.Duration(p.started)*p.startUp {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.closed {
		return
	}
	p.started++
	p.starting.Go(func() {
		if err := p.add(); err != nil && p.owner.calls.Err() == nil {
			p.owner.log.Info("going on without another process", "error", err)
		}
	})
}

func (p *pool) add() error {
	ctx, cancel := context.WithCancel(p.owner.watch.ctx)
	context.AfterFunc(p.owner.calls, cancel)
	extra, err := Start(ctx, p.owner.config)
	if err != nil {
		return err
	}
	_, stream, err := extra.send(p.table)
	if err != nil {
		extra.Close()
		return err
	}
	p.mu.Lock()
	p.extras = append(p.extras, extra)
	p.mu.Unlock()
	p.ready.Add(1)
	p.idle <- newWorker(extra, p.owner, stream)
	return nil
}

// finished tells the watchdog of every process that a caller has its answer.
func (p *pool) finished() {
	if p.owner.watch.ctx.Err() == nil {
		return // only then does it matter
	}
	p.owner.watch.finished()
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, extra := range p.extras {
		extra.watch.finished()
	}
}

// close ends the processes that the pool added. The owner must have hung up.
func (p *pool) close() {
	p.mu.Lock()
	p.closed = true
	p.mu.Unlock()
	p.starting.Wait()
	var closing sync.WaitGroup
	for _, extra := range p.extras {
		closing.Go(extra.Close)
	}
	closing.Wait()
}
