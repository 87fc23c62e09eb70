// Package anneal lowers the mean diameter, or another loss, by simulated annealing. Every
// move leaves all blocks legal, and none raises the cost unless the goal allows it.
package anneal

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/mbgm/mbgm-matroid/solve/internal/core"
	"github.com/mbgm/mbgm-matroid/solve/internal/loss"
)

const (
	// stepsPerRound sets the rounds to the root of a unit's steps over it. So more
	// work buys both more rounds and longer ones.
	stepsPerRound = 64
	// stepsPerShortRound replaces it where the topology asks for many short rounds.
	stepsPerShortRound = 8
	// wideRegrouping is the steps a unit from which a regrouping may dissolve several
	// neighbours. That reaches deeper, but a short run gains twice as fast without it.
	wideRegrouping = 4000
	// shortRun is the number of rounds up to which a run keeps no copy of the best
	// partition. Its heat is so low that it hardly ever ends worse than it began.
	shortRun = 3
	// waves is how many times in a round the patches learn the imbalance anew.
	waves = 64
)

// A Goal is an objective, and how to anneal it.
type Goal struct {
	loss.Objective
	// Weight is how much more a 1% fall in the loss counts than a 1% fall in the
	// mean diameter.
	Weight float64
	// Heat scales what a move may lose. At 1, a hot move may lose about its block's
	// width under [loss.Tight], and else the block's own loss for each of its units.
	Heat float64
	// Limit is a width that blocks may grow to at no penalty, if that is above the cost.
	Limit float64
}

// Run lowers the sum of all units' widths and the goal's loss by simulated
// annealing, spending about perUnit steps a unit. Blocks wider than the bound pay
// extra, so the cost tends to fall too. It calls progress with the share that is done.
//
// Each round cuts the blocks into patches of neighbours and anneals each patch
// alone, with its own random numbers. So patches run in parallel, their questions
// to a plugin travel together, and the result is the same on any number of
// threads. The next round cuts elsewhere.
func Run(ctx context.Context, s *core.Solution, goal Goal, perUnit int64, progress func(done float64)) {
	plan, steps := s.Plan(ctx, perUnit), float64(stepsPerRound)
	if plan.ShortRounds && !s.Slow { // every round asks about each block
		steps = stepsPerShortRound
	}
	goal.Heat *= plan.Heat
	rounds := max(1, int(math.Sqrt(float64(perUnit)/steps)))
	a := &annealing{Solution: s, Goal: goal, slot: s.Slots(), perUnit: perUnit / int64(rounds), brief: perUnit < wideRegrouping}
	a.workers = core.NewWorkerPool(s.Askers, a.newPatch)
	a.chooseMoves()
	defer a.countMoves()
	size, _ := goal.Size()
	var best core.Partition
	var bestCost, bestPrice float64
	for round := 0; ; round++ {
		cost, price := max(goal.Limit, s.Part.Cost()), s.Part.Total()
		value, imbalance := loss.Of(goal, s.Part)
		if round == 0 && value > 0 {
			// Blocks of no width can still be uneven, and any weight then does.
			a.weight = goal.Weight * cmp.Or(price, 1) / value
		}
		price += float64(a.weight * value)
		worse := best.Head != nil && cost == bestCost && price > bestPrice
		if round == rounds || price == 0 || ctx.Err() != nil || s.Err() != nil {
			if worse {
				s.Part.Copy(&best)
			}
			return
		}
		if !worse && (rounds > shortRun || size > 0) {
			best.Copy(s.Part)
			bestCost, bestPrice = cost, price
		}
		progress(float64(round) / float64(rounds))
		a.round(ctx, cost, goal.Heat*heatAt(round, rounds, perUnit), imbalance)
	}
}

// An annealing is one call of [Run].
type annealing struct {
	*core.Solution
	Goal
	deck    []uint8 // the moves that apply, each as many times as its share
	slot    []int32 // by unit: its block in the patch that holds it
	workers core.WorkerPool[patch]
	perUnit int64   // steps in one round
	brief   bool    // see wideRegrouping
	weight  float64 // turns loss into width
	anchors []int32 // by unit: a required unit near it, once a pool is needed
}

// round anneals every patch once.
func (a *annealing) round(ctx context.Context, cost, heat float64, imbalance []float64) {
	round := a.NextRound()
	terms := newTerms(cost, max(a.Limit, a.Bound.Value), float64(a.Len())/float64(a.Part.Count()), heat)
	patches := a.Patches(a.Part, round)
	size, _ := a.Size()
	pools := make([][]int32, len(patches))
	if a.Required != nil && (size > 0 || a.Bounded()) {
		a.fillPools(pools, patches)
	}
	wave := len(patches)
	if len(imbalance) > 0 {
		wave = max(2, len(patches)/waves)
	}
	for first := 0; first < len(patches) && ctx.Err() == nil; first += wave {
		views := make([][]float64, min(wave, len(patches)-first))
		a.workers.Do(len(views), func(p *patch, i int) {
			views[i] = slices.Clone(imbalance)
			if ctx.Err() != nil {
				return
			}
			l := &p.ledger
			l.Objective, l.size, l.weight, l.peers, l.imbalance = a.Objective, size, a.weight, float64(len(views)), views[i]
			p.terms, p.Random = terms, core.NewRandom(round, uint64(first+i))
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
