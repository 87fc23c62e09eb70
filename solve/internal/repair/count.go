package repair

import (
	"cmp"
	"context"
	"slices"

	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// The number of blocks.

func (s *search) blockCount() int { return len(s.blocks) - len(s.empty) }

// mayCount reports whether the component of u may gain or lose a block.
func (s *search) mayCount(u int32, change int) bool {
	return s.inRange(u, change) && s.KeepsCount(s.blockCount(), s.blockCount()+change)
}

// inRange is [search.mayCount] for a change that another will make up for.
func (s *search) inRange(u int32, change int) bool {
	count := s.counts[s.componentOf(u)]
	if change > 0 {
		return count.now < count.Most
	}
	return count.now > count.Fewest
}

// miscount returns 1 if the component of u has too few blocks, -1 if too many, and else 0.
func (s *search) miscount(u int32) int {
	count := s.counts[s.componentOf(u)]
	return cmp.Compare(min(max(count.now, count.Fewest), count.Most), count.now)
}

// recount joins the smallest blocks to their neighbours, or cuts the largest in two, until
// there are as many as were asked for. It reports whether it got there.
func (s *search) recount(ctx context.Context) bool {
	for progress := true; s.Blocks > 0 && progress && ctx.Err() == nil; {
		progress = false
		bySize := s.bySize()
		// Blocks that a round has changed wait for the next, where they take their new places.
		// A component whose own number is out of range goes first.
		for _, urgent := range []bool{true, false} {
			for _, at := range bySize[:(len(bySize)+1)/2+btoi(urgent)*(len(bySize)/2)] {
				if b := &s.blocks[at]; len(b.units) > 0 && s.wants(b.units[0], -1, urgent) {
					progress = s.absorb(at) || progress
				}
			}
			for _, at := range slices.Backward(bySize) {
				if b := &s.blocks[at]; len(b.units) > 1 && s.wants(b.units[0], 1, urgent) {
					progress = s.cut(at, s.newBlock(), treesPerCut, true) < refused || progress
				}
			}
		}
		for i := len(bySize) / 2; i < len(bySize) && !progress; i++ {
			if b := &s.blocks[bySize[i]]; len(b.units) > 0 && s.wants(b.units[0], -1, false) {
				progress = s.absorb(bySize[i])
			}
		}
		for u := int32(0); int(u) < s.Len() && !progress; u++ {
			if progress = s.slot[u] == core.None && s.wants(u, 1, false); progress {
				s.fill(s.newBlock(), []int32{u})
			}
		}
	}
	return s.Blocks == 0 || s.blockCount() == s.Blocks
}

func btoi(b bool) int {
	if b {
		return 1
	}
	return 0
}

// wants reports whether the component of u should change its number of blocks.
func (s *search) wants(u int32, change int, urgent bool) bool {
	if urgent {
		return s.miscount(u) == change
	}
	return s.mayCount(u, change)
}

// bySize returns the blocks that have units, the smallest first.
func (s *search) bySize() (blocks []int32) {
	for at, b := range s.blocks {
		if len(b.units) > 0 {
			blocks = append(blocks, int32(at))
		}
	}
	slices.SortStableFunc(blocks, func(a, b int32) int { return len(s.blocks[a].units) - len(s.blocks[b].units) })
	return blocks
}

// absorb gives all of block at to the one that holds the nearest unit beside it, or drops it if
// it has no required unit and none is beside it.
func (s *search) absorb(at int32) bool {
	const sample = 16 // of its units, after which the first that has a unit beside it will do
	units, other, least := slices.Clone(s.blocks[at].units), core.None, s.Limit
	for k := 2 * min(len(units), sample); other == core.None && k < 8*s.Len(); k *= 8 {
		for i := 0; i < len(units) && (i < sample || other == core.None && len(s.Neighbours(units[i])) > 0); i++ {
			for _, n := range s.Around(units[i], min(k, s.Len()), nil) {
				if home := s.slot[n.Unit]; home != at && home != core.None && n.Distance <= least {
					other, least = home, n.Distance
				}
			}
		}
	}
	if other == core.None && slices.ContainsFunc(units, s.Needs) {
		return s.spreadOut(at)
	}
	for _, u := range units {
		s.put(u, other)
	}
	s.judge(at)
	s.judge(other)
	return true
}

// spreadOut adds to block at its neighbours that have no block, through which it may come to
// touch another. It reports whether there were any.
func (s *search) spreadOut(at int32) bool {
	before := len(s.blocks[at].units)
	for _, u := range s.blocks[at].units {
		for _, v := range s.Neighbours(u) {
			if s.slot[v] == core.None {
				s.put(v, at)
			}
		}
	}
	s.judge(at)
	return len(s.blocks[at].units) > before
}

// Multiply looks for partitions with more and more blocks, for about budget steps. It leaves
// the solution with the most that it found, and asks for that number from then on.
func Multiply(ctx context.Context, solution *core.Solution, budget int64) {
	const patienceShare = 3 // of the budget, after which a number of blocks is given up
	s := newSearch(solution)
	defer s.countMoves()
	most := 0
	for _, count := range s.counts {
		most += count.Most
	}
	found := s.blockCount()
	for step := 1; found < most && s.Work < budget && ctx.Err() == nil; {
		step = min(step, (most-found+1)/2)
		s.Blocks = found + step
		s.aimAt(s.Limit)
		patience := budget / patienceShare / int64(step*step)
		if s.recount(ctx) && s.mend(ctx, budget, patience) {
			s.store()
			found, step = s.Blocks, 2*step
		} else {
			s.reload()
			step = max(1, step/4)
			s.Work += int64(s.Len())
		}
	}
	s.Blocks = found
}
