package refine

import (
	"context"
	"math"
	"slices"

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
	rounds := max(1, int(math.Sqrt(float64(perUnit)/100)))
	// A short run cannot recover from much heat.
	hot := 0.3 * min(1, math.Sqrt(float64(perUnit)/1e5))
	cold := min(hot, 0.02)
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
		heat := 0.0
		if round < rounds-1 {
			heat = hot * math.Pow(cold/hot, float64(round)/float64(rounds-1))
		}
		r.rounds++
		patches := r.cutPatches()
		crew.Do(len(patches), func(p *patch, task int) {
			if ctx.Err() == nil {
				p.random = newRandom(r.rounds, uint64(task))
				p.limit, p.aim, p.heat = cost, r.Bound.Value, heat
				p.anneal(ctx, patches[task], perUnit/int64(rounds))
			}
		})
	}
}

// cutPatches cuts the blocks into groups of neighbours.
func (r *Refiner) cutPatches() [][]int32 {
	// Heads come in the index's order, so a stretch of them is already compact.
	const stretch = 4096
	heads := r.Part.Heads(nil)
	random := newRandom(r.rounds, math.MaxUint64)
	var regions [][]int32
	for len(heads) > 2*stretch {
		size := stretch/2 + random.below(stretch)
		regions, heads = append(regions, heads[:size]), heads[size:]
	}
	regions = append(regions, heads)
	patches := make([][][]int32, len(regions))
	core.NewCrew(r.Threads, func() *random64 { return new(random64) }).Do(len(regions), func(_ *random64, i int) {
		random := newRandom(r.rounds, math.MaxUint64-1-uint64(i))
		patches[i] = r.bisect(nil, regions[i], &random)
	})
	return slices.Concat(patches...)
}

// bisect cuts heads in two, across a random direction in which they are spread
// out, until the parts are small.
func (r *Refiner) bisect(patches [][]int32, heads []int32, random *random64) [][]int32 {
	if len(heads) <= patchBlocks {
		return append(patches, heads)
	}
	draw := func() int32 { return heads[random.below(len(heads))] }
	a, b := draw(), draw()
	for range 6 {
		if c, d := draw(), draw(); r.Distance(c, d) > r.Distance(a, b) {
			a, b = c, d
		}
	}
	leaning := func(u int32) float64 { return r.Distance(u, a) - r.Distance(u, b) }
	var sample [9]float64
	for i := range sample {
		sample[i] = leaning(draw())
	}
	slices.Sort(sample[:])
	cut := 0
	for i, u := range heads {
		if leaning(u) < sample[len(sample)/2] {
			heads[i], heads[cut] = heads[cut], u
			cut++
		}
	}
	if cut < len(heads)/8 || cut > len(heads)*7/8 { // ties
		cut = len(heads)/4 + random.below(len(heads)/2)
	}
	return r.bisect(r.bisect(patches, heads[:cut], random), heads[cut:], random)
}

var patchBlocks = 40
