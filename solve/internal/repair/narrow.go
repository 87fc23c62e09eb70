package repair

import (
	"cmp"
	"context"
	"slices"
	"sync/atomic"

	"github.com/mbgm/mbgm-matroid/internal/parallel"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// Narrow lowers the cost towards the bound, for about budget steps. It returns the units that
// were hardest to serve, the hardest first.
//
// On a small table, which local minimum a search ends in is much a matter of luck. So two run
// at once there, and the better is kept. If both reach the bound, that is the one that took
// less work, so the result does not depend on the threads.
func Narrow(ctx context.Context, solution *core.Solution, budget int64) (hard []int32) {
	const small = 1 << 15 // units
	if pairsWithin(solution.Part.Head, solution.Len()) > budget/4 {
		return nil
	}
	runs := []*search{newSearch(solution)}
	if solution.Len() <= small {
		second := newSearch(solution)
		second.part = solution.Part.Clone()
		runs = append(runs, second)
	}
	finished := make([]atomic.Int64, len(runs)) // the work at which each reached the bound
	parallel.Do(solution.Threads, len(runs), func(_, i int) {
		runs[i].rival = &finished[len(runs)-1-i]
		if runs[i].narrow(ctx, budget) {
			finished[i].Store(1 + runs[i].Work)
		}
	})
	s := slices.MinFunc(runs, func(a, b *search) int {
		return cmp.Or(cmp.Compare(a.part.Cost(), b.part.Cost()), cmp.Compare(a.Work, b.Work))
	})
	solution.Part.Copy(s.part)
	s.countMoves()
	for u, weight := range s.weight {
		if weight > 1 && s.Needs(int32(u)) {
			hard = append(hard, int32(u))
		}
	}
	slices.SortStableFunc(hard, func(u, v int32) int { return cmp.Compare(s.weight[v], s.weight[u]) })
	return hard
}

// narrow aims some way below the cost, and whenever it stalls, halfway back. It reports whether
// it reached the bound.
func (s *search) narrow(ctx context.Context, budget int64) bool {
	const (
		// A leap closes most of the gap. Few blocks are legal there, which often leads straight
		// to them, where a looser aim leaves the search to wander.
		leap           = 0.7
		longestStep    = 1.0 / 16 // of the cost, after that
		shares         = 24       // of the budget, of which one without progress is a stall
		quick          = 8        // times less work than that, after which the step grows again
		stallsToReturn = 3        // in a row, after which it goes back to the last legal blocks
		stallsToLeap   = 6        // in a row, after which it forces a change and leaps again
		mostStalls     = 18       // in a row, after which it gives up
	)
	bound, cost := s.solution.Bound.Value, s.part.Cost()
	step, patience := max(longestStep, leap*(1-bound/cost)), budget/shares
	for stalls := 0; cost > bound && stalls < mostStalls && s.Work < budget && !s.interrupted(ctx); {
		s.aimAt(max(bound, min(core.Below(cost), cost*(1-step))))
		start := s.Work
		if s.mend(ctx, budget, patience) {
			if s.Work-start < patience/quick {
				step = min(max(step, longestStep), 2*step)
			}
			s.store()
			cost, stalls = s.part.Cost(), 0
			continue
		}
		step, stalls = step/2, stalls+1
		if stalls%stallsToLeap == 0 {
			step, s.stalled = max(longestStep, leap*(1-bound/cost)), true
		} else if stalls%stallsToReturn == 0 {
			s.reload()
		}
	}
	return cost <= bound
}

// interrupted reports whether to stop: the context has ended, a plugin has failed, or a rival
// search has reached the bound with less work.
func (s *search) interrupted(ctx context.Context) bool {
	if s.rival != nil {
		if work := s.rival.Load(); work > 0 && work <= s.Work {
			return true
		}
	}
	return ctx.Err() != nil || s.Err() != nil
}
