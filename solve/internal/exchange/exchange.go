// Package exchange passes units along chains of full blocks.
package exchange

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/mbgm/mbgm-matroid/internal/geometry"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// Suits reports whether many of the blocks are full, so that single moves are stuck, and
// any unit could take the place of another.
func Suits(in *core.Instance, part *core.Partition) bool {
	const many = 10 // one in so many
	if !in.Bounded() || !in.AlwaysConnected() {
		return false
	}
	heads, full := part.Heads(nil), 0
	var members []int32
	for _, head := range heads {
		members = part.Members(members[:0], head)
		if in.Full(len(members)) {
			full++
		}
	}
	return many*full >= len(heads)
}

// Run narrows blocks without changing their sizes, and never raises the cost.
// It spends about perUnit steps a unit, and less once it gains nothing.
//
// A full block can only take a unit by passing one on, and a swap is the shortest
// such chain. So each round takes a unit or a few out of every block, and hands them back
// in the cheapest way within patches of neighbours: an assignment problem, which
// weighs chains of every length at once. Blocks wider than the bound pay extra. For 1:1
// matching in one patch, this gives the least mean diameter at the cost.
func Run(ctx context.Context, s *core.Solution, perUnit int64) {
	const idleRounds = 12 // in a row, after which the random choices have had their chance
	e := &exchange{Instance: s.Instance, part: s.Part, w: s.NewWorker(), random: rand.New(rand.NewPCG(s.NextRound(), 2))}
	e.leaving, e.workers, e.size = make([]bool, s.Len()), core.NewWorkerPool(s.Askers, e.newPatch), e.patchSize(perUnit)
	var heads []int32
	count := core.MoveCount{Name: "chain"}
	for idle := 0; idle < idleRounds && e.w.Work < perUnit*int64(s.Len()) && ctx.Err() == nil && e.Err() == nil; idle++ {
		heads, e.limit = e.part.Heads(heads[:0]), e.part.Cost()
		if e.limit == 0 {
			break
		}
		e.w.Work += int64(e.Len())
		e.aim = max(s.Bound.Value, aimShare*e.limit)
		patches := e.cut(nil, e.offers(heads))
		results := make([]outcome, len(patches))
		e.workers.Do(len(patches), func(member *patch, i int) {
			if ctx.Err() == nil {
				results[i] = member.reassign(patches[i])
			}
		})
		for _, result := range results {
			e.w.Work += result.work
			count.Tried++
			if result.gained {
				count.Kept++
				idle = -1
			}
		}
	}
	s.Count(count)
}

// Two units of a block pay a penalty if they are farther apart than the bound and
// this share of the cost. At the cost, they pay that excess so many times over.
const aimShare, penalty = 0.7, 128

type exchange struct {
	*core.Instance
	part    *core.Partition
	w       *core.Worker
	random  *rand.Rand
	workers core.WorkerPool[patch]
	size    int // of a patch

	// This round:
	limit, aim float64
	alike      bool   // whether any offer does for the floor and the ceiling what any other does
	leaving    []bool // by unit: whether its block offers it

	eligible []int32
	clump    []geometry.Neighbour
}

// patchSize is large for pairs, where one assignment settles everything. Larger
// blocks gain more from many rounds, each with other members on offer.
func (e *exchange) patchSize(perUnit int64) int {
	const smallest, largest, stepsPerMember = 96, 2048, 32
	if !e.Full(2) {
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
	b := e.Farthest(a, sample[:])
	var leanings [len(sample)]float64
	for i, u := range sample {
		leanings[i] = e.Leaning(a, b, u)
	}
	slices.Sort(leanings[:])
	front := 0
	for i, u := range units {
		if e.Leaning(a, b, u) < leanings[len(sample)/2] {
			units[i], units[front] = units[front], u
			front++
		}
	}
	e.w.Work += 4 * int64(len(units))
	if front == 0 { // ties
		front = len(units) / 2
	}
	return e.cut(e.cut(patches, units[:front]), units[front:])
}
