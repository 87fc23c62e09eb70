package seed

import (
	"context"
	"math"
	"slices"

	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// Divide returns about as many connected blocks as were asked for, which share evenly the
// total that the ceilings limit most. They need not be legal. Every unit is required.
//
// Greedy blocks of thousands of units wind around each other, and leave much of the table to
// be moved. So this halves each component again and again, which takes O(n log k) steps.
func Divide(ctx context.Context, in *core.Instance) *core.Partition {
	d := divider{w: in.NewWorker(), part: core.NewPartition(in.Len()), marked: make([]bool, in.Len()), amounts: tightest(in)}
	components := in.Components()
	total := d.total(components.Units)
	for i := range components.Len() {
		units := components.At(i)
		d.divide(ctx, slices.Clone(units), int(float64(in.Blocks)*d.total(units)/total+0.5))
	}
	return d.part
}

// tightest returns the ceiling on one total that needs the most blocks, or else a counter of
// units with no limit.
func tightest(in *core.Instance) (counter core.Counter) {
	most := 0.0
	for _, c := range in.CeilingCounters {
		if blocks := float64(c.Totals(in.Components().Units, nil)[0]) / float64(c.Limit[0]); c.Bin == nil && blocks > most {
			counter, most = c, blocks
		}
	}
	return counter
}

// Crowded reports whether part leaves so many units out that [Redivide] is quicker than
// mending it unit by unit, and whether even totals are all that those lack.
func Crowded(in *core.Instance, part *core.Partition) bool {
	const many = 4096
	return in.Len()-part.Placed() > many && in.Required == nil && in.AlwaysConnected() && in.Classes().Bin == nil && tightest(in).Limit != nil
}

// Redivide halves afresh each small region in which part leaves a unit out, into blocks whose
// totals lie between the floor and the ceiling on the whole. Some may not be legal.
func Redivide(ctx context.Context, in *core.Instance, part *core.Partition) {
	const blocksPerRegion = 32 // enough that their mean total is near the middle of the range
	var regions [][]int32
	var halve func(units []int32)
	halve = func(units []int32) {
		if len(units) >= 2*blocksPerRegion*in.BasisSize {
			halve(units[:len(units)/2])
			halve(units[len(units)/2:])
		} else if slices.ContainsFunc(units, func(u int32) bool { return part.Head[u] == core.None }) {
			regions = append(regions, part.Gather(nil, units))
		}
	}
	for units := range in.RequiredComponents() {
		halve(units)
	}
	amounts, marked := tightest(in), make([]bool, in.Len())
	core.NewWorkerPool(in.Threads, in.NewWorker).Do(len(regions), func(w *core.Worker, i int) {
		const roomy = 1.125 // times the fewest blocks, beyond which more leave no more room that matters
		fewest, most := in.BlockRange(regions[i])
		d := divider{w: w, part: part, marked: marked, amounts: amounts}
		d.divide(ctx, regions[i], min((fewest+most+1)/2, int(roomy*float64(fewest))+1))
	})
	part.Measure(in)
}

type divider struct {
	w       *core.Worker
	part    *core.Partition
	marked  []bool
	amounts core.Counter // which counts units, unless a ceiling gives a total
}

func (d *divider) total(units []int32) (total float64) {
	for _, u := range units {
		_, amount := d.amounts.Of(u)
		total += float64(amount)
	}
	return total
}

// divide takes over the connected units. Of a few sweeps, it cuts the one that parts the
// fewest neighbours.
func (d *divider) divide(ctx context.Context, units []int32, blocks int) {
	const sweeps = 5
	if blocks < 2 || len(units) < 2 || ctx.Err() != nil {
		d.part.Store(units, 0)
		return
	}
	var first, second []int32
	for try, least := 0, math.MaxInt; try < sweeps && least > 0; try++ {
		d.w.Sweep(units)
		cut, share := 1, d.total(units)*float64(blocks/2)/float64(blocks)
		for left := share - d.total(units[:1]); cut < len(units)-1 && 2*left > d.total(units[cut:cut+1]); cut++ {
			left -= d.total(units[cut : cut+1])
		}
		if parted := d.parted(units[:cut], units[cut:]); parted < least {
			first, second, least = slices.Clone(units[:cut]), slices.Clone(units[cut:]), parted
		}
	}
	// The second half keeps its largest piece. The others all touch the first half.
	pieces := d.w.Pieces(second)
	slices.SortStableFunc(pieces, func(a, b []int32) int { return len(b) - len(a) })
	d.divide(ctx, append(first, slices.Concat(pieces[1:]...)...), blocks/2)
	d.divide(ctx, pieces[0], blocks-blocks/2)
}

// parted counts the pairs of neighbours between two lists.
func (d *divider) parted(first, second []int32) (pairs int) {
	for _, u := range second {
		d.marked[u] = true
	}
	for _, u := range first {
		for _, v := range d.w.Neighbours(u) {
			if d.marked[v] {
				pairs++
			}
		}
	}
	for _, u := range second {
		d.marked[u] = false
	}
	return pairs
}
