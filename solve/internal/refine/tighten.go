package refine

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

const (
	// stepsPerRound sets the rounds to the root of a unit's steps over it. So more
	// work buys both more rounds and longer ones.
	stepsPerRound = 64
	// linkedStepsPerRound replaces it where patches grow along links. Each holds only a
	// few of a block's neighbours, so many short rounds do better.
	linkedStepsPerRound = 8
	// wideRegrouping is the steps a unit from which a regrouping may dissolve several
	// neighbours. That reaches deeper, but a short run gains twice as fast without it.
	wideRegrouping = 4000
	// shortRun is the number of rounds up to which a run is too cool to end worse than
	// it began, and so keeps no copy of the best partition.
	shortRun = 3
	// waves is how many times in a round the patches learn the imbalance anew.
	waves = 64
)

// Anneal lowers the sum of all units' widths and the goal's loss by simulated
// annealing, spending about perUnit steps a unit. Blocks wider than the bound pay
// extra, so the cost tends to fall too. It calls progress with the share that is done.
//
// Each round cuts the blocks into patches of neighbours and anneals each patch
// alone, with its own random numbers. So patches run in parallel, their questions
// to a plugin travel together, and the result is the same on any number of
// threads. The next round cuts elsewhere.
func (r *Refiner) Anneal(ctx context.Context, goal Goal, perUnit int64, progress func(done float64)) {
	if r.wantsLinks(perUnit) {
		r.links = r.findLinks(ctx)
	}
	steps := float64(stepsPerRound)
	if r.links != nil && !r.Slow { // every round asks about each block
		steps = linkedStepsPerRound
	}
	goal.Heat *= r.bearableHeat()
	rounds := max(1, int(math.Sqrt(float64(perUnit)/steps)))
	a := annealing{Refiner: r, Goal: goal, workers: core.NewWorkerPool(r.Askers, r.newPatch), perUnit: perUnit / int64(rounds)}
	a.brief = perUnit < wideRegrouping
	size, _ := goal.Size()
	var best core.Partition
	var bestCost, bestPrice float64
	for round := 0; ; round++ {
		cost, price := r.Part.Cost(), r.Part.Total()
		loss, imbalance := Loss(goal, r.Part)
		if round == 0 && loss > 0 {
			// Blocks of no width can still be uneven, and any weight then does.
			a.weight = goal.Weight * cmp.Or(price, 1) / loss
		}
		price += float64(a.weight * loss)
		worse := best.Head != nil && cost == bestCost && price > bestPrice
		if round == rounds || price == 0 || ctx.Err() != nil || r.Err() != nil {
			if worse {
				r.Part.Copy(&best)
			}
			return
		}
		if !worse && (rounds > shortRun || size > 0) {
			best.Copy(r.Part)
			bestCost, bestPrice = cost, price
		}
		progress(float64(round) / float64(rounds))
		a.round(ctx, cost, goal.Heat*heatAt(round, rounds, perUnit), imbalance)
	}
}

// An annealing is one call of [Refiner.Anneal].
type annealing struct {
	*Refiner
	Goal
	workers core.WorkerPool[patch]
	perUnit int64   // steps in one round
	brief   bool    // see wideRegrouping
	weight  float64 // turns loss into width
	anchors []int32 // by unit: a required unit near it, once a pool is needed
}

// round anneals every patch once.
func (a *annealing) round(ctx context.Context, cost, heat float64, imbalance []float64) {
	a.rounds++
	heads := a.Part.Heads(nil)
	terms := newTerms(cost, a.Bound.Value, float64(a.Len())/float64(len(heads)), heat)
	patches := a.cutPatches(heads)
	size, _ := a.Size()
	pools := make([][]int32, len(patches))
	if a.Required != nil && (size > 0 || a.MaxSize != core.Uncapped) {
		a.fillPools(pools, patches)
	}
	wave := len(patches)
	if len(imbalance) > 0 {
		wave = max(2, len(patches)/waves)
	}
	for first := 0; first < len(patches) && ctx.Err() == nil; first += wave {
		views := make([][]float64, min(wave, len(patches)-first))
		a.workers.Do(len(views), func(p *patch, i int) {
			if views[i] = slices.Clone(imbalance); ctx.Err() != nil {
				return
			}
			l := &p.ledger
			l.Objective, l.size, l.weight, l.peers, l.imbalance = a.Objective, size, a.weight, float64(len(views)), views[i]
			p.terms, p.brief, p.random = terms, a.brief, newRandom(a.rounds, uint64(first+i))
			p.anneal(ctx, patches[first+i], pools[first+i], a.perUnit)
		})
		for j := range imbalance {
			sum := 0.0
			for _, view := range views {
				sum += view[j]
			}
			imbalance[j] = sum / float64(len(views))
		}
	}
}

// heatAt cools geometrically, and takes no losses in the last round.
func heatAt(round, rounds int, perUnit int64) float64 {
	const (
		hottest = 0.7  // a move may then widen a block by most of its width
		coldest = 0.04 // below which hardly any loss is taken
		// A run with fewer steps a unit starts cooler, since it could not recover.
		stepsToRecover = 1e5
	)
	if round == rounds-1 {
		return 0
	}
	hot := hottest * min(1, math.Sqrt(float64(perUnit)/stepsToRecover))
	cold := min(hot, coldest)
	return hot * math.Pow(cold/hot, float64(round)/float64(rounds-1))
}
