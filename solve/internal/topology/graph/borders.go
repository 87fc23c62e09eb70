package graph

import (
	"slices"

	"github.com/mbgm/mbgm-matroid/internal/geometry"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// borders is a walker's memory for the questions about blocks that are being changed.
type borders struct {
	focused bool
	own     core.Set // the units in focus
	touched []int32
	layout  []int32 // of a tree
	fronts  []front
}

// A front is the search from one neighbour of a unit that leaves its block.
type front struct {
	joined  int32 // the front that it has met and now belongs to, or itself
	waiting int32 // how many of its units are still to be read
}

func (w *walker) Focus(units []int32) {
	w.focused, w.marks = true, w.sharedMarks()
	w.own.Fill(units)
}

// prepareMarks gives a walker with no focus marks of its own.
func (w *walker) prepareMarks() {
	if w.marks == nil {
		w.marks = make([]int32, w.in.Len())
	}
}

func (w *walker) inFocus(v int32) bool { return !w.focused || w.own.Has(v) }

// blockOf returns the slot of v, or None if v is out of focus.
func (w *walker) blockOf(slot []int32, v int32) int32 {
	if !w.inFocus(v) {
		return core.None
	}
	return slot[v]
}

// neighboursOf is [Graph.Neighbours], counted.
func (w *walker) neighboursOf(u int32) []int32 {
	neighbours := w.Neighbours(u)
	w.w.Work += edgeWork * int64(len(neighbours))
	return neighbours
}

func (w *walker) Around(u int32, _ int, _ *geometry.Subset) []geometry.Neighbour {
	w.near = w.w.ByDistance(w.near, u, w.Neighbours(u))
	return w.near
}

func (w *walker) Draw(u int32, _ int, _ float64) int32 {
	neighbours := w.Neighbours(u)
	if len(neighbours) == 0 {
		return u
	}
	return neighbours[w.w.Random.Below(len(neighbours))]
}

func (w *walker) Touches(slot []int32, u, at int32) bool {
	return slices.ContainsFunc(w.neighboursOf(u), func(v int32) bool { return w.blockOf(slot, v) == at })
}

// Homes takes the blocks across the border in a random order, since all are as near.
func (w *walker) Homes(dst []int32, _ []core.Block, slot []int32, u, except int32, most int) []int32 {
	start := len(dst)
	dst = w.across(dst, slot, u, except)
	for i := start + 1; i < len(dst) && most < len(dst); i++ {
		j := start + w.w.Random.Below(i-start+1)
		dst[i], dst[j] = dst[j], dst[i]
	}
	return dst[:min(len(dst), most)]
}

func (w *walker) Touched(slot []int32, u int32, _ []int32) []int32 {
	w.touched = w.across(w.touched[:0], slot, u, core.None)
	return w.touched
}

// across appends the blocks that hold a neighbour of u and are not yet in dst.
func (w *walker) across(dst, slot []int32, u, except int32) []int32 {
	for _, v := range w.neighboursOf(u) {
		if at := w.blockOf(slot, v); at != core.None && at != except && !slices.Contains(dst, at) {
			dst = append(dst, at)
		}
	}
	return dst
}

// StaysConnected searches from all the neighbours of out at once. It ends when their
// fronts have all met, or one has run dry, so it mostly reads just a few units.
func (w *walker) StaysConnected(slot []int32, at, in, out int32) bool {
	w.prepareMarks()
	inside := func(v int32) bool { return v != out && (v == in || w.blockOf(slot, v) == at) }
	w.path, w.fronts = w.path[:0], w.fronts[:0]
	for _, v := range w.neighboursOf(out) {
		if inside(v) {
			w.fronts = append(w.fronts, front{joined: int32(len(w.fronts)), waiting: 1})
			w.path, w.marks[v] = append(w.path, v), int32(len(w.fronts))
		}
	}
	apart := len(w.fronts)
	for next := 0; apart > 1; next++ {
		own := w.frontOf(w.path[next])
		for _, v := range w.neighboursOf(w.path[next]) {
			if !inside(v) {
				continue
			}
			if w.marks[v] == 0 {
				w.path, w.marks[v] = append(w.path, v), own+1
				w.fronts[own].waiting++
			} else if other := w.frontOf(v); other != own {
				w.fronts[other].joined = own
				w.fronts[own].waiting += w.fronts[other].waiting
				apart--
			}
		}
		w.fronts[own].waiting--
		if w.fronts[own].waiting == 0 {
			break
		}
	}
	for _, v := range w.path {
		w.marks[v] = 0
	}
	return apart <= 1
}

func (w *walker) frontOf(v int32) int32 {
	at := w.marks[v] - 1
	for w.fronts[at].joined != at {
		at = w.fronts[at].joined
	}
	return at
}
