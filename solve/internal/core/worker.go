package core

import (
	"math/bits"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/internal/geometry"
)

// A Worker is one goroutine's way to the index and the oracle. It counts its
// steps in Work, and counts the same whatever capabilities the oracle has.
type Worker struct {
	*Instance
	*geometry.Searcher

	asker        *framework.Asker
	lists, bases framework.Lists
	taken        []int // by class, while a greedy basis is found from quotas
	units        []int32
	near         []geometry.Neighbour
	_            [64]byte // keeps two workers' counters off one cache line
}

// NewWorker returns a worker that has done no work.
func (in *Instance) NewWorker() *Worker {
	return &Worker{
		Instance: in, Searcher: in.NewSearcher(),
		asker: framework.NewAsker(in.Oracle), taken: make([]int, len(in.quotas.Need)),
	}
}

// questionWork is the work of a question, beside the length of its list.
const questionWork = 8

// Basis appends to dst the greedy basis of units, in their order. They span if
// it has Rank units.
func (w *Worker) Basis(dst, units []int32) []int32 {
	// A long list mostly spans early, so it is read in stretches that double.
	start, end := len(dst), min(len(units), 64+4*w.Rank)
	dst = w.greedy(dst, units[:end])
	for end < len(units) && len(dst)-start < w.Rank {
		next := min(len(units), 2*end)
		w.units = append(append(w.units[:0], dst[start:]...), units[end:next]...)
		dst, end = w.greedy(dst[:start], w.units), next
	}
	return dst
}

func (w *Worker) greedy(dst, units []int32) []int32 {
	w.Work += questionWork + int64(len(units))
	if w.classes != nil {
		return w.greedyByQuotas(dst, units)
	}
	w.lists.Items = w.Elements(w.lists.Items[:0], units)
	w.bases.Items = w.asker.Greedy(w.bases.Items[:0], w.lists.Items, w.Rank)
	return pick(dst, units, w.lists.Items, w.bases.Items)
}

// pick appends the units whose elements are in basis, a subsequence of elements.
func pick(dst, units []int32, elements, basis []int) []int32 {
	for i := 0; i < len(elements) && len(basis) > 0; i++ {
		if elements[i] == basis[0] {
			dst, basis = append(dst, units[i]), basis[1:]
		}
	}
	return dst
}

func (w *Worker) greedyByQuotas(dst, units []int32) []int32 {
	start, free := len(dst), w.quotas.Free
	for _, u := range units {
		if class := w.classes[u]; w.taken[class] < w.quotas.Need[class] {
			w.taken[class]++
		} else if free > 0 {
			free--
		} else {
			continue
		}
		if dst = append(dst, u); len(dst)-start == w.Rank {
			break
		}
	}
	for _, u := range dst[start:] {
		w.taken[w.classes[u]] = 0
	}
	return dst
}

// Bases sets dst to the greedy basis of each list, in one batch.
func (w *Worker) Bases(dst, lists *Lists) {
	dst.Reset()
	w.Work += int64(questionWork*lists.Len() + len(lists.Units))
	if w.classes != nil {
		for i := range lists.Len() {
			dst.Units = w.greedyByQuotas(dst.Units, lists.At(i))
			dst.End()
		}
		return
	}
	batch := framework.Lists{Items: w.Elements(w.lists.Items[:0], lists.Units), Ends: lists.Ends}
	w.lists.Items = batch.Items
	w.bases.Reset()
	w.asker.GreedyBases(&w.bases, &batch, w.Rank)
	for i := range lists.Len() {
		dst.Units = pick(dst.Units, lists.At(i), batch.At(i), w.bases.At(i))
		dst.End()
	}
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

// Radius returns the least radius at which the ball around u spans, and the
// nearest basis. No block that holds u is narrower than that. The basis is short
// only if the oracle is no matroid.
func (w *Worker) Radius(u int32) (float64, []int32) {
	for k := 2*w.Rank + 8; ; k *= 4 {
		ball := w.Nearest(u, min(k, w.Len()), nil)
		w.Work += 16 * int64(len(ball))
		basis := w.Basis(nil, Units(nil, ball))
		if len(basis) == w.Rank {
			return w.Distance(u, basis[w.Rank-1]), basis
		}
		if k >= w.Len() {
			return 0, basis
		}
	}
}
