package match

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mbgm/mbgm-matroid/internal/geometry"
)

// randomGraph has ties, a limit and forbidden edges, each in some of the seeds.
func randomGraph(r *rand.Rand, n int) Graph {
	dims, grid := 1+r.IntN(3), []float64{2, 5, 1 << 20}[r.IntN(3)]
	points := make([]float64, n*dims)
	for i := range points {
		points[i] = math.Floor(r.Float64()*grid) / grid
	}
	g := Graph{Limit: 1e300, Budget: math.MaxInt64 / 2}
	if norm := geometry.Norm(r.IntN(3)); r.IntN(4) > 0 {
		g.Index = geometry.FromPoints(points, dims, norm, 1)
	} else {
		distance := func(i, j int) float64 { return norm.Distance(points[i*dims:][:dims], points[j*dims:][:dims]) }
		g.Index = geometry.FromFunc(n, distance, r.IntN(2) == 0, 1)
	}
	if r.IntN(4) == 0 {
		g.Limit = r.Float64() / 2
	}
	if salt := r.Int32N(100); r.IntN(3) == 0 {
		g.Allowed = func(u, v int32) bool { return (u*v+7*(u+v)+salt)%5 < 3 }
	}
	return g
}

func (g Graph) joins(u, v int32) bool {
	return u != v && g.Distance(u, v) <= g.Limit && (g.Allowed == nil || g.Allowed(u, v))
}

// mostMatched is the most of the needy units in set that any matching covers.
func mostMatched(g Graph, needy []bool, set uint, known map[uint]int) int {
	if most, ok := known[set]; ok || set == 0 {
		return most
	}
	u := int32(bits.TrailingZeros(set))
	most := mostMatched(g, needy, set&^(1<<u), known)
	for v := u + 1; int(v) < g.Len(); v++ {
		if set&(1<<v) != 0 && g.joins(u, v) {
			most = max(most, count(needy[u])+count(needy[v])+mostMatched(g, needy, set&^(1<<u|1<<v), known))
		}
	}
	known[set] = most
	return most
}

func count(b bool) int {
	if b {
		return 1
	}
	return 0
}

// checkBarrier checks Tutte's argument by listing every edge.
func checkBarrier(t *testing.T, g Graph, needy []bool, proof Proof) {
	t.Helper()
	seen := make([]bool, g.Len())
	for _, u := range proof.Shared {
		seen[u] = true
	}
	for _, first := range proof.Units {
		if seen[first] {
			t.Fatalf("unit %d has no component of its own", first)
		}
		seen[first] = true
		component := []int32{first}
		for i := 0; i < len(component); i++ {
			for v := range int32(g.Len()) {
				if u := component[i]; !seen[v] && g.joins(u, v) && g.Distance(u, v) < proof.Bound {
					seen[v], component = true, append(component, v)
				}
			}
		}
		if len(component)%2 == 0 || slices.ContainsFunc(component, func(u int32) bool { return !needy[u] }) {
			t.Fatalf("component %v can do without the barrier", component)
		}
	}
	if proof.Bound > 0 && len(proof.Units) <= len(proof.Shared) {
		t.Fatalf("%d components and a barrier of %d", len(proof.Units), len(proof.Shared))
	}
}

func TestPairsAreMostAndProvenNarrowest(t *testing.T) {
	for seed := range uint64(3000) {
		r := rand.New(rand.NewPCG(seed, 1))
		n := 1 + r.IntN(12)
		if seed%10 == 0 {
			n = 2 * (10 + r.IntN(100))
		}
		g, needy, share := randomGraph(r, n), make([]bool, n), []float64{1, 0.9, 0.5}[r.IntN(3)]
		wanted, matched, cost := 0, 0, 0.0
		for u := range needy {
			needy[u] = r.Float64() < share
			wanted += count(needy[u])
		}
		mate, proof, err := Pairs(t.Context(), g, func(u int32) bool { return needy[u] })
		if err != nil {
			t.Fatal(err)
		}
		for u, v := range mate {
			if v == none {
				continue
			}
			if mate[v] != int32(u) || !g.joins(int32(u), v) {
				t.Fatalf("seed %d: %v is no matching", seed, mate)
			}
			matched, cost = matched+count(needy[u]), max(cost, g.Distance(int32(u), v))
		}
		if n <= 12 {
			if most := mostMatched(g, needy, 1<<n-1, map[uint]int{}); matched != most {
				t.Fatalf("seed %d: matched %d, but %d can be", seed, matched, most)
			}
		}
		if matched == wanted {
			if checkBarrier(t, g, needy, proof); cost != proof.Bound {
				t.Fatalf("seed %d: cost %v, bound %v", seed, cost, proof.Bound)
			}
		}
	}
}

// mostPartners is the size of a largest matching, by Kuhn's algorithm.
func mostPartners(g Graph, centres, others []int32, k int) (most int) {
	owner := map[int32]int32{}
	var serve func(u int32, seen map[int32]bool) bool
	serve = func(u int32, seen map[int32]bool) bool {
		for _, v := range others {
			if !seen[v] && g.joins(u, v) {
				seen[v] = true
				if old, taken := owner[v]; !taken || serve(old, seen) {
					owner[v] = u
					return true
				}
			}
		}
		return false
	}
	for _, u := range slices.Repeat(centres, k) {
		most += count(serve(u, map[int32]bool{}))
	}
	return most
}

func TestStarsAreMostAndProvenNarrowest(t *testing.T) {
	for seed := range uint64(1000) {
		r := rand.New(rand.NewPCG(seed, 2))
		n, k := 2+r.IntN([]int{12, 12, 300}[seed%3]), 1+r.IntN(3)
		g := randomGraph(r, n)
		if seed%7 == 0 {
			g.Budget = 1000
		}
		var centres, others []int32
		for u := range int32(n) { // centres crowd one side
			if r.Float64()*float64(k+1) < 1.8*float64(u)/float64(n) {
				centres = append(centres, u)
			} else {
				others = append(others, u)
			}
		}
		partners, proof, err := Stars(t.Context(), g, centres, others, k)
		if err != nil {
			t.Fatal(err)
		}
		taken, cost := map[int32]bool{}, 0.0
		for i, v := range partners {
			if v == none {
				continue
			}
			if taken[v] || !slices.Contains(others, v) || !g.joins(centres[i/k], v) {
				t.Fatalf("seed %d: %v is no matching", seed, partners)
			}
			taken[v], cost = true, max(cost, g.Distance(centres[i/k], v))
		}
		if most := mostPartners(g, centres, others, k); len(taken) != most {
			t.Fatalf("seed %d: found %d partners, but %d can be", seed, len(taken), most)
		}
		if len(taken) < len(partners) {
			continue
		}
		if cost < proof.Bound || cost > proof.Bound && seed%7 != 0 || cost > 0 && len(proof.Shared) >= k*len(proof.Units) {
			t.Fatalf("seed %d: cost %v, proof %v", seed, cost, proof)
		}
		for _, u := range proof.Units {
			for _, v := range others {
				if g.joins(u, v) && g.Distance(u, v) < proof.Bound && !slices.Contains(proof.Shared, v) {
					t.Fatalf("seed %d: the proof leaves out %d, a neighbour of %d", seed, v, u)
				}
			}
		}
	}
}

// study draws points in a square, and treats them more often in one corner or, if
// not skewed, every other one.
func study(n int, skewed bool) (g Graph, treated, controls []int32) {
	r := rand.New(rand.NewPCG(1, 3))
	points, marks := make([]float64, 0, 2*n), make([]bool, n)
	for i := range marks {
		x, y := 2*r.Float64(), 2*r.Float64()
		points, marks[i] = append(points, x, y), i%2 == 0
		if skewed {
			marks[i] = r.Float64() < 1/(1+math.Exp((5-x*x-y*y)/2))
		}
	}
	g = Graph{Index: geometry.FromPoints(points, 2, geometry.Euclidean, 1), Limit: 1e300, Budget: math.MaxInt64 / 2}
	for u, unit := range g.Order {
		if marks[unit] {
			treated = append(treated, int32(u))
		} else {
			controls = append(controls, int32(u))
		}
	}
	return g, treated, controls
}

func BenchmarkStarsSkewed(b *testing.B) { benchmarkStars(b, 1e6, true) }
func BenchmarkStarsEven(b *testing.B)   { benchmarkStars(b, 2e5, false) }

func benchmarkStars(b *testing.B, n int, skewed bool) {
	g, treated, controls := study(n, skewed)
	for b.Loop() {
		if _, _, err := Stars(b.Context(), g, treated, controls, 1); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkPairs(b *testing.B) {
	g, _, _ := study(1e6, false)
	for b.Loop() {
		if _, _, err := Pairs(b.Context(), g, func(int32) bool { return true }); err != nil {
			b.Fatal(err)
		}
	}
}

// So many centres are first solved on a sample.
func TestStarsOnACrowdedCorner(t *testing.T) {
	g, treated, controls := study(9000, true)
	partners, proof, err := Stars(t.Context(), g, treated, controls, 1)
	if err != nil {
		t.Fatal(err)
	}
	cost, shared := 0.0, make([]bool, g.Len())
	for i, v := range partners {
		cost = max(cost, g.Distance(treated[i], v))
	}
	distinct := len(slices.Compact(slices.Sorted(slices.Values(partners))))
	if cost != proof.Bound || len(proof.Shared) >= len(proof.Units) || distinct != len(treated) {
		t.Fatalf("%d partners at cost %v; bound %v by %d units and %d shared", distinct, cost, proof.Bound, len(proof.Units), len(proof.Shared))
	}
	for _, v := range proof.Shared {
		shared[v] = true
	}
	for _, v := range controls {
		if !shared[v] && slices.ContainsFunc(proof.Units, func(u int32) bool { return g.Distance(u, v) < cost }) {
			t.Fatalf("the proof leaves out %d", v)
		}
	}
}
