package crosscheck

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/oracles/apart"
	"github.com/mbgm/mbgm-matroid/oracles/atmost"
	"github.com/mbgm/mbgm-matroid/oracles/internal/exact"
	"github.com/mbgm/mbgm-matroid/oracles/maxsum"
)

const ceilingElements = 7

// A ceilingDraw returns a random ceiling, and its definition.
type ceilingDraw func(random *rand.Rand) (framework.Ceiling, func(set []int) bool, error)

// drawMaxSum takes the total of a subset for the limit, so that ties are common.
func drawMaxSum(pool ...string) ceilingDraw {
	return func(random *rand.Rand) (framework.Ceiling, func([]int) bool, error) {
		amounts := make([]*big.Rat, ceilingElements)
		for e := range amounts {
			amounts[e], _ = new(big.Rat).SetString(pool[random.IntN(len(pool))])
		}
		most := exact.Total(amounts, random.Perm(ceilingElements)[:random.IntN(ceilingElements)])
		ceiling, err := maxsum.New(amounts, most)
		return ceiling, func(set []int) bool { return exact.Total(amounts, set).Cmp(most) <= 0 }, err
	}
}

func drawAtMost(random *rand.Rand) (framework.Ceiling, func([]int) bool, error) {
	classes, most := make([]int, ceilingElements), []int{random.IntN(3), random.IntN(3), 1 + random.IntN(4)}
	for e := range classes {
		classes[e] = random.IntN(len(most))
	}
	ceiling, err := atmost.New(classes, most)
	return ceiling, func(set []int) bool {
		room := slices.Clone(most)
		for _, e := range set {
			room[classes[e]]--
		}
		return slices.Min(room) >= 0
	}, err
}

func drawApart(random *rand.Rand) (framework.Ceiling, func([]int) bool, error) {
	pairs := make([][2]int, random.IntN(8))
	for at := range pairs {
		pairs[at] = [2]int(random.Perm(ceilingElements - random.IntN(4)))
	}
	ceiling, err := apart.New(ceilingElements, pairs)
	return ceiling, func(set []int) bool {
		return !slices.ContainsFunc(pairs, func(p [2]int) bool { return slices.Contains(set, p[0]) && slices.Contains(set, p[1]) })
	}, err
}

func fitsBins(bins framework.Bins, set []int) bool {
	room := slices.Clone(bins.Most)
	for _, e := range set {
		bin, amount := 0, int64(1)
		if bins.Bin != nil {
			bin = bins.Bin[e]
		}
		if bins.Amount != nil {
			amount = bins.Amount[e]
		}
		room[bin] -= amount
	}
	return slices.Min(room) >= 0
}

func TestCeilingsAndTheirBinsAgreeWithTheDefinitions(t *testing.T) {
	const rounds = 100
	for name, test := range map[string]struct {
		draw       ceilingDraw
		alwaysBins bool
	}{
		"decimals":     {drawMaxSum("0", "0.1", "0.2", "0.3", "0.35", "5", "1/3"), true},
		"long amounts": {drawMaxSum("0", "0.1", "0.3", "1e-30", "0.299999999999999999999999999999"), false},
		"huge amounts": {drawMaxSum("1", "2", "4611686018427387903", "4611686018427387904", "1e40"), false},
		"classes":      {drawAtMost, true},
		"pairs":        {drawApart, false},
	} {
		random, withBins := rand.New(rand.NewPCG(1, 2)), 0
		for round := range rounds {
			ceiling, fits, err := test.draw(random)
			if err != nil {
				t.Fatal(name, err)
			}
			bins, ok := framework.BinsOf(ceiling)
			if ok {
				withBins++
			}
			for mask := range 1 << ceilingElements {
				set := slices.DeleteFunc(random.Perm(ceilingElements), func(e int) bool { return mask>>e&1 == 0 })
				if want := fits(set); ceiling.Fits(set) != want || ok && fitsBins(bins, set) != want {
					t.Fatalf("%s, round %d: whether %v fits should be %t; bins %v", name, round, set, want, bins)
				}
			}
		}
		if withBins == 0 || (withBins == rounds) != test.alwaysBins {
			t.Errorf("%s: %d of %d ceilings have bins", name, withBins, rounds)
		}
	}
}

func TestLimitWithManyDigitsKeepsBins(t *testing.T) {
	most, _ := new(big.Rat).SetString("1e40")
	ceiling, err := maxsum.New(exact.FromInts([]int64{1, 2}), most)
	if bins, ok := framework.BinsOf(ceiling); err != nil || !ok || !fitsBins(bins, []int{0, 1}) {
		t.Errorf("bins %v, %t, error %v", bins, ok, err)
	}
}

func TestCeilingsRefuseBadInput(t *testing.T) {
	failure := func(_ framework.Ceiling, err error) error { return err }
	for name, err := range map[string]error{
		"negative amount":     failure(maxsum.FromInts([]int64{-1}, 1)),
		"negative total":      failure(maxsum.FromInts([]int64{1}, -1)),
		"negative limit":      failure(atmost.New([]int{0}, []int{-1})),
		"class with no limit": failure(atmost.New([]int{1}, []int{1})),
		"pair of one":         failure(apart.New(2, [][2]int{{1, 1}})),
		"pair out of range":   failure(apart.New(2, [][2]int{{0, 2}})),
	} {
		if err == nil {
			t.Errorf("%s is accepted", name)
		}
	}
}
