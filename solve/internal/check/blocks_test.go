package check

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mbgm/mbgm-matroid/metric"
)

func TestBlocksAgreeWithBruteForce(t *testing.T) {
	t.Parallel()
	seen := map[FaultKind]bool{}
	eachSeed(t, 5000, func(random *rand.Rand) {
		n := 2 + random.IntN(7)
		p, labels := randomProblem(random, n), draws(random, n, 1+random.IntN(3))
		p.Caliper = []float64{0, 0, 2}[random.IntN(3)]
		if random.IntN(4) == 0 {
			labels[random.IntN(n)] = Unassigned
		}
		sets, legal := map[int]int{}, true
		for u, label := range labels {
			sets[label] |= 1 << u
		}
		for label, set := range sets {
			if label == Unassigned {
				legal = legal && (set&p.requiredSet() == 0 || p.Caliper > 0 || p.Covariates != nil)
			} else if width := p.width(unitsOf(set)); width > beyond || p.Caliper > 0 && width > p.Caliper {
				legal = false
			}
		}
		c, part := New(p, 2, false), must(NewPartition(labels))
		fault := c.Blocks(part, must(c.Diameters(part)))
		if legal != (fault == nil) {
			t.Fatalf("blocks %v: legal is %v, but the fault is %+v", labels, legal, fault)
		}
		if fault != nil {
			seen[fault.Kind] = true
		}
	})
	if len(seen) != int(NotConnected)+1 {
		t.Errorf("only the faults %v occurred", seen)
	}
}

func TestCalipersForgiveRounding(t *testing.T) {
	values := []float64{30.2, 32.2}
	for width, passes := range map[float64]bool{2: true, 1.999999: false} {
		for _, p := range []Problem{{Caliper: width}, {Covariates: []Covariate{{values, width}}}} {
			p.Space = unscaled(values)
			c, part := New(p, 1, false), must(NewPartition([]int{0, 0}))
			if fault := c.Blocks(part, must(c.Diameters(part))); (fault == nil) != passes {
				t.Errorf("caliper %v: fault = %+v", width, fault)
			}
		}
	}
}

// cloud draws a grid with ties, a bell or a sphere.
func cloud(random *rand.Rand, n int) metric.Space {
	shape, dims, rows := random.IntN(3), 1+random.IntN(5), make([][]float64, n)
	for i := range rows {
		length := 0.0
		for range dims {
			x := random.NormFloat64()
			rows[i], length = append(rows[i], x), math.Hypot(length, x)
		}
		for d, x := range rows[i] {
			rows[i][d] = []float64{math.Round(x) / 10, x, x / length}[shape]
		}
	}
	return must(metric.FromRows(rows, metric.Options{Scale: metric.Unscaled, Metric: metric.Metric(random.IntN(3))}))
}

func upTo(n int) []int {
	units := make([]int, n)
	for u := range units {
		units[u] = u
	}
	return units
}

func TestTreeMissesNoPair(t *testing.T) {
	t.Parallel()
	eachSeed(t, 150, func(random *rand.Rand) {
		units := upTo(1 + random.IntN(500))
		space, widest := cloud(random, len(units)), 0.0
		for _, u := range units {
			widest = max(widest, farthest(space, u, units).Distance)
		}
		for _, s := range []metric.Space{space, metric.FromFunc(len(units), space.Distance)} {
			if got := diameter(s, units); got.Distance != widest || space.Distance(got.A, got.B) != widest {
				t.Fatalf("diameter in a %T = %v, want %v", s, got, widest)
			}
		}
		left, tree := slices.Clone(units), newTree(space, slices.Clone(units))
		for _, u := range draws(random, 10, len(units)) {
			radius, before, found := space.Distance(u, random.IntN(len(units)))/2, len(left), 0
			left = slices.DeleteFunc(left, func(v int) bool { return space.Distance(u, v) <= radius })
			tree.around(space, u, radius, func(v int) bool {
				if space.Distance(u, v) > radius {
					return false
				}
				found++
				return true
			})
			if found != before-len(left) {
				t.Fatalf("took %d units from the ball, want %d", found, before-len(left))
			}
		}
	})
}

func TestBrokenDistanceIsAnError(t *testing.T) {
	c := New(Problem{Space: metric.FromFunc(2, func(int, int) float64 { return math.NaN() })}, 1, false)
	if _, err := c.Diameters(must(NewPartition([]int{0, 0}))); err == nil {
		t.Error("NaN passed for a distance")
	}
}

func BenchmarkDiameter(b *testing.B) {
	for seed := range uint64(8) {
		const n = 20_000
		space, units := cloud(rand.New(rand.NewPCG(seed, 1)), n), upTo(n)
		b.Run("", func(b *testing.B) {
			for b.Loop() {
				diameter(space, units)
			}
		})
	}
}
