package geometry

import (
	"math"
	"slices"
)

// Absent is the label of an entry that searches do not see.
const Absent int32 = math.MaxInt32

// A Pool is a list of units that a graph search can take from and put back. Each
// entry has a label, and a search skips whole subtrees whose labels it does not
// want. So a search of the graph that joins near units never lists its edges.
//
// Goroutines may call [Pool.Nearest] at once, each with its own query, while none
// changes a label.
type Pool struct {
	// Units gives each entry's unit. It must not be changed.
	Units []int32

	x      *Index
	labels []int32 // by entry
	leaves []int32 // by entry
	nodes  []poolNode
}

// A poolNode holds entries lo to hi-1, which lie in the index's node region. It is
// a leaf if second is 0. Its labels, leaving out Absent, run from least to most.
type poolNode struct{ lo, hi, second, parent, region, least, most int32 }

// NewPool returns a pool of units, which must be in increasing order and may
// repeat. It keeps units, and labels every entry 0.
func (x *Index) NewPool(units []int32) *Pool {
	p := &Pool{Units: units, x: x, labels: make([]int32, len(units)), leaves: make([]int32, len(units))}
	p.lay(0, int32(len(units)), 0, 0)
	return p
}

// lay appends the subtree of entries lo to hi-1. It follows the index's tree, but
// for the nodes that do not part those entries.
func (p *Pool) lay(lo, hi, parent, region int32) {
	at, mid := int32(len(p.nodes)), lo
	for lo < hi && p.x.nodes[region].second != 0 {
		first, _ := slices.BinarySearch(p.Units[lo:hi], p.x.nodes[region+1].hi)
		mid = lo + int32(first)
		if lo < mid && mid < hi {
			break
		}
		if mid == lo {
			region = p.x.nodes[region].second
		} else {
			region++
		}
	}
	p.nodes = append(p.nodes, poolNode{lo: lo, hi: hi, parent: parent, region: region})
	if hi-lo <= leafSize {
		for i := lo; i < hi; i++ {
			p.leaves[i] = at
		}
		return
	}
	first, second := region+1, p.x.nodes[region].second
	if second == 0 { // many repeats in one leaf of the index
		mid, first, second = lo+(hi-lo)/2, region, region
	}
	p.lay(lo, mid, at, first)
	p.nodes[at].second = int32(len(p.nodes))
	p.lay(mid, hi, at, second)
}

// Label returns the label of an entry.
func (p *Pool) Label(entry int32) int32 { return p.labels[entry] }

// Set gives an entry a label, which is not negative.
func (p *Pool) Set(entry, label int32) {
	p.labels[entry] = label
	for at := p.leaves[entry]; p.refresh(at) && at != 0; {
		at = p.nodes[at].parent
	}
}

// SetAll gives each of entries a label. It is faster than [Pool.Set] for many.
func (p *Pool) SetAll(entries []int32, label func(entry int32) int32) {
	if len(entries) < len(p.nodes)/2 {
		for _, entry := range entries {
			p.Set(entry, label(entry))
		}
		return
	}
	for _, entry := range entries {
		p.labels[entry] = label(entry)
	}
	for at := int32(len(p.nodes)) - 1; at >= 0; at-- {
		p.refresh(at)
	}
}

// refresh recomputes a node's range of labels, and reports whether it changed.
func (p *Pool) refresh(at int32) bool {
	n := &p.nodes[at]
	least, most := Absent, int32(-1)
	if n.second != 0 {
		a, b := &p.nodes[at+1], &p.nodes[n.second]
		least, most = min(a.least, b.least), max(a.most, b.most)
	} else {
		for _, label := range p.labels[n.lo:n.hi] {
			if label != Absent {
				least, most = min(least, label), max(most, label)
			}
		}
	}
	changed := least != n.least || most != n.most
	n.least, n.most = least, most
	return changed
}
