package stats_test

import (
	"math"
	"testing"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/stats"
)

// Users record a seed to show how they randomised, so these arms must never change.
func TestSeedsKeepTheirArms(t *testing.T) {
	block := []int{0, 1, 0, 2, -1, 1, 1, 2, 0, 2, 2, 0, 0, 2, 2, 2}
	agree(t, "two arms", []int{1, 0, 1, 0, -1, 1, 0, 1, 0, 1, 0, 0, 0, 0, 0, 1}, must(stats.Assign(block, []int{1, 1}, 1))(t))
	agree(t, "three arms", []int{0, 0, 2, 2, -1, 1, 2, 2, 0, 0, 1, 2, 1, 1, 0, 0},
		must(stats.Assign(block, []int{1, 1, 1}, 20240229))(t))
}

func TestAssignGivesEachArmItsShare(t *testing.T) {
	const runs = 4000
	for _, c := range []struct {
		shares      []int
		total, size int
	}{{[]int{1, 1}, 2, 2}, {[]int{1, 1}, 2, 5}, {[]int{1, 1, 1}, 3, 8}, {[]int{70, 30}, 100, 4}, {[]int{1, 2, 4}, 7, 9}} {
		times := make([][3]float64, c.size)
		for seed := range uint64(runs) {
			var counts [3]float64
			for i, arm := range must(stats.Assign(make([]int, c.size), c.shares, seed))(t) {
				counts[arm]++
				times[i][arm]++
			}
			for arm, share := range c.shares {
				if due := float64(c.size*share) / float64(c.total); math.Abs(counts[arm]-due) >= 1 {
					t.Fatalf("%+v: arm %d has %v units, but is due %v", c, arm, counts[arm], due)
				}
			}
		}
		for i := range times {
			for arm, share := range c.shares {
				p := float64(share) / float64(c.total)
				if math.Abs(times[i][arm]-runs*p) > 4*math.Sqrt(runs*p*(1-p)) {
					t.Errorf("%+v: unit %d got arm %d in %v of %d runs", c, i, arm, times[i][arm], runs)
				}
			}
		}
	}
}

func TestAssignRefusesSmallBlocks(t *testing.T) {
	_, err := stats.Assign([]int{0, 0, 0, 1, 1, 2}, []int{3, 2}, 1)
	agree(t, "error", &stats.SmallBlockError{Block: 1, Size: 2, Blocks: 2, Need: 3}, err)
}

func TestArmsComeInTheExpectedOrder(t *testing.T) {
	order := stats.ArmOrder([]string{"b", "10", "Placebo", "A", "2,5"})
	agree(t, "order", []int{2, 4, 1, 3, 0}, order)
	d := stats.Design{Arm: []int{0, 1, -1, 2}, Arms: 5, Target: []bool{false, true, false, false, false}}
	agree(t, "design", stats.Design{Arm: []int{4, 2, -1, 0}, Arms: 5, Target: []bool{false, false, true, false, false}}, d.Reordered(order))
}

func TestUsualNamesOfControlsComeFirst(t *testing.T) {
	for control, other := range map[string]string{
		"unexposed": "exposed", "Usual care": "CBT", "waitlist": "app", "Wait-list control": "app", "standard_of_care": "drug",
		"control group": "aspirin", "no treatment": "drug", "non-smoker": "daily", "uninsured": "insured", "sham": "active",
		"placebo": "no insulin", "0": "1", "a": "birth control",
	} {
		agree(t, control, []int{1, 0}, stats.ArmOrder([]string{other, control}))
	}
}
