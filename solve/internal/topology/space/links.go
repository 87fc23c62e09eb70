package space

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

// Plan finds links, if the units need them and the run can pay for them.
func (s *Space) Plan(ctx context.Context, perUnit int64) core.Plan {
	if s.links == nil && s.in.Sifts() && perUnit > int64(min(s.in.Len(), linkCell)/unitsPerStep) {
		s.links = s.findLinks(ctx)
	}
	return core.Plan{StepsPerPair: 200, Heat: s.bearableHeat(), ShortRounds: s.links != nil}
}

// findLinks returns the links, or nil if ctx ends first.
func (s *Space) findLinks(ctx context.Context) links {
	const searchesPerTask = 256 // a few milliseconds
	found, ends := make(links, s.in.Len()), s.in.Cells(linkCell)
	core.NewWorkerPool(s.in.Threads, s.in.NewSearcher).Ranges(s.in.Len(), searchesPerTask, func(search *geometry.Searcher, lo, hi int) {
		for u := int32(lo); u < int32(hi) && ctx.Err() == nil; u++ {
			cell, _ := slices.BinarySearch(ends, u+1)
			search.Lo, search.Hi = 0, ends[cell]
			if cell > 0 {
				search.Lo = ends[cell-1]
			}
			others := search.Nearest(u, 1+linksPerUnit, nil)[1:]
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
func (s *Space) bearableHeat() float64 {
	middle, last := 0.0, 0.0
	for u, near := range s.links {
		if v := near[linksPerUnit-1]; v != core.None {
			if d := s.in.Distance(int32(u), v); d <= s.in.Limit {
				middle, last = middle+s.in.Distance(int32(u), near[linksPerUnit/2-1]), last+d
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
func (s *Space) linkPatches(part *core.Partition, heads []int32, random *core.Random) (patches [][]int32) {
	free := make([]bool, s.in.Len())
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
		i, next := random.Below(left), len(patch)
		take(heads[i])
		for heads[i] = heads[left-1]; next < len(patch); next++ {
			for u := patch[next]; u != core.None && len(patch) < linkedPatch; u = part.Next[u] {
				for _, v := range s.links[u] {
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
