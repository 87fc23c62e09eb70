package graph

import "slices"

// Tree is the least spanning tree under random weights, by Prim's algorithm. Half of the
// trees also weigh each edge by its length, so that their cuts part unlike neighbours.
func (w *walker) Tree(units []int32) (order, sizes []int32) {
	const outside, unreached, reached = 0, 1, 2
	w.prepareMarks()
	for _, u := range units {
		w.marks[u] = unreached
	}
	random := &w.w.Random
	byLength := random.Below(2) == 0
	for w.start(units[random.Below(len(units))]); len(w.frontier) > 0; {
		next := w.pop()
		if w.marks[next.unit] == reached {
			continue
		}
		place := int32(len(w.path))
		w.path, w.parents, w.marks[next.unit] = append(w.path, next.unit), append(w.parents, next.parent), reached
		for _, v := range w.neighboursOf(next.unit) {
			if !w.inFocus(v) || w.marks[v] != unreached {
				continue
			}
			weight := random.Fraction()
			if byLength {
				weight *= w.w.Distance(next.unit, v)
			}
			w.w.Work += heapWork
			w.push(step{weight, v, place})
		}
	}
	for _, u := range units {
		w.marks[u] = outside
	}
	return w.preorder()
}

// heapWork is the work of one push and one pop.
const heapWork = 10

// preorder lays out the tree of the last walk.
func (w *walker) preorder() (order, sizes []int32) {
	n := len(w.path)
	w.layout = slices.Grow(w.layout[:0], 4*n)[:4*n]
	order, sizes = w.layout[:n], w.layout[n:2*n]
	below, next := w.layout[2*n:3*n], w.layout[3*n:] // by place: its subtree's size, and where its next child goes
	clear(below)
	for place := n - 1; place >= 0; place-- {
		below[place]++
		if place > 0 {
			below[w.parents[place]] += below[place]
		}
	}
	for place, u := range w.path {
		at := int32(0)
		if parent := w.parents[place]; place > 0 {
			at = next[parent]
			next[parent] += below[place]
		}
		order[at], sizes[at], next[place] = u, below[place], at+1
	}
	return order, sizes
}

// Sweep takes two ends, each the farthest from a random unit, and sorts units by how many edges
// nearer they are to the first. Among equals, those nearer to it come first.
func (w *walker) Sweep(units []int32) {
	w.prepareMarks()
	farEnd := func() int32 { return w.countHops(units[w.w.Random.Below(len(units))], units) }
	first, second := farEnd(), farEnd()
	if opposite := w.countHops(first, units); second == first {
		second = opposite
	}
	type place struct{ unit, lean int32 }
	places := make([]place, len(units))
	for i, u := range w.path {
		places[i] = place{u, w.marks[u]}
	}
	w.countHops(second, units)
	for i, p := range places {
		places[i].lean, w.marks[p.unit] = p.lean-w.marks[p.unit], 0
	}
	slices.SortStableFunc(places, func(a, b place) int { return int(a.lean - b.lean) })
	for i, p := range places {
		units[i] = p.unit
	}
}

// countHops walks through units from root, marks each with one more than its number of edges
// from there, and returns the last.
func (w *walker) countHops(root int32, units []int32) int32 {
	const unreached = -1
	for _, u := range units {
		w.marks[u] = unreached
	}
	w.path, w.marks[root] = append(w.path[:0], root), 1
	for next := 0; next < len(w.path); next++ {
		u := w.path[next]
		for _, v := range w.neighboursOf(u) {
			if w.marks[v] == unreached {
				w.path, w.marks[v] = append(w.path, v), w.marks[u]+1
			}
		}
	}
	return w.path[len(w.path)-1]
}
