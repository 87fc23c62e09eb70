package core

import "github.com/mbgm/mbgm-matroid/internal/parallel"

// A Crew gives each goroutine of a parallel loop its own state, made on first
// use.
type Crew[T any] struct {
	members []*T
	hire    func() *T
}

// NewCrew returns a crew for loops of at most size goroutines.
func NewCrew[T any](size int, hire func() *T) Crew[T] {
	return Crew[T]{make([]*T, size), hire}
}

// Do is [parallel.Do] with each goroutine's state.
func (c Crew[T]) Do(tasks int, run func(member *T, task int)) {
	parallel.Do(len(c.members), tasks, func(worker, task int) {
		if c.members[worker] == nil {
			c.members[worker] = c.hire()
		}
		run(c.members[worker], task)
	})
}

// Ranges is [parallel.Ranges] with each goroutine's state.
func (c Crew[T]) Ranges(n, size int, run func(member *T, lo, hi int)) {
	c.Do((n+size-1)/size, func(member *T, task int) {
		run(member, task*size, min(n, (task+1)*size))
	})
}
