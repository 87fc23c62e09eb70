package stats

import (
	"math"
	"slices"
)

// BlockMeans returns each block's mean of a column, and the share of the column's
// sum of squares that lies within blocks, which is lost if the means replace the
// values. Units with a negative block count for nothing, and a block with no unit
// has mean NaN. The share is NaN if the column is constant.
func BlockMeans(block []int, blocks int, column []float64) (means []float64, lost float64) {
	column, exponent := rescale(column)
	var all moments
	each, sums := make([]moments, blocks), make([]float64, blocks)
	for i, b := range block {
		if b >= 0 {
			x := column[i]
			each[b].add(x, 1)
			all.add(x, 1)
			sums[b] += x
		}
	}
	means = slices.Repeat([]float64{math.NaN()}, blocks)
	var within float64
	for b, m := range each {
		within += m.squares
		if m.squares > 0 { // whole numbers sum exactly, so their mean has no stray digits
			means[b] = math.Ldexp(sums[b]/m.weight, exponent)
		} else if m.weight > 0 {
			means[b] = math.Ldexp(m.mean, exponent)
		}
	}
	return means, within / all.squares
}
