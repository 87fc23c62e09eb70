// Package repair searches through broken partitions. Between a floor and a ceiling there is
// often no move that keeps every block legal. So here a block may fall short, run over or
// be too wide, at a price that rises for as long as it does. Blocks stay connected.
//
// Moves start from a broken block, and are kept unless they raise the total price. When
// none helps, the block's weight rises, and so do those of its units that are too far
// apart. The fault then becomes cheaper elsewhere, and wanders until it can be mended.
// This is Morris's breakout method. Only legal partitions are ever stored.
package repair

import (
	"context"

	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// PlaceAll looks for legal blocks, within the instance's limit, that hold every required
// unit. It starts from the solution's blocks, which need not be legal, and replaces them
// only if it succeeds within about budget steps.
func PlaceAll(ctx context.Context, solution *core.Solution, budget int64) bool {
	const (
		tries    = 4   // at widths that double, before any width will do
		tryShare = 128 // of the budget, after which a try without progress ends
		stalls   = 16  // that the budget allows at any width, each followed by another number of blocks
	)
	s := newSearch(solution)
	defer s.countMoves()
	s.takeInLeftovers()
	if !s.recount(ctx) {
		return false
	}
	width := max(solution.Part.Cost(), solution.Bound.Value)
	for try := 0; try < tries && width > 0 && width < s.Limit && pairsWithin(s.slot, len(s.blocks)) <= budget/tryShare; try++ {
		s.aimAt(width)
		if s.mend(ctx, budget/2, budget/tryShare) {
			s.store()
			return true
		}
		width *= 2
	}
	s.aimAt(s.Limit)
	for !s.mend(ctx, budget, budget/stalls) {
		if s.Work >= budget || s.interrupted(ctx) {
			return false
		}
		s.stalled = true
	}
	s.store()
	return true
}

// takeInLeftovers makes a block of each required unit that has none.
func (s *search) takeInLeftovers() {
	for u := range int32(s.Len()) {
		if s.slot[u] == core.None && s.Needs(u) {
			s.fill(s.newBlock(), []int32{u})
		}
	}
}

// Trim mends the blocks that are wider than the instance's limit, for about budget steps, and
// drops those that are then broken.
func Trim(ctx context.Context, solution *core.Solution, budget int64) {
	const patienceShare = 8 // of the budget, after which the last faults are given up
	s := newSearch(solution)
	defer s.countMoves()
	s.aimAt(s.Limit)
	s.mend(ctx, budget, budget/patienceShare)
	for _, at := range s.broken {
		for _, u := range s.blocks[at].units {
			s.slot[u] = core.None
		}
	}
	s.store()
}

// PlaceMore tries each required unit that has no block in turn, and keeps it wherever the
// other blocks can make room within the instance's limit. It spends about budget steps.
func PlaceMore(ctx context.Context, solution *core.Solution, budget int64) {
	const mostForOne = 1 << 20 // steps, by which a unit that has no place has shown it
	var left []int32
	for u, head := range solution.Part.Head {
		if head == core.None && solution.Needs(int32(u)) {
			left = append(left, int32(u))
		}
	}
	s := newSearch(solution)
	defer s.countMoves()
	s.aimAt(s.Limit)
	for i, u := range left {
		if s.Work > budget || ctx.Err() != nil {
			break
		}
		if radius, _ := s.Radius(u); s.slot[u] != core.None || radius.Value > s.Limit {
			continue
		}
		// Blocks that merge hide how many units they lack. So where they may, a second try must
		// end with one block more.
		count, each := &s.counts[s.componentOf(u)], (budget-s.Work)/int64(len(left)-i)
		fewest := count.Fewest
		mayMerge := fewest <= count.now
		if mayMerge {
			each /= 2
		}
		each = min(each, mostForOne)
		if !s.makeRoom(ctx, u, each) && mayMerge {
			count.Fewest = count.now + 1
			s.makeRoom(ctx, u, each)
			count.Fewest = fewest
		}
	}
	s.store()
}

// makeRoom reports whether it placed u within so many steps. If not, the blocks are as before.
func (s *search) makeRoom(ctx context.Context, u int32, steps int64) bool {
	s.checkpoint()
	s.fill(s.newBlock(), []int32{u})
	if s.mend(ctx, s.Work+steps, steps) {
		return true
	}
	s.rollBack()
	s.resetWeights()
	return false
}

// mend reports whether it mended every block before the work reached stop. It also gives up
// after patience steps in which the broken blocks have not become fewer than ever.
func (s *search) mend(ctx context.Context, stop, patience int64) bool {
	const visitsAtOnce = 64 // between two looks at the context
	s.chooseMoves()
	fewest, since := len(s.broken), s.Work
	for visit := 1; len(s.broken) > 0; visit++ {
		if len(s.broken) < fewest {
			fewest, since = len(s.broken), s.Work
		}
		if s.Work >= min(stop, since+max(1, patience)) || visit%visitsAtOnce == 0 && s.interrupted(ctx) {
			return false
		}
		s.visit(s.broken[s.Random.Below(len(s.broken))])
	}
	return s.Err() == nil
}
