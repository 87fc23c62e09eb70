// Package parallel spreads numbered tasks over goroutines.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Stretch is a length for [Ranges] at which the cheapest loop, such as a copy,
// outweighs handing out the task.
const Stretch = 1 << 16

// Workers returns threads, or the number of usable cores if threads is not
// positive.
func Workers(threads int) int {
	if threads > 0 {
		return threads
	}
	return runtime.GOMAXPROCS(0)
}

// Do calls run once for each task from 0 to tasks-1, on at most workers
// goroutines, and waits for all. Calls that share a worker number never overlap,
// so it can index scratch memory. Which worker gets which task varies from run
// to run: results must not depend on it.
func Do(workers, tasks int, run func(worker, task int)) {
	var next atomic.Int64
	work := func(worker int) {
		for task := int(next.Add(1)) - 1; task < tasks; task = int(next.Add(1)) - 1 {
			run(worker, task)
		}
	}
	var others sync.WaitGroup
	for worker := 1; worker < min(workers, tasks); worker++ {
		others.Go(func() { work(worker) })
	}
	work(0)
	others.Wait()
}

// Ranges is [Do] over the stretches of length size that make up 0 to n.
func Ranges(workers, n, size int, run func(worker, lo, hi int)) {
	Do(workers, (n+size-1)/size, func(worker, task int) {
		run(worker, task*size, min(n, (task+1)*size))
	})
}
