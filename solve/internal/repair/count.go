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
	outOfRange := func(u int32, change int) bool { return s.miscount(u) == change }
	for progress := s.Blocks > 0; progress && ctx.Err() == nil; {
		progress = s.resize(ctx, outOfRange) || s.resize(ctx, s.mayCount) || s.startBlock()
	}
	return s.Blocks == 0 || s.blockCount() == s.Blocks
}

// resize is one round of [search.recount], wherever a change is wanted. It joins only the
// smaller half of the blocks if it can, since the others may then be the smaller.
func (s *search) resize(ctx context.Context, wants func(u int32, change int) bool) (changed bool) {
	bySize := s.bySize()
	for i, at := range bySize {
		if b := &s.blocks[at]; len(b.units) > 0 && wants(b.units[0], -1) && (!changed || i < len(bySize)/2) {
			changed = s.absorb(at) || changed
		}
	}
	for _, at := range slices.Backward(bySize) {
		if b := &s.blocks[at]; len(b.units) > 1 && wants(b.units[0], 1) && ctx.Err() == nil {
			changed = s.cut(at, s.newBlock(), treesPerCut, true) < refused || changed
		}
	}
	return changed
}

// startBlock makes a block of a unit that has none, if one more is wanted.
func (s *search) startBlock() bool {
	for u := range int32(s.Len()) {
		if s.slot[u] == core.None && s.mayCount(u, 1) {
			s.fill(s.newBlock(), []int32{u})
			return true
		}
	}
	return false
}

// bySize returns the blocks that have units, the smallest first. Their size is how much they
// hold of what the floor can least spare.
func (s *search) bySize() (blocks []int32) {
	scarce := s.scale.Scarcest()
	s.Work += int64(len(s.blocks))
	for at, b := range s.blocks {
		if len(b.units) > 0 {
			blocks = append(blocks, int32(at))
		}
	}
	slices.SortStableFunc(blocks, func(a, b int32) int {
		return cmp.Or(cmp.Compare(s.load(a)[scarce], s.load(b)[scarce]), len(s.blocks[a].units)-len(s.blocks[b].units))
	})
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
