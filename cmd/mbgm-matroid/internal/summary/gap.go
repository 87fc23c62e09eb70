package summary

import (
	"math"

	"github.com/mbgm/mbgm-matroid/solve"
)

// GapPercent returns by how many percent the cost exceeds the lower bound, which
// must be positive. It rounds up to a tenth, so that it never claims too much.
func GapPercent(result *solve.Result) float64 {
	return math.Ceil(1000*(result.Cost/result.LowerBound-1)) / 10
}
