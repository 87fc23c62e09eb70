package intersect

import (
	"container/heap"
	"slices"
)

// A splitting is the state of Frank's algorithm. Each positive weight is split
// in three: one part for each matroid, and gain. The invariant is that members is
// a heaviest independent set of each matroid under that matroid's part. So arcs
// of the exchange graph have lengths that are not negative, and flipping a path
// of length d adds gain-d to the set's weight. At a gain of zero the two parts
// are the certificate.
type splitting struct {
	sides    [2]side
	gain     int64
	positive []int // the elements that may be taken
	members  []int // in increasing order
	in       []bool

	// The last search.
	replacers [][]int // for each member, the outsiders that can replace it in the first matroid
	best      []route
	queue     routes
}

// A side is one of the two matroids.
type side struct {
	probe  *probe
	weight []int64
	// For each outsider, whether it closes a circuit, and that circuit's members.
	closes  []bool
	circuit [][]int
}

func newSplitting(first, second *probe, weights []int64) *splitting {
	n := len(weights)
	s := &splitting{members: []int{}, in: make([]bool, n), replacers: make([][]int, n), best: make([]route, n)}
	for i, p := range []*probe{first, second} {
		s.sides[i] = side{p, make([]int64, n), make([]bool, n), make([][]int, n)}
	}
	copy(s.sides[0].weight, weights)
	for e, weight := range weights {
		if weight > 0 {
			s.positive, s.gain = append(s.positive, e), max(s.gain, weight)
		}
	}
	for _, e := range s.positive {
		s.sides[0].weight[e] -= s.gain
	}
	return s
}

// refresh asks for the circuits that may have changed. One whose members are all
// still in the set has not.
func (s *splitting) refresh() {
	var stale []int
	for _, side := range s.sides {
		stale = stale[:0]
		for _, e := range s.positive {
			if s.in[e] {
				side.closes[e] = false
			} else if !side.closes[e] || slices.ContainsFunc(side.circuit[e], func(y int) bool { return !s.in[y] }) {
				stale = append(stale, e)
			}
		}
		side.probe.circuits(s.members, stale, func(i int, circuit []int) {
			e := stale[i]
			side.closes[e], side.circuit[e] = len(circuit) > 0, among(side.circuit[e][:0], s.members, circuit)
		})
	}
}

// step moves weight out of gain until a path has length zero, and flips it.
func (s *splitting) step() error {
	end, err := s.shortestPath()
	if err != nil {
		return err
	}
	for _, e := range s.positive {
		distance := min(s.best[e].length, end.length)
		s.sides[0].weight[e] += distance
		s.sides[1].weight[e] += end.length - distance
	}
	s.gain -= end.length
	for v := end.from; v != outside; v = s.best[v].from {
		s.in[v] = !s.in[v]
	}
	s.members = s.members[:0]
	for _, e := range s.positive {
		if s.in[e] {
			s.members = append(s.members, e)
		}
	}
	return nil
}

// shortestPath is Dijkstra's search. It returns the route out of the last sink of
// a shortest path with the fewest arcs, or an empty route of length gain if no
// path is shorter than that.
func (s *splitting) shortestPath() (route, error) {
	first, second := &s.sides[0], &s.sides[1]
	end, sound := route{length: s.gain, from: outside, to: outside}, true
	extend := func(r route, to int, length int64) {
		sound = sound && length >= 0
		next := route{length: r.length + length, arcs: r.arcs + 1, from: r.to, to: to}
		switch {
		case !sound || !next.before(end):
		case to == outside:
			end = next
		case next.before(s.best[to]):
			s.best[to] = next
			heap.Push(&s.queue, next)
		}
	}
	s.queue = s.queue[:0]
	for _, e := range s.positive {
		s.best[e], s.replacers[e] = end, s.replacers[e][:0]
	}
	for _, x := range s.positive {
		if s.in[x] {
			continue
		}
		if !first.closes[x] {
			extend(route{to: outside}, x, -first.weight[x])
		}
		for _, y := range first.circuit[x] {
			s.replacers[y] = append(s.replacers[y], x)
		}
	}
	for len(s.queue) > 0 && s.queue[0].before(end) {
		switch r := heap.Pop(&s.queue).(route); {
		case r != s.best[r.to]:
		case s.in[r.to]:
			for _, x := range s.replacers[r.to] {
				extend(r, x, first.weight[r.to]-first.weight[x])
			}
		case second.closes[r.to]:
			for _, y := range second.circuit[r.to] {
				extend(r, y, second.weight[y]-second.weight[r.to])
			}
		default:
			extend(r, outside, -second.weight[r.to])
		}
	}
	if !sound {
		return end, ErrNotMatroid
	}
	return end, nil
}

// outside is where a path comes from before its source, and goes after its sink.
const outside = -1

// A route is a path, of which only the last arc is kept.
type route struct {
	length   int64
	arcs     int
	from, to int
}

func (r route) before(other route) bool {
	return r.length < other.length || r.length == other.length && r.arcs < other.arcs
}

// routes is a heap with the shortest first.
type routes []route

func (h routes) Len() int           { return len(h) }
func (h routes) Less(i, j int) bool { return h[i].before(h[j]) }
func (h routes) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *routes) Push(r any)        { *h = append(*h, r.(route)) }

func (h *routes) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
