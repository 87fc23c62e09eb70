package repair

import (
	"context"
	"math"
	"slices"

	"github.com/mbgm/mbgm-matroid/internal/parallel"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
	"github.com/mbgm/mbgm-matroid/solve/internal/loss"
)

// A Goal is a loss to lower, and how.
type Goal struct {
	// Objective has no imbalance, so its loss is a sum over the blocks.
	loss.Objective
	// Limit is the widest that a block may become.
	Limit float64
	// Hot and Cold are the mean losses that a move may bring at the start of a run and at
	// its end, as shares of a unit's loss, or of one pair of neighbours.
	Hot, Cold float64
}

// Lower anneals the goal's loss through broken partitions, for about budget steps, and keeps
// the best legal one. Its moves cost little however large the blocks are, and it gets
// through tight limits.
//
// Two searches run at once from the same blocks. Where the work allows, each cools several
// times over, since a few large blocks have deep local minima.
func Lower(ctx context.Context, solution *core.Solution, goal Goal, budget int64, progress func(done float64)) {
	const (
		searches     = 2   // fixed, so that the result does not depend on the threads
		stepsToCool  = 3e4 // a unit, beyond which several coolings beat a slower one
		mostCoolings = 16
		thinShare    = 4   // of the budget, so that most is left to smooth the joined blocks
		prohibitive  = 1e4 // as the price of a pair beyond the limit
	)
	var runs [searches]*search
	for i := range runs {
		runs[i] = newSearch(solution)
	}
	// Any two blocks would have less border as one. So where their number is free, each search
	// keeps the number that it starts with, and the least border for each block wins.
	_, borders := goal.Objective.(loss.Borders)
	perBlock, price := borders && solution.Blocks == 0, func(s *search) float64 { return s.ledger.least }
	if perBlock {
		start := float64(loss.Cut(solution.Instance, solution.Part))
		price = func(s *search) float64 { return (start + s.ledger.least) / float64(s.blockCount()) }
		solution.Blocks = solution.Part.Count()
	}
	parallel.Do(solution.Threads, searches, func(_, i int) {
		s := runs[i]
		s.aimAt(goal.Limit)
		s.pairShare = prohibitive
		s.ledger = newLedger(s, goal.Objective)
		s.chooseMoves()
		if perBlock && i > 0 {
			s.thin(ctx, budget/thinShare)
		}
		perUnit := float64(budget) / float64(s.Len())
		coolings, goal := int(min(mostCoolings, max(1, perUnit/stepsToCool))), goal
		goal.Hot *= math.Sqrt(min(1, perUnit/stepsToCool)) // a short run could not recover from more
		goal.Cold = min(goal.Cold, goal.Hot/2)
		for cooling := range coolings {
			s.cool(ctx, goal, budget*int64(cooling+1)/int64(coolings), func(done float64) {
				if i == 0 {
					progress((float64(cooling) + done) / float64(coolings))
				}
			})
		}
	})
	best := runs[0]
	for _, s := range runs {
		s.countMoves()
		if price(s) < price(best) {
			best = s
		}
	}
	if perBlock {
		solution.Blocks = best.blockCount() // so that none is dropped for want of a required unit
	}
	best.storeSlots(best.ledger.best)
}

// thin joins up to a tenth of the blocks, the smallest, to a neighbour with which they are legal.
// Blocks that only just meet their floor have no units to spare for a better shape.
func (s *search) thin(ctx context.Context, stop int64) {
	const share = 10
	fewest := s.blockCount() - s.blockCount()/share
	for _, at := range s.bySize() {
		if s.blockCount() == fewest || s.Work >= stop || s.interrupted(ctx) {
			break
		}
		_, v := s.border(at, (*search).member)
		if v == core.None || s.slot[v] == core.None || s.tooLargeToCut(at, s.slot[v]) {
			continue
		}
		s.checkpoint()
		if s.cut(at, s.slot[v], 0, true); len(s.broken) > 0 {
			s.rollBack()
		}
		s.journal.open = false
	}
	s.ledger.remember(s.slot)
}

// exponentials are evenly spaced quantiles of the exponential distribution. To draw one costs
// far less than a logarithm.
var exponentials = func() (quantiles [4096]float64) {
	for i := range quantiles {
		quantiles[i] = -math.Log((float64(i) + 0.5) / float64(len(quantiles)))
	}
	return quantiles
}()

// cool lowers the heat in steps until the work reaches stop. It ends with no heat at all, and
// with prices that only rise, so that the blocks settle and are legal.
func (s *search) cool(ctx context.Context, goal Goal, stop int64, progress func(done float64)) {
	const (
		settling = 0.08 // of the work
		batch    = 128  // tries between two changes of price
		focus    = 0.2  // the share of them that go to the broken blocks
	)
	for start, next := s.Work, int32(0); s.Work < stop && ctx.Err() == nil && s.Err() == nil; {
		done := float64(s.Work-start) / float64(stop-start)
		heat, settles := goal.Hot*math.Pow(goal.Cold/goal.Hot, done), done > 1-settling
		if settles {
			heat = 0
		}
		progress(done)
		for range max(batch, s.blockCount()) {
			s.Work++
			next = (next + 1) % int32(s.Len())
			s.first = next
			if len(s.broken) > 0 && s.Random.Fraction() < focus {
				s.first = s.member(s.broken[s.Random.Below(len(s.broken))])
			}
			if s.slot[s.first] == core.None || s.inside(s.first) {
				continue
			}
			s.tolerance = rounding + float64(heat*exponentials[s.Random.Below(len(exponentials))])
			if s.tryMove(s.slot[s.first]) < refused && len(s.broken) == 0 {
				s.ledger.remember(s.slot)
			}
		}
		s.reprice(settles)
	}
}

// inside reports whether u has neighbours, and all are in its block.
func (s *search) inside(u int32) bool {
	neighbours := s.Neighbours(u)
	return len(neighbours) > 0 && !slices.ContainsFunc(neighbours, func(v int32) bool { return s.slot[v] != s.slot[u] })
}

// reprice makes the faults of the broken blocks dearer and, unless the search is settling,
// those of the others cheaper. At these rates a few blocks are broken at a time, and now and
// then none.
func (s *search) reprice(settles bool) {
	const rise, broken, lightest, heaviest = 0.03, 3, 0.01, 1000
	fall := 1 - rise*broken/float64(s.blockCount())
	for at := range s.blocks {
		b := &s.blocks[at]
		if b.miss() > 0 {
			b.weight = min(heaviest, b.weight*(1+rise))
		} else if !settles {
			b.weight = max(lightest, b.weight*fall)
		}
	}
	s.Work += int64(len(s.blocks))
}
