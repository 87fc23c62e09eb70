package graph

import (
	"slices"

	"github.com/mbgm/mbgm-matroid/internal/geometry"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// edgeWork is the work of following one edge of the graph.
const edgeWork = 2

// A walker is the [core.Walker] of a graph.
type walker struct {
	*Graph
	w *core.Worker

	allowed, seen core.Set
	frontier      []step  // a binary heap
	path          []int32 // the units taken, in order
	parents       []int32 // by place in path: the place of the unit that led to it
	pathBasis     []int32
	near          []geometry.Neighbour

	marks []int32 // by unit, all 0 between walks
	borders
}

// A step is a unit that a walk can take next.
type step struct {
	key          float64
	unit, parent int32
}

// among returns the test of membership in units. It is valid until the next call.
func (w *walker) among(units []int32) func(int32) bool {
	w.allowed.Fill(units)
	return w.allowed.Has
}

// grow grows a connected region from root, through units that are allowed, always
// by the neighbour that is nearest to root. It passes over a unit that would make
// the region wider than width. It returns the region as soon as that is enough, or
// else all that it could reach. The result is valid until the next walk.
func (w *walker) grow(root int32, width float64, allowed func(int32) bool) (region []int32, enough bool) {
	w.start(root)
	radius := 0.0
	// The constraint is asked each time that the region has grown by half.
	for size := w.w.BasisSize; len(w.frontier) > 0; size += 1 + size/2 {
		for len(w.path) < size && len(w.frontier) > 0 {
			next := w.pop()
			if width < core.Unlimited && w.w.Via(radius, next.key) > width && w.w.Reach(next.unit, w.path) > width {
				continue
			}
			radius, next.key = max(radius, next.key), 0
			w.take(root, next, allowed)
		}
		if len(w.path) < w.w.Rank {
			continue
		}
		w.pathBasis = w.w.Basis(w.pathBasis[:0], w.path)
		if len(w.pathBasis) > 0 {
			return w.path[:1+slices.Index(w.path, w.pathBasis[len(w.pathBasis)-1])], true
		}
	}
	return w.path, false
}

func (w *walker) Radius(u int32) (core.Bound, []int32) {
	region, enough := w.grow(u, core.Unlimited, func(int32) bool { return true })
	if !enough {
		return core.Bound{}, nil
	}
	return core.Bound{Value: w.w.Reach(u, region), Proof: core.Component, Units: []int32{u}}, slices.Clone(region)
}

// Support is the whole block, since a basis need not be connected.
func (w *walker) Support(block []int32) []int32 { return block }

func (w *walker) NearestBlock(u int32, units []int32, width float64) (near, block []int32) {
	region, enough := w.grow(u, width, w.among(units))
	if !enough {
		return region, nil
	}
	return region, region
}

// Complete finds the paths from the first
// member on which the units' distances from it have the least sum, so that they are
// both short and near, and keeps those that lead to the members and to a basis.
func (w *walker) Complete(members, pool []int32) []int32 {
	root, inPool := members[0], w.among(pool)
	if !inPool(root) {
		return nil
	}
	for w.start(root); len(w.frontier) > 0; {
		w.take(root, w.pop(), inPool)
	}
	if slices.ContainsFunc(members, func(u int32) bool { return !w.seen.Has(u) }) {
		return nil
	}
	set := w.pathsTo(members)
	inSet := w.among(set)
	for _, u := range w.path {
		if !inSet(u) {
			set = append(set, u)
		}
	}
	w.pathBasis = w.w.Basis(w.pathBasis[:0], set)
	if len(w.pathBasis) == 0 {
		return nil
	}
	return w.pathsTo(append(w.pathBasis, members...))
}

// pathsTo returns the units on the last walk's paths to ends, in the walk's order.
func (w *walker) pathsTo(ends []int32) (units []int32) {
	isEnd, onPath := w.among(ends), make([]bool, len(w.path))
	for place, u := range slices.Backward(w.path) {
		if onPath[place] || isEnd(u) {
			onPath[w.parents[place]], units = true, append(units, u)
		}
	}
	slices.Reverse(units)
	return units
}

// component returns those of units that root, which is one of them, can reach
// without leaving them. The result is valid until the next walk.
func (w *walker) component(root int32, units []int32) []int32 {
	w.w.Work += int64(len(units))
	return w.flood(root, len(units), w.among(units))
}

// Reachable does not leave the ball of root, and sorts by the number of edges from it.
func (w *walker) Reachable(root int32, radius float64) []int32 {
	return slices.Clone(w.flood(root, w.w.Len(), func(v int32) bool { return w.w.Distance(root, v) <= radius }))
}

// flood is a breadth-first walk, which ends early once it has most units.
func (w *walker) flood(root int32, most int, allowed func(int32) bool) []int32 {
	w.seen.Reset()
	return w.floodOn(root, most, allowed)
}

// floodOn is flood past the units that the last one has seen.
func (w *walker) floodOn(root int32, most int, allowed func(int32) bool) []int32 {
	w.seen.Add(root)
	w.path = append(w.path[:0], root)
	for next := 0; next < len(w.path) && len(w.path) < most; next++ {
		neighbours := w.Neighbours(w.path[next])
		w.w.Work += edgeWork * int64(len(neighbours))
		for _, v := range neighbours {
			if allowed(v) && w.seen.Add(v) {
				w.path = append(w.path, v)
			}
		}
	}
	return w.path
}

func (w *walker) Connected(units []int32) bool {
	return len(units) == 0 || len(w.component(units[0], units)) == len(units)
}

func (w *walker) Pieces(units []int32) (pieces [][]int32) {
	inUnits := w.among(units)
	w.seen.Reset()
	for _, u := range units {
		if !w.seen.Has(u) {
			pieces = append(pieces, slices.Clone(w.floodOn(u, len(units), inUnits)))
		}
	}
	return pieces
}

func (w *walker) start(root int32) {
	w.seen.Reset()
	w.seen.Add(root)
	w.path, w.parents, w.frontier = w.path[:0], w.parents[:0], append(w.frontier[:0], step{unit: root})
}

// take adds a step to the path. Its new neighbours join the frontier, each with
// the step's key plus its own distance from root.
func (w *walker) take(root int32, s step, allowed func(int32) bool) {
	neighbours, place := w.Neighbours(s.unit), int32(len(w.path))
	w.path, w.parents = append(w.path, s.unit), append(w.parents, s.parent)
	w.w.Work += 8 + edgeWork*int64(len(neighbours))
	for _, v := range neighbours {
		if allowed(v) && w.seen.Add(v) {
			w.push(step{s.key + w.w.Distance(root, v), v, place})
		}
	}
}

// push and pop keep the heap by hand: container/heap would allocate for each step.
func (w *walker) push(s step) {
	heap := append(w.frontier, s)
	at := len(heap) - 1
	for ; at > 0 && heap[(at-1)/2].key > s.key; at = (at - 1) / 2 {
		heap[at] = heap[(at-1)/2]
	}
	heap[at], w.frontier = s, heap
}

func (w *walker) pop() step {
	heap, end := w.frontier, len(w.frontier)-1
	first, last, at := heap[0], heap[end], 0
	for child := 1; child < end; child = 2*at + 1 {
		if child+1 < end && heap[child+1].key < heap[child].key {
			child++
		}
		if heap[child].key >= last.key {
			break
		}
		heap[at], at = heap[child], child
	}
	heap[at], w.frontier = last, heap[:end]
	return first
}
