package solve

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/metric"
	"github.com/mbgm/mbgm-matroid/oracles/treatment"
)

var methods = []Method{Best, Fast, Paper}

// against solves by each method and compares with the optimum.
func (s sample) against(t *testing.T, optimum float64) {
	t.Helper()
	for _, method := range methods {
		result := s.solve(t, method)
		if result.LowerBound > optimum || result.Cost < optimum || !result.Guaranteed || method == Best && !result.Optimal {
			t.Fatalf("method %d gave %+v, but the optimum is %v", method, result, optimum)
		}
	}
}

func TestAgainstBruteForce(t *testing.T) {
	t.Parallel()
	eachSample(t, 4000, 10, func(s sample, _ *rand.Rand) { s.against(t, s.optimum(nil)) })
}

func randomMarks(random *rand.Rand, n int) []bool {
	marks := make([]bool, n)
	for range 1 + n/2 {
		marks[random.IntN(n)] = true
	}
	return marks
}

func TestStrataAndRequiredAgainstBruteForce(t *testing.T) {
	t.Parallel()
	eachSample(t, 2000, 10, func(s sample, random *rand.Rand) {
		kind := random.IntN(3)
		if kind != 0 {
			s.Strata = draws(random, s.Space.Len(), 2)
		}
		if kind != 1 {
			s.Required = randomMarks(random, s.Space.Len())
		}
		optimum := s.optimum(s.Required)
		if !math.IsInf(optimum, 1) {
			s.against(t, optimum)
			return
		}
		_, err := Solve(t.Context(), s.Problem, Options{})
		if _, ok := errors.AsType[*StrataError](err); !ok || !errors.Is(err, framework.ErrInfeasible) {
			t.Fatalf("error = %v, want infeasible strata", err)
		}
	})
}

func TestCaliperAgainstBruteForce(t *testing.T) {
	t.Parallel()
	eachSample(t, 2000, 10, func(s sample, random *rand.Rand) {
		n := s.Space.Len()
		s.Caliper = s.Space.Distance(random.IntN(n), random.IntN(n)) + 1e-6
		if random.IntN(3) == 0 {
			s.Required = randomMarks(random, n)
		}
		result := s.solve(t, Best)
		placed, all := make([]bool, n), true
		for u, block := range result.Block {
			required := s.Required == nil || s.Required[u]
			placed[u] = required && block != Unassigned
			all = all && placed[u] == required
		}
		if all != (s.optimum(s.Required) <= s.Caliper) {
			t.Fatalf("placed %v under caliper %v, but the optimum is %v", placed, s.Caliper, s.optimum(s.Required))
		}
		if optimum := s.optimum(placed); result.LowerBound > optimum || !result.Guaranteed {
			t.Fatalf("%+v, but the optimum for those units is %v", result, optimum)
		}
	})
}

func TestBoundsHoldWithoutTheTriangleInequality(t *testing.T) {
	t.Parallel()
	broken := 0
	eachSample(t, 1000, 9, func(s sample, random *rand.Rand) {
		s.Space = matrixOf(s.Space.Len(), func(int, int) float64 { return math.Pow(float64(random.IntN(6)), 3) })
		optimum := s.optimum(nil)
		for _, method := range methods {
			result := s.solve(t, method)
			if result.LowerBound > optimum || method == Best && result.Cost != optimum {
				t.Fatalf("method %d gave %+v, but the optimum is %v", method, result, optimum)
			}
			if !result.Guaranteed {
				broken++
			}
		}
	})
	if broken == 0 {
		t.Error("no matrix broke the guarantee, so its withdrawal is not tested")
	}
}

func TestLargerProblemsAreSound(t *testing.T) {
	t.Parallel()
	eachSample(t, 60, 1500, func(s sample, random *rand.Rand) {
		n := s.Space.Len()
		s.MinSize = min(n, s.MinSize*random.IntN(8))
		if random.IntN(4) == 0 {
			s.Required = randomMarks(random, n)
		}
		paper, fast := s.solve(t, Paper), s.solve(t, Fast)
		if !paper.Guaranteed || !fast.Guaranteed || max(paper.LowerBound, fast.LowerBound) > min(paper.Cost, fast.Cost) {
			t.Fatalf("paper costs %v over %v, fast %v over %v", paper.Cost, paper.LowerBound, fast.Cost, fast.LowerBound)
		}
		if s.Caliper = fast.Cost / 2; s.Caliper > 0 && !s.solve(t, Fast).Guaranteed {
			t.Fatal("no guarantee under a caliper")
		}
	})
}

// With distances of 1 along a graph's edges and 2 otherwise, blocks of three at
// cost 1 are a partition into cliques, which is NP-hard to find. Each graph here
// has one planted, so the optimum is 1 and any higher bound is wrong.
func TestHardInstancesEndAndStayHonest(t *testing.T) {
	t.Parallel()
	for _, n := range []int{12, 30, 90, 240} {
		random := rand.New(rand.NewPCG(uint64(n), 7))
		triple := random.Perm(n)
		s := sample{Problem{MinSize: 3}, func([]int) bool { return true }}
		s.Space = matrixOf(n, func(i, j int) float64 {
			if triple[i]/3 == triple[j]/3 || random.Float64() < 1.3/math.Sqrt(float64(n)) {
				return 1
			}
			return 2
		})
		if result := s.solve(t, Best); result.LowerBound != 1 || n <= 30 && !result.Optimal {
			t.Errorf("%d units: cost %v, bound %v", n, result.Cost, result.LowerBound)
		}
	}
}

// study returns a two-arm problem on n points of the unit square.
func study(n int, treatedShare float64) sample {
	random := rand.New(rand.NewPCG(uint64(n), 3))
	rows, treated := make([][]float64, n), make([]int, n)
	for i := range rows {
		if rows[i] = []float64{random.Float64(), random.Float64()}; random.Float64() < treatedShare {
			treated[i] = 1
		}
	}
	problem := Problem{Space: must(metric.FromRows(rows, metric.Options{})), Oracle: must(treatment.New(treated, []int{1, 1}, 0))}
	return sample{problem, func(units []int) bool { return !slices.Contains(count(treated, units, 2), 0) }}
}

// crowd is an oracle that asks to be questioned by many goroutines at once.
type crowd struct{ framework.Oracle }

func (crowd) Err() error    { return nil }
func (crowd) InFlight() int { return 50 }

// A learnt oracle is a remote one that the solver need not spare.
type learnt struct{ crowd }

func (learnt) Learns() bool { return true }

func TestResultDependsOnTheProblemAlone(t *testing.T) {
	t.Parallel()
	for method, s := range map[Method]sample{Fast: study(30_000, 0.1), Best: study(150, 0.3)} {
		s.MinSize = 3
		want := s.solve(t, method)
		for name, oracle := range map[string]framework.Oracle{"quotas": s.Oracle, "plain": plain(s.Oracle), "learnt": learnt{crowd{s.Oracle}}} {
			problem := s.Problem
			problem.Oracle = oracle
			for _, threads := range []int{1, 5} {
				if got := must(Solve(t.Context(), problem, Options{Method: method, Threads: threads})); !slices.Equal(want.Block, got.Block) {
					t.Fatalf("method %d, %s oracle, %d threads (-want +got):\n%s", method, name, threads, cmp.Diff(want.Diameters, got.Diameters))
				}
			}
		}
	}
}

// A slow oracle is asked less, so its blocks are its own, but as good.
func TestSlowOracleGetsOneResultOnAnyThreads(t *testing.T) {
	t.Parallel()
	s := study(600, 0.3)
	s.MinSize = 3
	quick := s.solve(t, Best)
	s.Oracle = crowd{s.Oracle}
	one, five := must(Solve(t.Context(), s.Problem, Options{Threads: 1})), must(Solve(t.Context(), s.Problem, Options{Threads: 5}))
	if diff := cmp.Diff(one.Block, five.Block); diff != "" {
		t.Errorf("(-1 thread +5 threads):\n%s", diff)
	}
	if one.Cost != quick.Cost || one.MeanDiameter > 1.05*quick.MeanDiameter {
		t.Errorf("cost %v and mean %v, against %v and %v", one.Cost, one.MeanDiameter, quick.Cost, quick.MeanDiameter)
	}
}

// No block can form without one of the rare class, and hexagons are about the
// tightest cells that so many blocks can have.
func TestRareClassGetsBlocksAlmostAsTightAsHexagons(t *testing.T) {
	t.Parallel()
	s := study(6000, 0.005)
	quotas, _ := framework.QuotasOf(s.Oracle)
	const area = 12 // of the unit square, studentized
	rare := count(quotas.Class, upTo(6000), 2)[1]
	hexagon := math.Sqrt(area / float64(rare) * 8 / (3 * math.Sqrt(3)))
	if mean := s.solve(t, Fast).MeanDiameter; mean > 1.15*hexagon {
		t.Errorf("mean diameter %v, but %d hexagons would be %v wide", mean, rare, hexagon)
	}
}

// A block that reaches both far sides is twice the bound wide, and the paper's
// few huge blocks would have to be taken.
func TestClassesThatLieApartGetOneSidedBlocks(t *testing.T) {
	t.Parallel()
	const n = 30_000
	space, side := study(n, 0.5).Space.(*metric.Points), make([]bool, n)
	for u := range side {
		side[u] = space.At(u)[0] > math.Sqrt(3) // the middle, once studentized
	}
	result := must(Solve(t.Context(), Problem{Space: space, Oracle: must(treatment.FromLabels(side, 1))}, Options{Method: Fast}))
	if result.Cost > 1.6*result.LowerBound || len(result.Diameters) < 100 {
		t.Errorf("%d blocks cost %v, with a bound of %v", len(result.Diameters), result.Cost, result.LowerBound)
	}
}

func BenchmarkSolve(b *testing.B) {
	s := study(100_000, 0.25)
	for method, name := range []string{Best: "best", Fast: "fast", Paper: "paper"} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				b.ReportMetric(must(Solve(b.Context(), s.Problem, Options{Method: Method(method)})).MeanDiameter, "mean-diameter")
			}
		})
	}
}
