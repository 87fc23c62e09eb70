// Package coretest draws random instances for the tests of the solver's stages, and
// judges blocks by their definition.
package coretest

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/internal/geometry"
	"github.com/mbgm/mbgm-matroid/oracles/graphic"
	"github.com/mbgm/mbgm-matroid/oracles/partition"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
	"github.com/mbgm/mbgm-matroid/solve/internal/size"
	"github.com/mbgm/mbgm-matroid/solve/internal/topology/graph"
	"github.com/mbgm/mbgm-matroid/solve/internal/topology/space"
)

// A Sample is an instance whose units are together enough, and connected.
type Sample struct {
	*core.Instance
	Random           *rand.Rand
	rule             framework.Rule
	minSize, maxSize int
}

// Each runs test on seeded samples of 4 to most units, and names the seed that fails.
func Each(t *testing.T, samples, most int, test func(s Sample)) {
	t.Helper()
	var seed int
	defer func() {
		if t.Failed() {
			t.Log("at seed", seed)
		}
	}()
	for seed = range samples {
		random := rand.New(rand.NewPCG(uint64(seed), uint64(most)))
		test(draw(t, random, 4+random.IntN(most-3)))
	}
}

// draw joins some of a quota, a graphic matroid, a sum, a least size and a graph, on
// points that often tie.
func draw(t *testing.T, random *rand.Rand, n int) Sample {
	points, grid := make([]float64, 2*n), []int{4, 1000}[random.IntN(2)]
	for i := range points {
		points[i] = float64(random.IntN(grid))
	}
	classes, ends, amounts, edges := make([]int, n), make([][2]int, n), make([]int, n), [][2]int{}
	for u := range n {
		classes[u], ends[u], amounts[u] = random.IntN(3)/2, [2]int{random.IntN(3), random.IntN(3)}, 1+random.IntN(4)
		edges = append(edges, [2]int{u, max(0, u-1-random.IntN(6))}, [2]int{u, max(0, u-random.IntN(9))})
	}
	quota, _ := partition.FromLabels(classes, 1)
	forests, _ := graphic.New(ends)
	sum := framework.RuleFunc(n, func(set []int) bool {
		total := 0
		for _, e := range set {
			total += amounts[e]
		}
		return total >= 4
	})
	parts := []framework.Rule{framework.Spanning(quota), framework.Spanning(forests), sum}
	random.Shuffle(len(parts), func(i, j int) { parts[i], parts[j] = parts[j], parts[i] })
	parts = parts[:[]int{1, 1, 2, 3}[random.IntN(4)]]
	s := Sample{
		Instance: core.NewInstance(geometry.FromPoints(points, 2, geometry.Euclidean, 1), 2),
		Random:   random, rule: framework.All(parts[0], parts[1:]...), minSize: 1 + random.IntN(3), maxSize: n,
	}
	s.Topology = space.New(s.Instance, nil)
	if random.IntN(3) == 0 {
		s.Topology = graph.New(s.Instance, edges, nil)
	}
	if err := s.SetFloor(parts, s.minSize); err != nil {
		t.Fatal(err)
	}
	return s
}

// Cap gives the sample a largest size.
func (s *Sample) Cap(most int) {
	s.maxSize = most
	s.AddCeiling(size.Ceiling{N: s.Len(), Most: most})
}

// Solution returns part with a bound of zero.
func (s Sample) Solution(part *core.Partition) *core.Solution {
	return &core.Solution{Instance: s.Instance, Part: part}
}

// Seeded returns seeded blocks, sometimes under a cap or with a target.
func (s *Sample) Seeded(t *testing.T) *core.Partition {
	t.Helper()
	if s.Random.IntN(3) == 0 {
		s.Cap(4 + s.Random.IntN(4))
	}
	part, err := s.Seed(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	if optional := s.Random.IntN(2) == 0; optional || slices.Contains(part.Head, core.None) {
		s.Required = make([]bool, s.Len())
		for u, head := range part.Head {
			s.Required[u] = head != core.None && (!optional || s.Random.IntN(3) == 0)
		}
	}
	return part
}

// Shuffled returns all units in random order.
func (s Sample) Shuffled() []int32 { return core.Renumber(s.Random.Perm(s.Len()), s.UnitOf()) }

// Enough asks the rule itself.
func (s Sample) Enough(units []int32) bool {
	return len(units) >= s.minSize && s.rule.Enough(s.Elements(nil, units))
}

// Reached returns those of units that the first reaches without leaving them.
func (s Sample) Reached(units []int32) []int32 {
	if s.AlwaysConnected() {
		return units
	}
	reached := units[:1:1]
	for i := 0; i < len(reached); i++ {
		for _, v := range s.Neighbours(reached[i]) {
			if slices.Contains(units, v) && !slices.Contains(reached, v) {
				reached = append(reached, v)
			}
		}
	}
	return reached
}

// Legal reports whether units make a block.
func (s Sample) Legal(units []int32) bool {
	return len(units) <= s.maxSize && s.Enough(units) && len(s.Reached(units)) == len(units)
}

// Width tries all pairs.
func (s Sample) Width(units []int32) (width float64) {
	for i, u := range units {
		for _, v := range units[:i] {
			width = max(width, s.Distance(u, v))
		}
	}
	return width
}

// Check fails unless every block is legal and has its width, and every required unit
// is in just one.
func (s Sample) Check(t *testing.T, part *core.Partition) {
	t.Helper()
	listed := slices.Repeat([]int32{core.None}, s.Len())
	for _, head := range part.Heads(nil) {
		units := part.Members(nil, head)
		if !s.Legal(units) || s.Width(units) != part.Width[head] {
			t.Fatalf("block %v is not legal, or is %v and not %v wide", units, s.Width(units), part.Width[head])
		}
		for _, u := range units {
			listed[u] = head
		}
	}
	for u, head := range part.Head {
		if head != listed[u] || head == core.None && s.Needs(int32(u)) {
			t.Fatalf("unit %d has block %d, and is listed in %d", u, head, listed[u])
		}
	}
}

// Optimum returns the least cost at which disjoint blocks hold the given units, by
// dynamic programming over all subsets. It is infinite if none do.
func (s Sample) Optimum(held []int32) float64 {
	width, best := make([]float64, 1<<s.Len()), make([]float64, 1<<s.Len())
	for set := 1; set < len(best); set++ {
		var units []int32
		for rest := set; rest > 0; rest &= rest - 1 {
			units = append(units, int32(bits.TrailingZeros(uint(rest))))
		}
		width[set], best[set] = math.Inf(1), math.Inf(1)
		if s.Legal(units) {
			width[set] = s.Width(units)
		}
		first := set & -set
		if !slices.Contains(held, units[0]) {
			best[set] = best[set^first]
		}
		for block := set; block > 0; block = (block - 1) & set {
			if block&first != 0 {
				best[set] = min(best[set], max(width[block], best[set^block]))
			}
		}
	}
	return best[len(best)-1]
}

// Whole returns the partition with one block.
func (s Sample) Whole() *core.Partition {
	part, units := core.NewPartition(s.Len()), s.Shuffled()
	part.Store(units, s.Width(units))
	return part
}
