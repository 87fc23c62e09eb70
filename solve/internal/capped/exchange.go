package capped

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/mbgm/mbgm-matroid/internal/geometry"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// Exchange narrows blocks without changing their sizes, and never raises the cost.
// It spends about perUnit steps a unit, and less once it gains nothing.
//
// A full block can only take a unit by passing one on, and a swap is the shortest
// such chain. So each round takes a unit or a few out of every block, and hands them back
// in the cheapest way within patches of neighbours: an assignment problem, which
// weighs chains of every length at once. Blocks wider than bound pay extra. For 1:1
// matching in one patch, this gives the least mean diameter at the cost.
func (p *Problem) Exchange(ctx context.Context, part *core.Partition, bound float64, perUnit int64) {
	if p.Graph != nil {
		return
	}
	// The seed follows the blocks, so that a later call makes other tries.
	random := rand.New(rand.NewPCG(math.Float64bits(part.Total()), 2))
	e := &exchange{Problem: p, part: part, bound: bound, w: p.NewWorker(), random: random}
	e.leaving, e.workers, e.size = make([]bool, p.Len()), core.NewWorkerPool(p.Askers, e.newPatch), e.patchSize(perUnit)
	budget := perUnit * int64(p.Len())
	e.settle(ctx, nil, budget)
	if e.shakeWidest(ctx, e.w.Work+budget) {
		e.settle(ctx, nil, e.w.Work+budget/4)
	}
}

// settle runs rounds until they gain nothing or the work reaches stop. They take in
// the blocks of region or, if that is nil, all blocks and the unplaced units.
func (e *exchange) settle(ctx context.Context, region []int32, stop int64) {
	const idleRounds = 12 // in a row, after which the random choices have had their chance
	var heads []int32
	for idle := 0; idle < idleRounds && e.w.Work < stop && ctx.Err() == nil && e.Err() == nil; idle++ {
		if heads, e.limit = e.blocksOf(heads[:0], region); e.limit == 0 {
			return
		}
		e.aim = max(e.bound, aimShare*e.limit)
		patches := e.cut(nil, e.offers(heads, region == nil))
		results := make([]outcome, len(patches))
		e.workers.Do(len(patches), func(member *patch, i int) {
			if ctx.Err() == nil {
				results[i] = member.reassign(patches[i])
			}
		})
		for _, result := range results {
			if e.w.Work += result.work; result.gained {
				idle = -1
			}
		}
	}
}

// blocksOf appends the heads in region, or all if that is nil, and returns their cost.
func (e *exchange) blocksOf(heads, region []int32) (_ []int32, cost float64) {
	if region == nil {
		e.w.Work += int64(e.Len())
		return e.part.Heads(heads), e.part.Cost()
	}
	e.w.Work += int64(len(region))
	for _, u := range region {
		if e.part.Head[u] == u {
			heads, cost = append(heads, u), max(cost, e.part.Width[u])
		}
	}
	return heads, cost
}

// Two units of a block pay a penalty if they are farther apart than the bound and
// this share of the cost. At the cost, they pay that excess so many times over.
const aimShare, penalty = 0.7, 128

type exchange struct {
	*Problem
	part    *core.Partition
	w       *core.Worker
	random  *rand.Rand
	bound   float64
	workers core.WorkerPool[patch]
	size    int // of a patch

	// This round:
	limit, aim float64
	alike      bool   // whether any offer does for the constraint what any other does
	leaving    []bool // by unit: whether its block offers it

	eligible []int32
	clump    []geometry.Neighbour
}

// patchSize is large for pairs, where one assignment settles everything. Larger
// blocks gain more from many rounds, each with other members on offer.
func (e *exchange) patchSize(perUnit int64) int {
	const smallest, largest, stepsPerMember = 96, 2048, 32
	if e.MaxSize > 2 {
		return smallest
	}
	return int(min(largest, max(smallest, perUnit/stepsPerMember)))
}

// cut appends patches by halving them in random directions.
func (e *exchange) cut(patches [][]int32, units []int32) [][]int32 {
	if len(units) <= e.size {
		return append(patches, units)
	}
	var sample [7]int32
	for i := range sample {
		sample[i] = units[e.random.IntN(len(units))]
	}
	a := sample[0]
	b := farthest(e.Instance, a, sample[:])
	var leanings [len(sample)]float64
	for i, u := range sample {
		leanings[i] = leaning(e.Instance, a, b, u)
	}
	slices.Sort(leanings[:])
	front := 0
	for i, u := range units {
		if leaning(e.Instance, a, b, u) < leanings[len(sample)/2] {
			units[i], units[front] = units[front], u
			front++
		}
	}
	if e.w.Work += 4 * int64(len(units)); front == 0 { // ties
		front = len(units) / 2
	}
	return e.cut(e.cut(patches, units[:front]), units[front:])
}
