package loss

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// The tests deal 24 units into 4 blocks, and each block gets every one of 3 arms.
const units, blocks, arms = 24, 4, 3

func dealt() *core.Partition {
	part, members := core.NewPartition(units), make([][]int32, blocks)
	for u := range int32(units) {
		members[u%blocks] = append(members[u%blocks], u)
	}
	for _, block := range members {
		part.Store(block, 0)
	}
	return part
}

func draw(seed uint64) (x []float64) {
	random := rand.New(rand.NewPCG(seed, 1))
	for range units {
		x = append(x, 5+3*random.NormFloat64())
	}
	return x
}

// moments returns the mean of x, and its sum of squares about that.
func moments(x []float64) (mean, squares float64) {
	for _, value := range x {
		mean += value / float64(len(x))
	}
	for _, value := range x {
		squares += (value - mean) * (value - mean)
	}
	return mean, squares
}

func TestVarianceIsTheShareOfSquaresWithinBlocks(t *testing.T) {
	columns, within, total := [][]float64{draw(1), draw(2)}, 0.0, 0.0
	for _, x := range columns {
		byBlock := make([][]float64, blocks)
		for u, value := range x {
			byBlock[u%blocks] = append(byBlock[u%blocks], value)
		}
		for _, block := range byBlock {
			_, squares := moments(block)
			within += squares
		}
		_, squares := moments(x)
		total += squares
	}
	for _, scale := range []float64{1e-200, 1, 1e200} {
		at := func(u int) []float64 { return []float64{scale * columns[0][u], scale * columns[1][u]} }
		if got, _ := Of(NewVariance(units, at), dealt()); !(math.Abs(got-100*within/total) < 1e-9) {
			t.Errorf("at scale %v the loss is %v, want %v", scale, got, 100*within/total)
		}
	}
}

func TestBalanceIsTheMeanSquaredErrorOverPairsOfArms(t *testing.T) {
	x, arm, target := draw(3), make([]int32, units), make([]bool, units)
	var counts [blocks][arms]float64
	var shares [blocks]float64
	const targeted = 9
	for u := range units {
		arm[u], target[u] = int32(u%arms), u < targeted
		counts[u%blocks][arm[u]]++
		if target[u] {
			shares[u%blocks] += 1.0 / targeted
		}
	}
	mean, squares := moments(x)
	z, squared := make([]float64, units), make([]float64, units)
	for u := range x {
		z[u] = (x[u] - mean) / math.Sqrt(squares/(units-1))
		squared[u] = z[u] * z[u]
	}
	_, squares = moments(squared)
	want := 0.0
	for first := range int32(arms) {
		second, linear, quadratic, noise := (first+1)%arms, 0.0, 0.0, 0.0
		for u := range units {
			weight := map[int32]float64{first: 1, second: -1}[arm[u]] * shares[u%blocks] / counts[u%blocks][arm[u]]
			linear, quadratic, noise = linear+weight*z[u], quadratic+weight*squared[u], noise+weight*weight
		}
		want += (linear*linear + quadratic*quadratic/(2*squares/(units-1)) + noise) / arms
	}
	balance := NewBalance(arm, arms, target, slices.Clone(x), 1)
	balance.Targeted = targeted
	if got, _ := Of(balance, dealt()); !(math.Abs(got-want) < 1e-9) {
		t.Errorf("the loss is %v, want %v", got, want)
	}
}
