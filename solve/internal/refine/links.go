package refine

import (
	"context"
	"slices"

	"github.com/mbgm/mbgm-matroid/internal/geometry"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// In many dimensions any cut parts most units from their nearest, so a patch that was
// cut out holds few true neighbours. There, patches grow along links instead, which
// lead from each unit to its nearest.

const (
	// linksPerUnit reaches a few blocks from each unit. Twice as many gain nothing.
	linksPerUnit = 6
	// linkCell is the most units among which a unit's links are sought.
	linkCell = 1 << 15
	// unitsPerStep is how many of those a search reads for one step of work. Links are
	// found only for a run that has at least as much work as they cost.
	unitsPerStep = 16
	// linkedPatch is the number of blocks at which a patch stops growing.
	linkedPatch = 24
	// ampleContrast is about the contrast of five dimensions, up to which full heat is best.
	ampleContrast = 0.15
)

// links holds each unit's nearest, nearest first and padded with None.
type links [][linksPerUnit]int32

// wantsLinks reports whether a run of perUnit steps a unit should find links first.
func (r *Refiner) wantsLinks(perUnit int64) bool {
	return r.links == nil && r.Sifts() && r.Graph == nil && perUnit >= int64(min(r.Len(), linkCell)/unitsPerStep)
}

// findLinks returns the links, or nil if ctx ends first.
func (r *Refiner) findLinks(ctx context.Context) links {
	const searchesPerTask = 256 // a few milliseconds
	found, ends := make(links, r.Len()), r.Cells(linkCell)
	core.NewWorkerPool(r.Threads, r.NewSearcher).Ranges(r.Len(), searchesPerTask, func(s *geometry.Searcher, lo, hi int) {
		for u := int32(lo); u < int32(hi) && ctx.Err() == nil; u++ {
			cell, _ := slices.BinarySearch(ends, u+1)
			if s.Lo, s.Hi = 0, ends[cell]; cell > 0 {
				s.Lo = ends[cell-1]
			}
			others := s.Nearest(u, 1+linksPerUnit, nil)[1:]
			for i := len(core.Units(found[u][:0], others)); i < linksPerUnit; i++ {
				found[u][i] = core.None
			}
		}
	})
	if ctx.Err() != nil {
		return nil
	}
	return found
}

// bearableHeat returns the share of the usual heat that suits the units. In many
// dimensions all near units are about equally far, so a loss of a given share of a
// width undoes much more, and a unit that heat has moved seldom finds its way back.
// The contrast measures that: it is how much nearer a middle link is than the last.
func (r *Refiner) bearableHeat() float64 {
	middle, last := 0.0, 0.0
	for u, near := range r.links {
		if v := near[linksPerUnit-1]; v != core.None {
			if d := r.Distance(int32(u), v); d <= r.Limit {
				middle, last = middle+r.Distance(int32(u), near[linksPerUnit/2-1]), last+d
			}
		}
	}
	if last == 0 {
		return 1
	}
	share := min(1, (1-middle/last)/ampleContrast)
	return share * share
}

// linkPatches cuts the blocks into groups that links hold together. A group that runs
// out of links goes on from another block.
func (r *Refiner) linkPatches(heads []int32, random *random64) (patches [][]int32) {
	part, free := r.Part, make([]bool, r.Len())
	for _, head := range heads {
		free[head] = true
	}
	var patch []int32
	take := func(head int32) {
		if head != core.None && free[head] {
			free[head], patch = false, append(patch, head)
		}
	}
	for left := len(heads); left > 0; left-- {
		i, next := random.below(left), len(patch)
		take(heads[i])
		for heads[i] = heads[left-1]; next < len(patch); next++ {
			for u := patch[next]; u != core.None && len(patch) < linkedPatch; u = part.Next[u] {
				for _, v := range r.links[u] {
					if v != core.None {
						take(part.Head[v])
					}
				}
			}
		}
		if len(patch) >= linkedPatch || left == 1 && patch != nil {
			patches, patch = append(patches, patch), nil
		}
	}
	return patches
}
