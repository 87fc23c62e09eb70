package core

import (
	"math/bits"
	"slices"

	"github.com/mbgm/mbgm-matroid/internal/geometry"
)

// A Worker is one goroutine's way to the index, the constraint and the graph. It
// counts its steps in Work.
type Worker struct {
	*Instance
	*geometry.Searcher
	questions
	walker

	units, spare []int32
	order, block []int32 // of NearestBlock
	near         []geometry.Neighbour
	_            [64]byte // keeps two workers' counters off one cache line
}

// NewWorker returns a worker that has done no work.
func (in *Instance) NewWorker() *Worker {
	return &Worker{Instance: in, Searcher: in.NewSearcher(), questions: in.newQuestions()}
}

// Units appends the unit of each neighbour.
func Units(dst []int32, neighbours []geometry.Neighbour) []int32 {
	for _, n := range neighbours {
		dst = append(dst, n.Unit)
	}
	return dst
}

// ByDistance sets dst to units, nearest to from first.
func (w *Worker) ByDistance(dst []geometry.Neighbour, from int32, units []int32) []geometry.Neighbour {
	dst = dst[:0]
	for _, u := range units {
		dst = append(dst, geometry.Neighbour{Unit: u, Distance: w.Distance(from, u)})
	}
	w.Sort(dst)
	return dst
}

// Sort is [geometry.SortNeighbours], counted.
func (w *Worker) Sort(list []geometry.Neighbour) {
	w.Work += int64(len(list) * (2 + 2*bits.Len(uint(len(list)))))
	geometry.SortNeighbours(list)
}

// Ball returns the units at most radius from u, nearest first. The result is
// valid until the next search.
func (w *Worker) Ball(u int32, radius float64) []geometry.Neighbour {
	ball := w.Within(u, radius)
	w.Sort(ball)
	return ball
}

// Radius returns the least radius at which the ball around u is enough, and the
// nearest basis. No block that holds u is narrower than that. With a graph, only
// the part of the ball that is connected to u counts, and that part is returned.
// If all units together are not enough, the radius is 0.
func (w *Worker) Radius(u int32) (float64, []int32) {
	if w.Graph != nil {
		region, enough := w.Grow(u, Unlimited, func(int32) bool { return true })
		if !enough {
			return 0, nil
		}
		return w.Reach(u, region), slices.Clone(region)
	}
	for k := 2*w.BasisSize + 8; ; k *= 4 {
		ball := w.Nearest(u, min(k, w.Len()), nil)
		w.Work += neighbourWork * int64(len(ball))
		if basis := w.Basis(nil, Units(nil, ball)); len(basis) > 0 {
			return w.Distance(u, basis[len(basis)-1]), basis
		}
		if k >= w.Len() {
			return 0, nil
		}
	}
}

// neighbourWork is the work of keeping one of many nearest neighbours in order.
const neighbourWork = 16

// Reach returns the distance from u to the farthest of units.
func (w *Worker) Reach(u int32, units []int32) (most float64) {
	w.Work += int64(len(units))
	for _, v := range units {
		most = max(most, w.Distance(u, v))
	}
	return most
}

// NearestBlock returns a block of the units that lie nearest to u, or an empty one
// if they make none. It may exceed the largest size, and width only steers it. The
// block is a subsequence of order, which holds all of units. With a graph, u must
// be one of them. Both results are valid until the next call.
func (w *Worker) NearestBlock(u int32, units []int32, width float64) (order, block []int32) {
	if w.Graph == nil {
		w.near = w.ByDistance(w.near, u, units)
		w.order = Units(w.order[:0], w.near)
		w.block = w.Basis(w.block[:0], w.order)
		return w.order, w.block
	}
	region, enough := w.Grow(u, width, w.among(units))
	if !enough {
		return units, nil
	}
	w.order = append(w.order[:0], region...)
	inRegion := w.among(region)
	for _, v := range units {
		if !inRegion(v) {
			w.order = append(w.order, v)
		}
	}
	return w.order, w.order[:len(region)]
}

// Complete returns members with a few units of pool that make them enough and, with
// a graph, connected. Earlier units of pool are preferred. Pool holds the members,
// in any place. If it cannot complete them, the result is nil.
func (w *Worker) Complete(members, pool []int32) []int32 {
	if w.Graph != nil {
		return w.connect(members, pool)
	}
	w.Work += int64(len(pool))
	isMember := w.among(members)
	list := slices.Clone(members)
	for _, u := range pool {
		if !isMember(u) {
			list = append(list, u)
		}
	}
	basis := w.Basis(nil, list)
	if len(list) > len(pool) || len(basis) == 0 {
		return nil
	}
	return append(list[:len(members)], slices.DeleteFunc(basis, isMember)...)
}
