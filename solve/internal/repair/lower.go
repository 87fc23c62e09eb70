package repair

import (
	"context"
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"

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
	// its end, as shares of what a typical move would.
	Hot, Cold float64
}

// Lower anneals the goal's loss through broken partitions, for about budget steps, and keeps
// the best legal one. Its moves cost little however large the blocks are, and it gets
// through tight limits.
//
// Two searches run at once from the same blocks. Where the work allows, each cools several
// times over, since a few large blocks have deep local minima.
func Lower(ctx context.Context, solution *core.Solution, goal Goal, budget int64, progress func(done float64)) {
	const searches = 2 // fixed, so that the result does not depend on the threads
	var runs [searches]*search
	for i := range runs {
		runs[i] = newSearch(solution)
	}
	parallel.Do(solution.Threads, searches, func(_, i int) {
		s := runs[i]
		s.aimAt(goal.Limit)
		s.ledger = newLedger(s, goal.Objective)
		n := float64(s.Len())
		coolings := max(1, int(float64(budget)/(n*max(pSteps, pPerPair*n))))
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
		if s.ledger.least < best.ledger.least {
			best = s
		}
	}
	best.storeSlots(best.ledger.best)
}

// cool lowers the heat in steps until the work reaches stop.
func (s *search) cool(ctx context.Context, goal Goal, stop int64, progress func(done float64)) {
	start, l := s.Work, s.ledger
	next := int32(0)
	for s.Work < stop && ctx.Err() == nil && s.Err() == nil {
		done := float64(s.Work-start) / float64(stop-start)
		heat := goal.Hot * pHot * math.Pow(goal.Cold*pCold/goal.Hot/pHot, done)
		progress(done)
		for range max(int(pBatch), s.blockCount()) {
			next = (next + 1) % int32(s.Len())
			at := s.slot[next]
			if len(s.broken) > 0 && s.Random.Fraction() < pFocus {
				at = s.broken[s.Random.Below(len(s.broken))]
				next := s.suspect(at)
				s.first = next
			} else {
				s.first = next
			}
			s.Work++
			if at == core.None || s.inside(s.first) {
				continue
			}
			s.tolerance = heat * s.Random.Exponential()
			if s.tryMove(at) < refused && len(s.broken) == 0 {
				l.remember(s.slot)
			}
		}
		s.reprice()
	}
	if Debug {
		fmt.Fprintln(os.Stderr, l.total/l.scale, l.least/l.scale, 1/l.scale, len(s.broken), s.blocks[0].weight, s.tally)
	}
}

// inside reports whether u has neighbours, and all are in its block.
func (s *search) inside(u int32) bool {
	neighbours := s.Neighbours(u)
	return len(neighbours) > 0 && !slices.ContainsFunc(neighbours, func(v int32) bool { return s.slot[v] != s.slot[u] })
}

// reprice makes the faults of the broken blocks dearer, and those of the others cheaper. At
// these rates about one block is broken at a time, and often none.
func (s *search) reprice() {
	fall := 1 - pRise*pBroken/float64(s.blockCount())
	for at := range s.blocks {
		b := &s.blocks[at]
		if b.miss() > 0 {
			b.weight = min(pMax, b.weight*(1+pRise))
		} else {
			b.weight = max(1e-2, b.weight*fall)
		}
	}
	s.Work += int64(len(s.blocks))
}

func P(name string, def float64) float64 {
	if v, err := strconv.ParseFloat(os.Getenv("P_"+name), 64); err == nil {
		return v
	}
	return def
}

var (
	Debug    = os.Getenv("DEBUG") != ""
	pSteps   = P("steps", 2e5)
	pPerPair = P("perpair", 1000)
	pHot     = P("hot", 1)
	pCold    = P("cold", 1)
	pBatch   = P("batch", 128)
	pFocus   = P("focus", 0.2)
	pRise    = P("rise", 0.02)
	pBroken  = P("broken", 1)
	pMax     = P("max", 1e3)
	pCut     = P("cut", 0.2)
)
