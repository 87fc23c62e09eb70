package refine

import (
	"context"
	"math"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// Tighten lowers the sum of all units' widths by simulated annealing, spending
// about perUnit steps a unit. Blocks wider than the bound pay extra, so the cost
// tends to fall too. It calls progress with the share that is done.
//
// Each round cuts the blocks into patches of neighbours and anneals each patch
// alone, with its own random numbers. So patches run in parallel, their questions
// to a plugin travel together, and the result is the same on any number of
// threads. The next round cuts elsewhere.
func (r *Refiner) Tighten(ctx context.Context, perUnit int64, progress func(done float64)) {
	// More work buys both more rounds and longer ones.
	rounds := max(1, int(math.Sqrt(float64(perUnit)/64)))
	crew := core.NewCrew(r.Askers, r.newPatch)
	var best core.Partition // kept while heat may make things worse
	var bestCost, bestTotal float64
	for round := 0; ; round++ {
		cost, total := r.Part.Cost(), r.Part.Total()
		worse := best.Head != nil && cost == bestCost && total > bestTotal
		if round == rounds || cost == 0 || ctx.Err() != nil || framework.Err(r.Oracle) != nil {
			if worse {
				r.Part.Copy(&best)
			}
			return
		}
		if !worse && rounds > 8 {
			best.Copy(r.Part)
			bestCost, bestTotal = cost, total
		}
		progress(float64(round) / float64(rounds))
		r.rounds++
		heads := r.Part.Heads(nil)
		terms := newTerms(cost, r.Bound.Value, float64(r.Len())/float64(len(heads)), heatAt(round, rounds, perUnit))
		patches := r.cutPatches(heads)
		crew.Do(len(patches), func(p *patch, task int) {
			if ctx.Err() == nil {
				p.terms, p.random = terms, newRandom(r.rounds, uint64(task))
				p.anneal(ctx, patches[task], perUnit/int64(rounds))
			}
		})
	}
}

// heatAt cools geometrically, and takes no losses in the last round. A short run
// starts cooler, since it could not recover from much heat.
func heatAt(round, rounds int, perUnit int64) float64 {
	if round == rounds-1 {
		return 0
	}
	hot := 0.7 * min(1, math.Sqrt(float64(perUnit)/1e5))
	cold := min(hot, 0.04)
	return hot * math.Pow(cold/hot, float64(round)/float64(rounds-1))
}
