package check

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
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func draws(random *rand.Rand, n, below int) []int {
	values := make([]int, n)
	for i := range values {
		values[i] = random.IntN(below)
	}
	return values
}

func floats(values []int) (converted []float64) {
	for _, v := range values {
		converted = append(converted, float64(v))
	}
	return converted
}

func unscaled(columns ...[]float64) *metric.Points {
	return must(metric.FromColumns(columns, metric.Options{Scale: metric.Unscaled}))
}

func unitsOf(set int) (units []int) {
	for ; set > 0; set &= set - 1 {
		units = append(units, bits.TrailingZeros(uint(set)))
	}
	return units
}

// randomSpace draws points, often tied, or a matrix with no triangle inequality.
func randomSpace(random *rand.Rand, n int) metric.Space {
	grid := []int{2, 4, 100}[random.IntN(3)]
	if random.IntN(5) > 0 {
		return unscaled(floats(draws(random, n, grid)), floats(draws(random, n, grid)))
	}
	rows := make([][]float64, n)
	for i := range rows {
		rows[i] = make([]float64, n)
		for j := range i {
			rows[i][j] = float64(random.IntN(grid))
			rows[j][i] = rows[i][j]
		}
	}
	return must(metric.FromMatrix(rows))
}

func randomEdges(random *rand.Rand, edges, vertices int) [][2]int {
	list := make([][2]int, edges)
	for i := range list {
		list[i] = [2]int(draws(random, 2, vertices))
	}
	return list
}

func randomMatroid(random *rand.Rand, n int) framework.Oracle {
	if random.IntN(2) == 0 {
		return must(graphic.New(randomEdges(random, n, 3+random.IntN(2))))
	}
	return must(partition.New(draws(random, n, 2), []int{1, random.IntN(3)}))
}

// randomProblem draws any mix of the fields. It may have no partition.
func randomProblem(random *rand.Rand, n int) Problem {
	sometimes := func(odds int) bool { return random.IntN(odds) == 0 }
	p := Problem{Space: randomSpace(random, n), MinSize: random.IntN(4)}
	if !sometimes(3) {
		p.Oracle = randomMatroid(random, n)
	}
	if sometimes(3) {
		amounts := draws(random, n, 5)
		p.Rule = framework.RuleFunc(n, func(set []int) bool {
			sum := 0
			for _, u := range set {
				sum += amounts[u]
			}
			return sum >= 4
		})
		if second := framework.Spanning(randomMatroid(random, n)); sometimes(2) {
			p.Rule = []framework.Rule{second, framework.All(p.Rule, second), framework.Any(p.Rule, second)}[random.IntN(3)]
		}
	}
	if sometimes(3) {
		p.MaxSize = max(2, p.MinSize) + random.IntN(2)
	}
	if sometimes(3) {
		p.Adjacency = randomEdges(random, 3*n, n)
	}
	if sometimes(8) {
		p.Strata = draws(random, n, 2)
	}
	if sometimes(8) {
		p.Covariates = []Covariate{{floats(draws(random, n, 3)), 1}}
	}
	if sometimes(3) {
		for _, mark := range draws(random, n, 2) {
			p.Required = append(p.Required, mark == 0)
		}
	}
	return p
}

// width returns the diameter of a legal block, and else infinity.
func (p Problem) width(units []int) float64 {
	reached := units[:1:1]
	for range units {
		for _, e := range p.Adjacency {
			for end := range e {
				if slices.Contains(reached, e[end]) && slices.Contains(units, e[1-end]) && !slices.Contains(reached, e[1-end]) {
					reached = append(reached, e[1-end])
				}
			}
		}
	}
	if len(units) < p.MinSize || p.MaxSize > 0 && len(units) > p.MaxSize || p.Adjacency != nil && len(reached) < len(units) ||
		p.Oracle != nil && !framework.Spans(p.Oracle, units) || p.Rule != nil && !p.Rule.Enough(units) {
		return math.Inf(1)
	}
	width := 0.0
	for _, u := range units {
		for _, v := range units {
			if p.Strata != nil && p.Strata[u] != p.Strata[v] ||
				slices.ContainsFunc(p.Covariates, func(c Covariate) bool { return c.Values[u]-c.Values[v] > c.Width }) {
				return math.Inf(1)
			}
			width = max(width, p.Space.Distance(u, v))
		}
	}
	return width
}

// optima returns, for each set of units, the least cost of disjoint legal blocks
// that hold it.
func (p Problem) optima() []float64 {
	n := p.Space.Len()
	width, best := make([]float64, 1<<n), make([]float64, 1<<n)
	for set := 1; set < 1<<n; set++ {
		width[set], best[set] = p.width(unitsOf(set)), math.Inf(1)
		for block := set; block > 0; block = (block - 1) & set {
			if block&set&-set != 0 {
				best[set] = min(best[set], max(width[block], best[set^block]))
			}
		}
	}
	for set := len(best) - 1; set >= 0; set-- {
		for u := range n {
			best[set] = min(best[set], best[set|1<<u])
		}
	}
	return best
}

func (p Problem) requiredSet() (set int) {
	for u := range p.Space.Len() {
		if p.Required == nil || p.Required[u] {
			set |= 1 << u
		}
	}
	return set
}

func eachSeed(t *testing.T, seeds int, test func(random *rand.Rand)) {
	t.Helper()
	var seed int
	defer func() {
		if t.Failed() {
			t.Log("at seed", seed)
		}
	}()
	for seed = range seeds {
		test(rand.New(rand.NewPCG(uint64(seed), 11)))
	}
}
