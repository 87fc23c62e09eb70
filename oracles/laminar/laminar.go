// Package laminar is the matroid of nested quotas, such as sites within
// regions: a set is independent when it has no more units of any group than the
// group's capacity.
//
// A block spans it when it holds as large a selection within the capacities as
// the whole population does. With a capacity of 3 for each region and 1 for
// each site, that is units from three different sites of every region.
package laminar

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/oracles/internal/grow"
	"github.com/mbgm/mbgm-matroid/oracles/internal/packed"
)

// None stands for no group.
const None = -1

// A Group is a set of elements with a capacity. It holds all that lies in the
// groups whose parent it is.
type Group struct {
	Parent   int // the group just around this one, or None
	Capacity int
}

// An Oracle is a laminar matroid. It is a [framework.Grower] and a
// [framework.CircuitFinder]. An element costs one step for each group around it.
type Oracle struct {
	// Groups count from 1 here, and 0 stands for none.
	innermost packed.Ints
	nodes     []node
	sparse    bool
	sets      *grow.Pool[*set]
}

type node struct{ parent, capacity int32 }

// New returns the matroid in which the innermost group of element i is
// groups[group[i]]. An element whose group is [None] is under no quota. Groups
// may come in any order.
func New(group []int, groups []Group) (*Oracle, error) {
	if max(len(group), len(groups)) >= packed.Limit {
		return nil, fmt.Errorf("laminar: at most %d elements and groups are supported", packed.Limit-1)
	}
	o := &Oracle{innermost: packed.Make(len(group), len(groups)+1), nodes: make([]node, len(groups)+1)}
	room := 0
	for g, info := range groups {
		switch {
		case info.Parent < None || info.Parent >= len(groups):
			return nil, fmt.Errorf("laminar: group %d has the parent %d, but there are %d groups, counted from 0", g, info.Parent, len(groups))
		case info.Capacity < 0:
			return nil, fmt.Errorf("laminar: group %d has the negative capacity %d", g, info.Capacity)
		}
		capacity := min(info.Capacity, len(group))
		o.nodes[g+1] = node{int32(info.Parent + 1), int32(capacity)}
		if info.Parent == None {
			room = min(room+capacity, len(group))
		}
	}
	if g := onCycle(groups); g != None {
		return nil, fmt.Errorf("laminar: group %d lies inside itself", g)
	}
	for e, g := range group {
		if g < None || g >= len(groups) {
			return nil, fmt.Errorf("laminar: element %d is in group %d, but there are %d groups, counted from 0", e, g, len(groups))
		}
		o.innermost.Set(e, g+1)
	}
	o.sparse = len(groups) > alwaysDense && len(groups)/denseRatio > room
	o.sets = grow.NewPool(o.newSet)
	return o, nil
}

// Distinct reports whether the matroid only asks for some different values. If so, it
// returns each element's value, which is its group, and how many a set needs to span.
func (o *Oracle) Distinct() (values []int, least int, ok bool) {
	values = make([]int, o.Len())
	seen, top, distinct := make([]bool, len(o.nodes)), int32(0), 0
	for e := range values {
		group := o.innermost.At(e)
		own := o.nodes[group]
		top = cmp.Or(top, own.parent)
		if own.capacity != 1 || own.parent != top || top == 0 || o.nodes[top].parent != 0 {
			return nil, 0, false
		}
		if !seen[group] {
			seen[group] = true
			distinct++
		}
		values[e] = int(group) - 1
	}
	least = min(distinct, int(o.nodes[top].capacity))
	return values, least, least > 0
}

// onCycle returns a group that is its own ancestor, or None.
func onCycle(groups []Group) int {
	reachedFrom := slices.Repeat([]int{None}, len(groups))
	for start := range groups {
		g := start
		for ; g != None && reachedFrom[g] == None; g = groups[g].Parent {
			reachedFrom[g] = start
		}
		if g != None && reachedFrom[g] == start {
			return g
		}
	}
	return None
}

// Len returns the number of elements.
func (o *Oracle) Len() int { return o.innermost.Len() }

// Independent reports whether set keeps within every capacity.
func (o *Oracle) Independent(set []int) bool { return o.sets.Independent(set) }

// NewSet returns an empty set.
func (o *Oracle) NewSet() framework.Set { return o.newSet() }

// Circuits implements [framework.CircuitFinder]. An element can replace the
// members of the innermost full group around it.
func (o *Oracle) Circuits(dst *framework.Lists, independent, elements []int) {
	s := o.sets.Get()
	defer o.sets.Put(s)
	for _, member := range independent {
		s.Add(member)
	}
	inside := map[int32][]int{} // the members of each full group
	for _, member := range independent {
		for g := s.full(o.innermost.At(member)); g != 0; g = s.full(o.nodes[g].parent) {
			inside[g] = append(inside[g], member)
		}
	}
	for _, e := range elements {
		if g := s.full(o.innermost.At(e)); g != 0 {
			dst.Items = append(append(dst.Items, inside[g]...), e)
		}
		dst.End()
	}
}
