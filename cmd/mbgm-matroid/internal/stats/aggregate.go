package stats

import (
	"math"
	"math/big"
)

// exactPrecision is the bits that hold any sum of float64 values exactly: their whole
// range, and 64 more for carries. A sum takes memory only for those that it uses.
const exactPrecision = 1074 + 1024 + 64

// BlockMeans returns each block's mean of a column, and the share of the column's
// sum of squares that lies within blocks, which is lost if the means replace the
// values. A mean is the float64 nearest to the exact one. Units with a negative block
// count for nothing, and a block with no unit has mean NaN. The share is NaN if the
// column is constant.
func BlockMeans(block []int, blocks int, column []float64) (means []float64, lost float64) {
	scaled, _ := rescale(column)
	var all moments
	var value big.Float
	each, sums := make([]moments, blocks), make([]big.Float, blocks)
	for i, b := range block {
		if b >= 0 {
			each[b].add(scaled[i], 1)
			all.add(scaled[i], 1)
			sums[b].SetPrec(exactPrecision).Add(&sums[b], value.SetFloat64(column[i]))
		}
	}
	means = make([]float64, blocks)
	var within float64
	for b, m := range each {
		within += m.squares
		means[b] = math.NaN()
		if m.weight > 0 {
			means[b], _ = value.Quo(&sums[b], big.NewFloat(m.weight)).Float64()
		}
	}
	return means, within / all.squares
}
