// Package grow answers the plain question with a growing set, so that a family
// states its rule once.
package grow

import (
	"sync"

	"github.com/mbgm/mbgm-matroid/framework"
)

// A Pool lends out empty sets, so that a question allocates nothing and any
// number of goroutines can ask at once.
type Pool[S framework.Set] struct{ sets sync.Pool }

// NewPool returns a pool of the sets that newSet makes.
func NewPool[S framework.Set](newSet func() S) *Pool[S] {
	return &Pool[S]{sync.Pool{New: func() any { return newSet() }}}
}

// Get returns an empty set.
func (p *Pool[S]) Get() S { return p.sets.Get().(S) }

// Put empties s and takes it back.
func (p *Pool[S]) Put(s S) {
	s.Reset()
	p.sets.Put(s)
}

// Independent reports whether a set accepts all of elements.
func (p *Pool[S]) Independent(elements []int) bool {
	s := p.Get()
	defer p.Put(s)
	for _, e := range elements {
		if !s.Add(e) {
			return false
		}
	}
	return true
}
