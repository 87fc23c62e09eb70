package framework

import "sync"

// askers lends out the [Asker]s of one oracle, so that a combinator can be asked
// from any number of goroutines and still reuse scratch memory.
type askers struct{ pool sync.Pool }

func newAskers(o Oracle) *askers {
	return &askers{sync.Pool{New: func() any { return NewAsker(o) }}}
}

func (a *askers) greedy(dst, list []int, limit int) []int {
	asker := a.pool.Get().(*Asker)
	defer a.pool.Put(asker)
	return asker.Greedy(dst, list, limit)
}

func (a *askers) greedyBases(dst, lists *Lists, limit int) {
	asker := a.pool.Get().(*Asker)
	defer a.pool.Put(asker)
	asker.GreedyBases(dst, lists, limit)
}

func (a *askers) circuits(dst *Lists, independent, elements []int) {
	asker := a.pool.Get().(*Asker)
	defer a.pool.Put(asker)
	asker.Circuits(dst, independent, elements)
}

// batches reports whether o is a [Batcher]. A combinator is one only if it has a
// batch to pass on, since otherwise its [Set] is the faster route.
func batches(o Oracle) bool {
	_, ok := o.(Batcher)
	return ok
}

// eachKept calls visit with the position in list of each element of kept, which
// has some of the list's elements in the list's order.
func eachKept(list, kept []int, visit func(at int)) {
	for at, e := range list {
		if len(kept) > 0 && kept[0] == e {
			kept = kept[1:]
			visit(at)
		}
	}
}

// attainable lowers q's counts, in place, to what its elements can meet, which
// leaves the matroid as it is.
func attainable(q Quotas) Quotas {
	left := len(q.Class)
	for class, size := range classSizes(q) {
		q.Need[class] = min(q.Need[class], size)
		left -= q.Need[class]
	}
	q.Free = min(q.Free, left)
	return q
}

func classSizes(q Quotas) []int {
	sizes := make([]int, len(q.Need))
	for _, class := range q.Class {
		sizes[class]++
	}
	return sizes
}
