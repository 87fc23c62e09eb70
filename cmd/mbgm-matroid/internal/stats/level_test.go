package stats_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/stats"
)

// Users record a seed to show how they randomised, so these arms must never change.
func TestLevelSeedsKeepTheirArms(t *testing.T) {
	block := []int{0, 1, 0, 2, -1, 1, 1, 2, 0, 2, 2, 0, 0, 2, 2, 2}
	agree(t, "two arms", []int{0, 1, 1, 1, -1, 0, 1, 0, 1, 1, 0, 0, 1, 0, 1, 0}, must(stats.AssignLevel(block, []int{1, 1}, 1))(t))
	agree(t, "three arms", []int{2, 0, 0, 1, -1, 2, 1, 2, 2, 0, 1, 0, 1, 2, 0, 1}, must(stats.AssignLevel(block, []int{1, 1, 1}, 20240229))(t))
}

func TestLevelGivesBlocksTotalsAndUnitsTheirShares(t *testing.T) {
	const runs, blocks = 1500, 9
	random := rand.New(rand.NewPCG(3, 4))
	for _, shares := range [][]int{{1, 1}, {70, 30}, {1, 1, 1}, {1, 2, 4}, {3, 2, 2, 3, 2}} {
		total := 0.0
		for _, share := range shares {
			total += float64(share)
		}
		var block []int
		sizes := make([]float64, blocks+1) // the last is the whole table
		for b := range blocks {
			size := 7 + random.IntN(6)
			block = append(block, slices.Repeat([]int{b}, size)...)
			sizes[b], sizes[blocks] = float64(size), float64(len(block))
		}
		times := make([][5]float64, len(block))
		for seed := range uint64(runs) {
			var counts [blocks + 1][5]float64
			for i, arm := range must(stats.AssignLevel(block, shares, seed))(t) {
				counts[block[i]][arm]++
				counts[blocks][arm]++
				times[i][arm]++
			}
			for b, size := range sizes {
				for arm, share := range shares {
					if due := size * float64(share) / total; math.Abs(counts[b][arm]-due) >= 1 {
						t.Fatalf("shares %v, block %d: arm %d has %v units, but is due %v", shares, b, arm, counts[b][arm], due)
					}
				}
			}
		}
		for arm, share := range shares {
			p, inBlock := float64(share)/total, make([]float64, blocks)
			for i := range times {
				inBlock[block[i]] += times[i][arm] / runs
				if math.Abs(times[i][arm]-runs*p) > 4.5*math.Sqrt(runs*p*(1-p)) {
					t.Errorf("shares %v: unit %d got arm %d in %v of %d runs", shares, i, arm, times[i][arm], runs)
				}
			}
			for b, mean := range inBlock {
				if math.Abs(mean-sizes[b]*p) > 2/math.Sqrt(runs) { // four times the largest standard error
					t.Errorf("shares %v, block %d: arm %d has %v units on average, but is due %v", shares, b, arm, mean, sizes[b]*p)
				}
			}
		}
	}
}
