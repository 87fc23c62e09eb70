package core

import (
	"iter"
	"slices"

	"github.com/mbgm/mbgm-matroid/internal/parallel"
)

// A WorkerPool gives each goroutine of a parallel loop its own state, made on first
// use and kept for later loops.
type WorkerPool[T any] struct {
	states   []*T
	newState func() *T
}

// NewWorkerPool returns a pool for loops of at most size goroutines.
func NewWorkerPool[T any](size int, newState func() *T) WorkerPool[T] {
	return WorkerPool[T]{make([]*T, size), newState}
}

// Do is [parallel.Do] with each goroutine's state.
func (p WorkerPool[T]) Do(tasks int, run func(state *T, task int)) {
	parallel.Do(len(p.states), tasks, func(worker, task int) {
		if p.states[worker] == nil {
			p.states[worker] = p.newState()
		}
		run(p.states[worker], task)
	})
}

// Ranges is [parallel.Ranges] with each goroutine's state.
func (p WorkerPool[T]) Ranges(n, size int, run func(state *T, lo, hi int)) {
	p.Do((n+size-1)/size, func(state *T, task int) {
		run(state, task*size, min(n, (task+1)*size))
	})
}

// All yields the states that have been made.
func (p WorkerPool[T]) All() iter.Seq[*T] {
	return slices.Values(slices.DeleteFunc(slices.Clone(p.states), func(state *T) bool { return state == nil }))
}
