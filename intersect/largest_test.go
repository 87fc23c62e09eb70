package intersect_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/intersect"
	"github.com/mbgm/mbgm-matroid/oracles/partition"
)

func TestLargestMatchesBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for trial := range 1500 {
		n := rng.IntN(11)
		first, second := randomMatroid(rng, n, 1+rng.IntN(6)), randomMatroid(rng, n, 1+rng.IntN(6))
		want := 0
		for mask := range 1 << n {
			if set := subset(mask); len(set) > want && first.Independent(set) && second.Independent(set) {
				want = len(set)
			}
		}
		got := must(intersect.Largest(t.Context(), first, second))
		if err := got.Check(first, second); err != nil || len(got.Elements) != want {
			t.Fatalf("trial %d: got %v, want %d elements; Check: %v", trial, got.Elements, want, err)
		}
	}
}

func TestLargestIgnoresCapabilities(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	phases := 0
	for trial := range 100 {
		first, second := randomMatroid(rng, 90, 60), randomMatroid(rng, 90, 60)
		want := must(intersect.Largest(t.Context(), first, second))
		if err := want.Check(first, second); err != nil {
			t.Fatalf("trial %d: %v", trial, err)
		}
		phases = max(phases, want.Phases)
		for _, pair := range [][2]framework.Oracle{{plain(first), plain(second)}, {&remote{inner: first}, &remote{inner: second}}} {
			got := must(intersect.Largest(t.Context(), pair[0], pair[1]))
			got.Calls = want.Calls
			if diff := cmp.Diff(want, got); diff != "" {
				t.Fatalf("trial %d, %T (-want +got):\n%s", trial, pair[0], diff)
			}
		}
	}
	if phases < 3 {
		t.Errorf("no instance took more than %d phases", phases)
	}
}

func TestCallsCountsPlainQuestions(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	calls := 0
	counted := func(o framework.Oracle) framework.Oracle {
		return framework.Func(o.Len(), func(set []int) bool { calls++; return o.Independent(set) })
	}
	got := must(intersect.Largest(t.Context(), counted(randomGraph(rng, 100, 60)), counted(randomParts(rng, 100, 50))))
	if got.Calls != calls || got.Phases == 0 {
		t.Errorf("Calls = %d in %d phases, but the oracles heard %d", got.Calls, got.Phases, calls)
	}
}

// paths is bipartite matching on disjoint paths, copies of each with 3, 5, …,
// 2·longest+1 edges. Greed takes the wrong edges of each, so every length needs
// a phase: the worst case, of about √r phases.
func paths(longest, copies int) (left, right framework.Oracle) {
	var ends [2][]int
	for _, wrong := range []int{1, 0} {
		vertex := 0
		for length := 1; length <= longest; length++ {
			for range copies {
				for i := range length + 1 - wrong {
					ends[0], ends[1] = append(ends[0], vertex+i), append(ends[1], vertex+i+wrong)
				}
				vertex += length + 1
			}
		}
	}
	one := make([]int, len(ends[0]))
	for i := range one {
		one[i] = 1
	}
	return must(partition.New(ends[0], one)), must(partition.New(ends[1], one))
}

func TestOnePhaseFlipsEveryPathOfItsLength(t *testing.T) {
	left, right := paths(4, 10)
	got := must(intersect.Largest(t.Context(), left, right))
	if want := 10 * (2 + 3 + 4 + 5); len(got.Elements) != want || got.Phases != 4 {
		t.Errorf("got %d elements in %d phases, want %d in 4", len(got.Elements), got.Phases, want)
	}
}

func callsPerBound(r *intersect.Result, n int) float64 {
	return float64(r.Calls) / (math.Pow(float64(len(r.Elements)), 1.5) * float64(n))
}

func TestCallsStayWithinTheBound(t *testing.T) {
	last := 1.0
	for _, longest := range []int{4, 8, 16} {
		left, right := paths(longest, 1)
		ratio := callsPerBound(must(intersect.Largest(t.Context(), plain(left), plain(right))), left.Len())
		if ratio > last {
			t.Errorf("paths up to %d: calls are %.3f of r^1.5·n, up from %.3f", longest, ratio, last)
		}
		last = ratio
	}
}

// BenchmarkPlainCalls reports plain questions as a share of r^1.5·n.
func BenchmarkPlainCalls(b *testing.B) {
	run := func(kind string, first, second framework.Oracle) {
		b.Run(fmt.Sprintf("%s/n=%d", kind, first.Len()), func(b *testing.B) {
			var r *intersect.Result
			for b.Loop() {
				r = must(intersect.Largest(b.Context(), plain(first), plain(second)))
			}
			b.ReportMetric(float64(len(r.Elements)), "r")
			b.ReportMetric(float64(r.Phases), "phases")
			b.ReportMetric(float64(r.Calls), "calls")
			b.ReportMetric(callsPerBound(r, first.Len()), "calls/(r^1.5·n)")
		})
	}
	for _, longest := range []int{4, 8, 16, 24} {
		left, right := paths(longest, 1)
		run("paths", left, right)
	}
	for _, n := range []int{100, 200, 400, 800} {
		rng := rand.New(rand.NewPCG(4, 4))
		run("graphs", randomGraph(rng, n, n/2), randomGraph(rng, n, n/2))
	}
}

func TestCheckRejectsForgeries(t *testing.T) {
	left, right := paths(1, 1) // edge 0 meets edges 1 and 2
	for name, forged := range map[string]intersect.Result{
		"not largest":   {Elements: []int{0}, Certificate: []int{0, 1, 2}},
		"dependent":     {Elements: []int{0, 1}, Certificate: []int{0, 1, 2}},
		"dependent too": {Elements: []int{0, 2}, Certificate: []int{0, 1, 2}},
		"loose":         {Elements: []int{1, 2}, Certificate: []int{0}},
		"repeated":      {Elements: []int{1, 1}, Certificate: []int{0, 1, 2}},
		"out of range":  {Elements: []int{1, 2}, Certificate: []int{3}},
	} {
		if err := forged.Check(left, right); !errors.Is(err, intersect.ErrCertificate) {
			t.Errorf("%s: Check = %v", name, err)
		}
	}
}

func TestLargestRefusesDifferentSizes(t *testing.T) {
	small, _ := paths(1, 1)
	large, _ := paths(2, 1)
	if _, err := intersect.Largest(t.Context(), small, large); err == nil {
		t.Error("no error")
	}
}

// algorithms runs each algorithm of the package on a pair of oracles.
var algorithms = map[string]func(ctx context.Context, first, second framework.Oracle) error{
	"Largest": func(ctx context.Context, first, second framework.Oracle) error {
		_, err := intersect.Largest(ctx, first, second)
		return err
	},
	"Heaviest": func(ctx context.Context, first, second framework.Oracle) error {
		_, err := intersect.Heaviest(ctx, first, second, randomWeights(rand.New(rand.NewPCG(5, 5)), first.Len(), 20))
		return err
	},
	"DisjointBases": func(ctx context.Context, first, _ framework.Oracle) error {
		_, err := intersect.DisjointBases(ctx, first, 4, randomPools(rand.New(rand.NewPCG(5, 5)), first.Len(), 8, 12))
		return err
	},
}

func TestErraticOraclesEnd(t *testing.T) {
	for name, run := range algorithms {
		rng, caught := rand.New(rand.NewPCG(6, 6)), 0
		for range 1000 {
			switch err := run(t.Context(), erratic(t, rng, 20), erratic(t, rng, 20)); {
			case errors.Is(err, intersect.ErrNotMatroid):
				caught++
			case err != nil:
				t.Fatalf("%s: %v", name, err)
			}
		}
		if caught == 0 {
			t.Errorf("%s caught no oracle", name)
		}
	}
}

func TestFailureAtAnyQuestionIsReported(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 7))
	first, second := randomGraph(rng, 24, 12), randomGraph(rng, 24, 12)
	failure := errors.New("the plugin died")
	for name, run := range algorithms {
		for lasts := 0; ; lasts++ {
			o := &remote{inner: first, lasts: lasts, failure: failure}
			if err := run(t.Context(), o, second); !errors.Is(err, o.Err()) {
				t.Fatalf("%s, failing after %d trips: got %v, want %v", name, lasts, err, o.Err())
			}
			if o.Err() == nil {
				break
			}
		}
	}
}

func TestCancellingStopsTheQuestions(t *testing.T) {
	left, right := paths(12, 1)
	for name, run := range algorithms {
		ctx, cancel := context.WithCancel(t.Context())
		calls := 0
		err := run(ctx, framework.Func(left.Len(), func(set []int) bool {
			if calls++; calls == 5 {
				cancel()
			}
			return left.Independent(set)
		}), right)
		cancel()
		if !errors.Is(err, context.Canceled) || calls > left.Len() {
			t.Errorf("%s: got %v after %d questions", name, err, calls)
		}
	}
}
