package match

import (
	"context"
	"slices"

	"github.com/mbgm/mbgm-matroid/internal/geometry"
)

// Stars gives each of centres k of others, each of which serves one centre at
// most. Both lists are in increasing order. It returns the k partners of each
// centre in turn. If the limit allows no such matching, it returns a largest one,
// with -1 for each missing partner, and the proof means nothing.
//
// This is the algorithm of Hopcroft and Karp on k copies of each centre. Whenever
// the first layers of its search break Hall's condition, the threshold jumps to
// the least length at which they keep it. That is Newton's method, so few jumps
// are needed. A phase takes about one search of a pool for each unit it reaches.
func Stars(ctx context.Context, g Graph, centres, others []int32, k int) ([]int32, Proof, error) {
	copies := make([]int32, 0, k*len(centres))
	for _, u := range centres {
		for range k {
			copies = append(copies, u)
		}
	}
	s := &stars{
		threshold: newThreshold(g), left: g.NewPool(copies), right: g.NewPool(others),
		partner: slices.Repeat([]int32{none}, len(copies)), owner: slices.Repeat([]int32{none}, len(others)),
		layer: make([]int32, len(others)), free: upTo(len(copies)),
	}
	s.left.SetAll(s.free, labelAll(geometry.Absent))
	s.raiseBySample(ctx, centres, k)
	for i, centre := range s.lonely(s.right, s.length) {
		if i%checkEvery == 0 && ctx.Err() != nil {
			break
		}
		s.reach(s.right, copies[centre])
	}
	for ctx.Err() == nil && s.phase() {
		s.hurry()
	}
	for i, entry := range s.partner {
		if entry != none {
			s.partner[i] = others[entry]
		}
	}
	return s.partner, s.result(), ctx.Err()
}

// checkEvery is the number of searches between two looks at the context.
const checkEvery = 1024

// stars is one run of [Stars]. It names units by their entries in two pools.
type stars struct {
	threshold
	// Between phases left is empty and right is full. A phase labels the centres
	// that it reaches with their layer, and takes the others that it reaches.
	left, right *geometry.Pool
	partner     []int32 // by left entry
	owner       []int32 // by right entry
	layer       []int32 // by right entry: the layer of centres that reached it
	free        []int32 // the left entries with no partner
	tried       float64 // the threshold of the last greedy pass

	// The last search, layer by layer.
	centres, others []int32
	layers          []layerEnd
	units           []int32
}

// A layerEnd is how many centres and others a search has reached after a layer.
type layerEnd struct{ centres, others int }

// phase enlarges the matching or raises the threshold, and reports whether there
// is more to do.
func (s *stars) phase() bool {
	if s.layers == nil || s.length > s.tried {
		s.matchGreedily()
	}
	if len(s.free) == 0 {
		return false
	}
	length, free := s.length, len(s.free)
	s.search()
	s.augment()
	worst := slices.MaxFunc(s.layers, func(a, b layerEnd) int { return (a.centres - a.others) - (b.centres - b.others) })
	s.left.SetAll(s.centres, labelAll(geometry.Absent))
	s.right.SetAll(s.others[worst.others:], labelAll(0))
	s.others = s.others[:worst.others]
	if worst.centres > worst.others && length < s.Limit {
		s.raise(s.centres[:worst.centres])
	}
	s.right.SetAll(s.others, labelAll(0))
	return len(s.free) < free || s.length > length
}

// matchGreedily gives each free centre the nearest free partner within the
// threshold. Centres take turns in strides, so that no side of the data is served
// first and pushes the rest along.
func (s *stars) matchGreedily() {
	const stride = 8
	s.tried, s.others = s.length, s.others[:0]
	for _, entry := range s.partner {
		if entry != none {
			s.others = append(s.others, entry)
		}
	}
	s.right.SetAll(s.others, labelAll(geometry.Absent))
	for first := range stride {
		for i := first; i < len(s.free); i += stride {
			centre := s.free[i]
			if entry, _ := s.right.Nearest(&s.query, s.left.Units[centre], s.length); entry != none {
				s.partner[centre], s.owner[entry], s.others = entry, centre, append(s.others, entry)
				s.right.Set(entry, geometry.Absent)
			}
		}
	}
	s.right.SetAll(s.others, labelAll(0))
	s.dropMatched()
}

func (s *stars) dropMatched() {
	s.free = slices.DeleteFunc(s.free, func(centre int32) bool { return s.partner[centre] != none })
}

// search lays out the alternating paths from the free centres, breadth first. It
// goes on past the shortest augmenting path, until it has reached free partners
// enough, so that one phase serves paths of many lengths.
func (s *stars) search() {
	const spare = 2 // free partners for each free centre, since paths get in each other's way
	s.centres, s.others, s.layers = append(s.centres[:0], s.free...), s.others[:0], s.layers[:0]
	for start, ends := 0, 0; start < len(s.centres) && ends < spare*len(s.free); {
		layer, frontier, before := int32(len(s.layers)), s.centres[start:], len(s.others)
		slices.Sort(frontier)
		s.left.SetAll(frontier, labelAll(layer))
		s.others = s.right.DrainAll(s.others, &s.query, s.unitsOf(frontier), s.length)
		start, s.layers = len(s.centres), append(s.layers, layerEnd{len(s.centres), len(s.others)})
		for _, entry := range s.others[before:] {
			s.layer[entry] = layer
			if s.owner[entry] == none {
				ends++
			} else {
				s.centres = append(s.centres, s.owner[entry])
			}
		}
	}
}

// unitsOf returns the distinct units of left entries that are in order.
func (s *stars) unitsOf(centres []int32) []int32 {
	s.units = s.units[:0]
	for _, centre := range centres {
		s.units = append(s.units, s.left.Units[centre])
	}
	return slices.Compact(s.units)
}

// augment follows disjoint paths back through the layers, from each free partner
// that the search reached.
func (s *stars) augment() {
	const pullPatience = 24 // any centre will do, and a phase makes many such searches
	wanted := len(s.free)
	s.query.Patience = pullPatience
	for _, entry := range s.others {
		if s.owner[entry] == none && s.pull(entry) {
			wanted--
			if wanted == 0 {
				break
			}
		}
	}
	s.query.Below, s.query.Patience = 0, patience
	s.dropMatched()
}

// pull gives a right entry to a centre of the layer that reached it, if that
// centre is free or its partner can be pulled in turn. No centre is tried twice.
// Failing that, a centre of the next layer will do: such detours let a phase find many
// more paths, and longer ones make it wander.
func (s *stars) pull(entry int32) bool {
	for {
		s.query.Below = s.layer[entry] + 1
		centre, _ := s.left.Nearest(&s.query, s.right.Units[entry], s.length)
		if centre == none {
			s.query.Below++
			centre, _ = s.left.Nearest(&s.query, s.right.Units[entry], s.length)
		}
		if centre == none {
			return false
		}
		s.left.Set(centre, geometry.Absent)
		if s.partner[centre] == none || s.pull(s.partner[centre]) {
			s.partner[centre], s.owner[entry] = entry, centre
			return true
		}
	}
}
