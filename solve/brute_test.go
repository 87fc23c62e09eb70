package solve

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/metric"
	"github.com/mbgm/mbgm-matroid/oracles/graphic"
	"github.com/mbgm/mbgm-matroid/oracles/partition"
	"github.com/mbgm/mbgm-matroid/oracles/treatment"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// A sample is a random problem, with its rule stated apart from any oracle.
type sample struct {
	Problem
	spans func(units []int) bool
}

func draws(random *rand.Rand, n, below int) []int {
	values := make([]int, n)
	for i := range values {
		values[i] = random.IntN(below)
	}
	return values
}

func count(class, units []int, classes int) []int {
	counts := make([]int, classes)
	for _, u := range units {
		counts[class[u]]++
	}
	return counts
}

func upTo(n int) []int {
	units := make([]int, n)
	for u := range units {
		units[u] = u
	}
	return units
}

// randomSpace draws points, often with ties and duplicates, in any kind of space.
func randomSpace(random *rand.Rand, n int) metric.Space {
	dims, grid := 1+random.IntN(3), []int{2, 4, 1000}[random.IntN(3)]
	rows := make([][]float64, n)
	for i := range rows {
		for _, c := range draws(random, dims, grid) {
			rows[i] = append(rows[i], float64(c))
		}
	}
	points := must(metric.FromRows(rows, metric.Options{Scale: metric.Scale(random.IntN(3)), Metric: metric.Metric(random.IntN(3))}))
	switch random.IntN(6) {
	case 0:
		return metric.FromFunc(n, points.Distance)
	case 1:
		return matrixOf(n, points.Distance)
	}
	return points
}

func matrixOf(n int, distance func(i, j int) float64) *metric.Matrix {
	rows := make([][]float64, n)
	for i := range rows {
		rows[i] = make([]float64, n)
		for j := range i {
			rows[i][j] = distance(i, j)
			rows[j][i] = rows[i][j]
		}
	}
	return must(metric.FromMatrix(rows))
}

// randomSample draws a feasible problem of n units in one of the families.
func randomSample(random *rand.Rand, n int) sample {
	s := sample{Problem{Space: randomSpace(random, n), MinSize: random.IntN(min(n, 4) + 1)}, func([]int) bool { return true }}
	classes := 1 + random.IntN(3)
	class, asked := draws(random, n, classes), draws(random, classes, 3)
	need := count(class, upTo(n), classes)
	for c := range need {
		need[c] = min(need[c], asked[c])
	}
	meetsNeeds := func(units []int) bool {
		for c, have := range count(class, units, classes) {
			if have < need[c] {
				return false
			}
		}
		return true
	}
	switch random.IntN(4) {
	case 0:
		s.Oracle, s.spans = must(treatment.New(class, need, 0)), meetsNeeds
	case 1:
		s.Oracle, s.spans = must(partition.New(class, asked)), meetsNeeds
	case 2:
		const vertices = 4
		edges := make([][2]int, n)
		for i := range edges {
			edges[i] = [2]int(draws(random, 2, vertices))
		}
		components := func(units []int) []int {
			least := upTo(vertices)
			for range vertices {
				for _, u := range units {
					a, b := edges[u][0], edges[u][1]
					least[a], least[b] = min(least[a], least[b]), min(least[a], least[b])
				}
			}
			return least
		}
		whole := components(upTo(n))
		s.Oracle, s.spans = must(graphic.New(edges)), func(units []int) bool { return slices.Equal(components(units), whole) }
	}
	return s
}

// plain hides an oracle's capabilities.
func plain(o framework.Oracle) framework.Oracle {
	if o == nil {
		return nil
	}
	return framework.Func(o.Len(), o.Independent)
}

func (s sample) diameter(units []int) float64 {
	widest := 0.0
	for i, u := range units {
		for _, v := range units[:i] {
			widest = max(widest, s.Space.Distance(u, v))
		}
	}
	return widest
}

func (s sample) allows(units []int) bool {
	crosses := s.Strata != nil && slices.ContainsFunc(units, func(u int) bool { return s.Strata[u] != s.Strata[units[0]] })
	return len(units) >= s.MinSize && (s.MaxSize == 0 || len(units) <= s.MaxSize) && !crosses && s.spans(units) && s.connected(units) &&
		(s.Ceiling == nil || s.Ceiling.Fits(units)) && !math.IsInf(s.diameter(units), 1)
}

// limited reports whether a set can be too large for a block.
func (s sample) limited() bool { return s.MaxSize > 0 || s.Ceiling != nil || s.forbids() }

// optimum tries every way to place the required units, by dynamic programming
// over subsets. It is infinite if there is none.
func (s sample) optimum(required []bool) float64 {
	n := s.Space.Len()
	width, best := make([]float64, 1<<n), make([]float64, 1<<n)
	for set := 1; set < 1<<n; set++ {
		var units []int
		for rest := set; rest > 0; rest &= rest - 1 {
			units = append(units, bits.TrailingZeros(uint(rest)))
		}
		if width[set], best[set] = math.Inf(1), math.Inf(1); s.allows(units) {
			width[set] = s.diameter(units)
		}
		first := set & -set
		if required != nil && !required[units[0]] {
			best[set] = best[set^first]
		}
		for block := set; block > 0; block = (block - 1) & set {
			if block&first != 0 {
				best[set] = min(best[set], max(width[block], best[set^block]))
			}
		}
	}
	return best[1<<n-1]
}

// check tests all that a result says of its blocks, and has its bound verified.
func (s sample) check(t *testing.T, result *Result) {
	t.Helper()
	var blocks [][]int
	for u, block := range result.Block {
		switch {
		case block == Unassigned:
			if s.Caliper == 0 && s.CovariateCalipers == nil && (s.Required == nil || s.Required[u]) {
				t.Fatalf("unit %d is not placed", u)
			}
		case block == len(blocks):
			blocks = append(blocks, []int{u})
		default:
			blocks[block] = append(blocks[block], u) // out of range unless numbered in order
		}
	}
	cost, total, placed := 0.0, 0.0, 0
	for i, units := range blocks {
		width := s.diameter(units)
		if !s.allows(units) || width != result.Diameters[i] || s.Caliper > 0 && width > s.Caliper*(1+1e-9) {
			t.Fatalf("block %v of width %v breaks a rule, or is not %v wide", units, width, result.Diameters[i])
		}
		cost, total, placed = max(cost, width), total+width*float64(len(units)), placed+len(units)
	}
	if mean := total / float64(max(1, placed)); cost != result.Cost || math.Abs(mean-result.MeanDiameter) > 1e-9*mean ||
		s.diameter(result.Widest[:]) != cost || len(blocks) != len(result.Diameters) {
		t.Fatalf("cost %v and mean %v, but the result is %+v", cost, mean, result)
	}
	if result.Optimal != (result.LowerBound == cost && placed > 0) || result.Guaranteed != (result.Guarantee == 2) ||
		result.Guarantee > 0 && cost > float64(result.Guarantee)*result.LowerBound*(1+1e-9) ||
		s.Rule == nil && s.Blocks == 0 && !s.MostBlocks && !s.limited() && s.Adjacency == nil && s.CovariateCalipers == nil && !result.Guaranteed && cost <= 2*result.LowerBound {
		t.Fatalf("wrong claims in %+v", result)
	}
	if err := VerifyBound(t.Context(), s.Problem, result.Block, result.LowerBound, result.Certificate); err != nil {
		t.Fatalf("%v in %+v", err, result)
	}
}

func (s sample) solve(t *testing.T, method Method) *Result {
	t.Helper()
	result, err := Solve(t.Context(), s.Problem, Options{Method: method})
	if err != nil {
		t.Fatal(err)
	}
	s.check(t, result)
	return result
}

// eachSample runs test on seeded samples of up to most units, and names the seed
// that fails.
func eachSample(t *testing.T, samples, most int, test func(s sample, random *rand.Rand)) {
	t.Helper()
	var seed int
	defer func() {
		if t.Failed() {
			t.Log("at seed", seed)
		}
	}()
	for seed = range samples {
		random := rand.New(rand.NewPCG(uint64(seed), uint64(most)))
		test(randomSample(random, 1+max(random.IntN(most), random.IntN(most))), random)
	}
}
