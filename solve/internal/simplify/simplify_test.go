package simplify

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/oracles/graphic"
	"github.com/mbgm/mbgm-matroid/oracles/laminar"
	"github.com/mbgm/mbgm-matroid/oracles/minsum"
	"github.com/mbgm/mbgm-matroid/oracles/partition"
)

const units = 7

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// drawRule draws quotas, a forest, a number of different values or a least total.
func drawRule(random *rand.Rand) framework.Rule {
	labels, ends, amounts := make([]int, units), make([][2]int, units), make([]int64, units)
	for u := range units {
		labels[u] = random.IntN(3)
		ends[u], amounts[u] = [2]int{labels[u], random.IntN(3)}, int64(labels[u])
	}
	switch random.IntN(5) {
	case 0:
		return framework.Spanning(must(graphic.New(ends)))
	case 1:
		amounts[0] = 2
		return must(minsum.FromInts(amounts, 1+random.Int64N(2)))
	case 2:
		return framework.Spanning(must(laminar.New(labels, []laminar.Group{
			{Parent: 3, Capacity: 1}, {Parent: 3, Capacity: 1}, {Parent: 3, Capacity: 1}, {Parent: -1, Capacity: 2},
		})))
	}
	return framework.Spanning(must(partition.New(labels, []int{random.IntN(3), random.IntN(2), random.IntN(2)})))
}

func TestPartsAreMetByJustTheSameSets(t *testing.T) {
	const samples = 600
	fewer := 0
	for seed := range uint64(samples) {
		random := rand.New(rand.NewPCG(seed, 1))
		given, minSize := []framework.Rule{drawRule(random), drawRule(random), drawRule(random)}[:2+seed%2], random.IntN(5)
		simple := must(Parts(given, minSize))
		if len(simple) < len(given) {
			fewer++
		}
		for mask := range 1 << units {
			var set []int
			for u := range units {
				if mask>>u&1 == 1 {
					set = append(set, u)
				}
			}
			unmet := func(rule framework.Rule) bool { return !rule.Enough(set) }
			if len(set) >= minSize && slices.ContainsFunc(given, unmet) != slices.ContainsFunc(simple, unmet) {
				t.Fatalf("seed %d: the rules and their simple form differ on %v", seed, set)
			}
		}
	}
	if fewer < samples/4 {
		t.Errorf("only %d samples became simpler", fewer)
	}
}
