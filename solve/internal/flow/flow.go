// Package flow finds disjoint bases of a matroid that is given by class quotas,
// with the network flow of section 3 of Mestre and Stier-Moses.
package flow

import (
	"context"
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/internal/intmap"
	"github.com/mbgm/mbgm-matroid/intersect"
)

// DisjointBases is [intersect.DisjointBases] for the matroid that q describes.
// The two agree on the total size of the sets, but may pick other elements.
//
// The source feeds one demand for each pool and class, and one for each pool's
// free places; a demand reaches the pool's elements that can meet it; and each
// element passes one unit to the sink. Dinic's algorithm, from a greedy start,
// finds the largest flow in O(m√r) time, for pools of total size m and sets of
// total size r. The only error is that of ctx.
func DisjointBases(ctx context.Context, q framework.Quotas, pools *framework.Lists) (*intersect.Packing, error) {
	net := network{demands: demandsOf(q, pools), server: intmap.New(len(q.Class), len(pools.Items))}
	net.serveGreedily()
	for {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if !net.measure() {
			break
		}
		for _, d := range net.short {
			for net.demands[d].want > 0 && net.push(d) {
				net.demands[d].want--
			}
		}
	}

	packing := &intersect.Packing{}
	for pool := range pools.Len() {
		for _, e := range pools.At(pool) {
			if d := net.server.Get(e); d != intmap.Absent && net.demands[d].pool == pool {
				packing.Sets.Items = append(packing.Sets.Items, e)
			}
		}
		packing.Sets.End()
	}
	rank := q.Free
	for _, need := range q.Need {
		rank += need
	}
	packing.Complete = len(packing.Sets.Items) == rank*pools.Len()
	// The least cut: all that the demands which the source still reaches can use.
	for _, d := range net.reached {
		for _, e := range net.demands[d].elements {
			if net.server.Get(e) == d {
				packing.Shared = append(packing.Shared, e)
			}
		}
	}
	slices.Sort(packing.Shared)
	return packing, nil
}

// A demand is a vertex of the network's second layer, the paper's aᵢʲ.
type demand struct {
	elements []int // that can meet it, in the pool's order
	pool     int
	want     int // the capacity left on its edge from the source
	level    int // one more than its distance from a short demand; 0 if not reached
	next     int // the first of elements not yet tried in this phase
}

// demandsOf leaves out the demands that no element can meet. Those for free
// places come last, so that a greedy start serves the choosier ones first.
func demandsOf(q framework.Quotas, pools *framework.Lists) []demand {
	var demands []demand
	store := make([]int, len(pools.Items))
	latest := intmap.New(len(q.Need), len(pools.Items)) // for each class, its last demand
	var sizes []int
	for pool := range pools.Len() {
		first := len(demands)
		sizes = sizes[:0]
		for _, e := range pools.At(pool) {
			class := q.Class[e]
			if q.Need[class] == 0 {
				continue
			}
			if latest.Get(class) < first {
				latest.Set(class, len(demands))
				demands, sizes = append(demands, demand{pool: pool, want: q.Need[class]}), append(sizes, 0)
			}
			sizes[latest.Get(class)-first]++
		}
		for i, size := range sizes {
			demands[first+i].elements, store = store[:0:size], store[size:]
		}
		for _, e := range pools.At(pool) {
			if d := latest.Get(q.Class[e]); d >= first {
				demands[d].elements = append(demands[d].elements, e)
			}
		}
	}
	if q.Free > 0 {
		for pool := range pools.Len() {
			demands = append(demands, demand{elements: pools.At(pool), pool: pool, want: q.Free})
		}
	}
	return demands
}

type network struct {
	demands []demand
	server  intmap.Map // for each element, the demand that it meets
	short   []int      // the demands that want more
	reached []int      // the demands that have a level, in order of level
	last    int        // the level at which free elements were found
}

func (n *network) serveGreedily() {
	for d := range n.demands {
		demand := &n.demands[d]
		for i := 0; i < len(demand.elements) && demand.want > 0; i++ {
			if e := demand.elements[i]; n.server.Get(e) == intmap.Absent {
				n.server.Set(e, d)
				demand.want--
			}
		}
		if demand.want > 0 {
			n.short = append(n.short, d)
		}
	}
}

// measure gives levels to demands, breadth first from the short ones, and
// reports whether it reached a free element.
func (n *network) measure() bool {
	for _, d := range n.reached {
		n.demands[d].level, n.demands[d].next = 0, 0
	}
	n.short = slices.DeleteFunc(n.short, func(d int) bool { return n.demands[d].want == 0 })
	n.reached = append(n.reached[:0], n.short...)
	for _, d := range n.short {
		n.demands[d].level = 1
	}
	for i := 0; i < len(n.reached); i++ {
		from := &n.demands[n.reached[i]]
		for _, e := range from.elements {
			d := n.server.Get(e)
			if d == intmap.Absent {
				n.last = from.level
				return true
			}
			if n.demands[d].level == 0 {
				n.demands[d].level = from.level + 1
				n.reached = append(n.reached, d)
			}
		}
	}
	return false
}

// push finds demand d one more element: a free one, or one whose demand on the
// next level finds another.
func (n *network) push(d int) bool {
	from := &n.demands[d]
	for from.next < len(from.elements) {
		e := from.elements[from.next]
		from.next++
		holder := n.server.Get(e)
		if holder == intmap.Absent || from.level < n.last && n.demands[holder].level == from.level+1 && n.push(holder) {
			n.server.Set(e, d)
			return true
		}
	}
	return false
}
