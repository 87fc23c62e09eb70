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
	d := divider{w: in.NewWorker(), part: core.NewPartition(in.Len()), marked: make([]bool, in.Len())}
	tightest, all := 0.0, in.Components().Units
	for _, c := range in.CeilingCounters {
		if blocks := float64(c.Totals(all, nil)[0]) / float64(c.Limit[0]); c.Bin == nil && blocks > tightest {
			d.amounts, tightest = c, blocks
		}
	}
	total, components := d.total(all), in.Components()
	for i := range components.Len() {
		units := components.At(i)
		d.divide(ctx, slices.Clone(units), int(float64(in.Blocks)*d.total(units)/total+0.5))
	}
	return d.part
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
		for left := share - d.total(units[:1]); left > 0 && cut < len(units)-1; cut++ {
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
