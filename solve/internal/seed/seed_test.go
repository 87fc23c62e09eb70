package seed_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/internal/geometry"
	"github.com/mbgm/mbgm-matroid/oracles/graphic"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
	"github.com/mbgm/mbgm-matroid/solve/internal/core/coretest"
	"github.com/mbgm/mbgm-matroid/solve/internal/topology/space"
)

func build(t *testing.T, in *core.Instance) *core.Partition {
	t.Helper()
	part, err := in.Seed(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return part
}

func TestWithNoLimitsAllUnitsGetLegalBlocks(t *testing.T) {
	coretest.Each(t, 200, 400, func(s coretest.Sample) {
		part := build(t, s.Instance)
		s.Check(t, part)
		s.Threads, s.Askers = 1, 1
		if diff := cmp.Diff(part.Head, build(t, s.Instance).Head); diff != "" {
			t.Fatalf("one thread differs from two:\n%s", diff)
		}
	})
}

func TestBlocksKeepToTheLimits(t *testing.T) {
	blocks := 0
	coretest.Each(t, 200, 300, func(s coretest.Sample) {
		s.Cap(3 + s.Random.IntN(6))
		s.Limit = s.Width(s.Shuffled()[:2])
		part := build(t, s.Instance)
		s.Required = make([]bool, s.Len()) // units may be left out
		if s.Check(t, part); part.Cost() > s.Limit {
			t.Fatalf("cost %v under a limit of %v", part.Cost(), s.Limit)
		}
		blocks += len(part.Heads(nil))
	})
	if blocks < 2000 {
		t.Errorf("only %d blocks in all", blocks)
	}
}

// The spanning trees of a sparse graph are seeded as discs, which serve outliers first.
func TestLargeScatteredBasesGetBlocksNearTheBound(t *testing.T) {
	const n, vertices = 12_000, 150
	random := rand.New(rand.NewPCG(1, 2))
	points, edges := make([]float64, 2*n), make([][2]int, n)
	for u := range edges {
		points[2*u], points[2*u+1] = random.NormFloat64(), random.NormFloat64()
		edges[u] = [2]int{random.IntN(vertices), random.IntN(vertices)}
	}
	oracle, _ := graphic.New(edges)
	in := core.NewInstance(geometry.FromPoints(points, 2, geometry.Euclidean, 1), 1)
	in.Topology = space.New(in, nil)
	if err := in.SetFloor([]framework.Rule{framework.Spanning(oracle)}, 0); err != nil {
		t.Fatal(err)
	}
	part, w := build(t, in), in.NewWorker()
	for _, head := range part.Heads(nil) {
		if !framework.Spans(oracle, in.Elements(nil, part.Members(nil, head))) {
			t.Fatalf("block %d does not span", head)
		}
	}
	widest, cost := part.Widest()
	ends := in.Diameter(part.Members(nil, widest))
	a, _ := w.Radius(ends.A)
	b, _ := w.Radius(ends.B)
	if slices.Contains(part.Head, core.None) || cost > 1.3*max(a.Value, b.Value) {
		t.Errorf("a unit is left out, or the cost is %v over a bound of %v", cost, max(a.Value, b.Value))
	}
}
