package core

import (
	"math/bits"

	"github.com/mbgm/mbgm-matroid/internal/geometry"
)

// A Worker is one goroutine's way to the index and the three contracts. It counts its
// steps in Work.
type Worker struct {
	*Instance
	*geometry.Searcher
	Walker
	Random Random

	questions
	ceilingScratch
	units, spare, trial []int32
	near                []geometry.Neighbour
	_                   [64]byte // keeps two workers' counters off one cache line
}

// NewWorker returns a worker that has done no work.
func (in *Instance) NewWorker() *Worker {
	w := &Worker{Instance: in, Searcher: in.NewSearcher(), questions: in.newQuestions()}
	w.Walker = in.NewWalker(w)
	return w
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

// Reach returns the distance from u to the farthest of units.
func (w *Worker) Reach(u int32, units []int32) (most float64) {
	w.Work += int64(len(units))
	for _, v := range units {
		most = max(most, w.Distance(u, v))
	}
	return most
}

// Patience is how many units a search for a nearby block reads before it settles for
// an approximate answer, as it must in many dimensions.
const Patience = 4096
