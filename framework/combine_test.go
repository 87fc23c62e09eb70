package framework_test

import (
	"errors"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/framework/oracletest"
	"github.com/mbgm/mbgm-matroid/oracles/graphic"
	"github.com/mbgm/mbgm-matroid/oracles/treatment"
	"github.com/mbgm/mbgm-matroid/oracles/uniform"
)

func built[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func someGraph(rng *rand.Rand, edges, vertices int) framework.Oracle {
	ends := make([][2]int, edges)
	for e := range ends {
		ends[e] = [2]int{rng.IntN(vertices), rng.IntN(vertices)}
	}
	return built(graphic.New(ends))
}

// someMatroid has n elements, at least 4, and one of several sets of capabilities.
func someMatroid(rng *rand.Rand, n int) framework.Oracle {
	graph := someGraph(rng, n, 2+rng.IntN(4))
	switch rng.IntN(5) {
	case 0:
		return graph
	case 1:
		return framework.Func(n, graph.Independent)
	case 2:
		return viaAsker{graph}
	}
	class, need := make([]int, n), []int{rng.IntN(3), rng.IntN(2)}
	for e := range class {
		class[e] = e % 2
	}
	return built(treatment.New(class, need, min(n, need[0]+need[1]+rng.IntN(2)*rng.IntN(4))))
}

func inMask(mask int) (set []int) {
	for ; mask != 0; mask &= mask - 1 {
		set = append(set, bits.TrailingZeros(uint(mask)))
	}
	return set
}

// rankTable gives the rank of every subset, from the plain question alone.
func rankTable(o framework.Oracle) []int {
	ranks := make([]int, 1<<o.Len())
	for mask := range ranks {
		set := inMask(mask)
		for _, e := range set {
			ranks[mask] = max(ranks[mask], ranks[mask&^(1<<e)])
		}
		if o.Independent(set) {
			ranks[mask] = len(set)
		}
	}
	return ranks
}

// An identity builds a matroid from o, and says what each of its ranks must be.
type identity func(rng *rand.Rand, o framework.Oracle, r []int) (framework.Oracle, func(mask int) int)

// spread moves bit i of mask to bit elements[i].
func spread(mask int, elements []int) (moved int) {
	for _, i := range inMask(mask) {
		moved |= 1 << elements[i]
	}
	return moved
}

var identities = map[string]identity{
	"dual": func(_ *rand.Rand, o framework.Oracle, r []int) (framework.Oracle, func(int) int) {
		all := len(r) - 1
		return built(framework.Dual(o)), func(a int) int { return len(inMask(a)) + r[all&^a] - r[all] }
	},
	"dual of the dual": func(rng *rand.Rand, o framework.Oracle, r []int) (framework.Oracle, func(int) int) {
		dual := built(framework.Dual(o))
		if rng.IntN(4) > 0 {
			dual = viaAsker{dual} // so that Dual does not know it for its own
		}
		return built(framework.Dual(dual)), func(a int) int { return r[a] }
	},
	"truncation": func(rng *rand.Rand, o framework.Oracle, r []int) (framework.Oracle, func(int) int) {
		k := rng.IntN(5)
		return built(framework.Truncate(o, k)), func(a int) int { return min(k, r[a]) }
	},
	"elongation is the dual of a truncated dual": func(rng *rand.Rand, o framework.Oracle, _ []int) (framework.Oracle, func(int) int) {
		size := rng.IntN(o.Len() + 1)
		r := rankTable(built(framework.Elongate(o, size)))
		cut := built(framework.Truncate(built(framework.Dual(o)), o.Len()-size))
		return built(framework.Dual(cut)), func(a int) int { return r[a] }
	},
	"restriction": func(rng *rand.Rand, o framework.Oracle, r []int) (framework.Oracle, func(int) int) {
		kept := rng.Perm(o.Len())[rng.IntN(o.Len()):]
		return built(framework.Restrict(o, kept)), func(a int) int { return r[spread(a, kept)] }
	},
	"contraction": func(rng *rand.Rand, o framework.Oracle, r []int) (framework.Oracle, func(int) int) {
		gone := rng.IntN(len(r)) & rng.IntN(len(r))
		kept := inMask(len(r) - 1 - gone)
		return built(framework.Contract(o, inMask(gone))), func(a int) int { return r[spread(a, kept)|gone] - r[gone] }
	},
	"contraction is the dual of a restricted dual": func(rng *rand.Rand, o framework.Oracle, r []int) (framework.Oracle, func(int) int) {
		gone := rng.IntN(len(r)) & rng.IntN(len(r))
		want := rankTable(built(framework.Contract(o, inMask(gone))))
		restricted := built(framework.Restrict(built(framework.Dual(o)), inMask(len(r)-1-gone)))
		return built(framework.Dual(restricted)), func(a int) int { return want[a] }
	},
	"direct sum": func(rng *rand.Rand, o framework.Oracle, r []int) (framework.Oracle, func(int) int) {
		other := someMatroid(rng, 4)
		s := rankTable(other)
		empty := built(framework.Restrict(other, nil))
		return framework.DirectSum(other, empty, o), func(a int) int { return s[a%16] + r[a/16] }
	},
	"union": func(rng *rand.Rand, o framework.Oracle, _ []int) (framework.Oracle, func(int) int) {
		parts := []framework.Oracle{o, someMatroid(rng, o.Len()), o}[:1+rng.IntN(3)]
		total := make([]int, 1<<o.Len())
		for _, part := range parts {
			for mask, rank := range rankTable(part) {
				total[mask] += rank
			}
		}
		return built(framework.Union(parts...)), func(a int) int { // Nash-Williams' formula
			least := len(inMask(a))
			for b := a; b > 0; b = (b - 1) & a {
				least = min(least, bits.OnesCount(uint(a&^b))+total[b])
			}
			return least
		}
	},
}

func TestCombinatorIdentities(t *testing.T) {
	for name, derive := range identities {
		t.Run(name, func(t *testing.T) {
			rng := rand.New(rand.NewPCG(1, 2))
			for trial := range 40 {
				o := someMatroid(rng, 4+rng.IntN(3))
				derived, rank := derive(rng, o, rankTable(o))
				for mask, got := range rankTable(derived) {
					if got != rank(mask) {
						t.Fatalf("trial %d: %v has rank %d, want %d", trial, inMask(mask), got, rank(mask))
					}
				}
				if err := oracletest.Check(t.Context(), derived, oracletest.Options{Questions: 1000}); err != nil {
					t.Fatalf("trial %d: %v", trial, err)
				}
			}
		})
	}
}

// A set that lives through many chains and refusals must answer as a new one does.
func TestUnionSetKeepsItsAnswers(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for trial := range 150 {
		graph := someGraph(rng, 50, 4+rng.IntN(16))
		union := built(framework.Union([]framework.Oracle{graph, graph, someGraph(rng, 50, 6)}[trial%2:]...))
		set := framework.NewSet(union)
		for range 2 {
			var members []int
			for _, e := range rng.Perm(50) {
				want := union.Independent(append([]int{e}, members...))
				if rng.IntN(2) == 0 && set.Accepts(e) != want || set.Add(e) != want {
					t.Fatalf("trial %d: %v takes %d: want %t", trial, members, e, want)
				}
				if want {
					members = append(members, e)
				}
			}
			set.Reset()
		}
	}
}

// The complete graph on 2k vertices splits into k spanning trees.
func TestUnionSplitsCompleteGraphs(t *testing.T) {
	for k := 1; k <= 8; k++ {
		var edges [][2]int
		for u := range 2 * k {
			for v := range u {
				edges = append(edges, [2]int{u, v})
			}
		}
		union := built(framework.Union(slices.Repeat([]framework.Oracle{built(graphic.New(edges))}, k)...))
		if got := framework.Rank(union); got != len(edges) {
			t.Errorf("%d trees hold %d of %d edges", k, got, len(edges))
		}
	}
}

func TestQuotasSurvive(t *testing.T) {
	o := built(treatment.New([]int{0, 0, 0, 1, 1}, []int{1, 1}, 0))
	for name, test := range map[string]struct {
		derived framework.Oracle
		need    []int
	}{
		"dual":        {built(framework.Dual(o)), []int{2, 1}},
		"truncation":  {built(framework.Truncate(o, 2)), []int{1, 1}},
		"restriction": {built(framework.Restrict(o, []int{0, 1})), []int{1, 0}},
		"contraction": {built(framework.Contract(o, []int{0})), []int{0, 1}},
		"direct sum":  {framework.DirectSum(o, o), []int{1, 1, 1, 1}},
		"union":       {built(framework.Union(o, o, o)), []int{3, 2}},
	} {
		if got, ok := framework.QuotasOf(test.derived); !ok || !cmp.Equal(got.Need, test.need) {
			t.Errorf("%s: got %v, %t; want needs of %v", name, got, ok, test.need)
		}
	}
}

func TestCombinatorsRefuseBadArguments(t *testing.T) {
	o, longer := built(uniform.New(3, 2)), built(uniform.New(4, 2))
	refusal := func(_ framework.Oracle, err error) error { return err }
	for name, err := range map[string]error{
		"negative rank":    refusal(framework.Truncate(o, -1)),
		"unknown element":  refusal(framework.Restrict(o, []int{3})),
		"repeated element": refusal(framework.Contract(o, []int{1, 1})),
		"no matroids":      refusal(framework.Union()),
		"other elements":   refusal(framework.Union(o, longer)),
	} {
		if err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}

func TestRemoteShowsThroughCombinators(t *testing.T) {
	local := built(uniform.New(3, 2))
	remote := &failedRemote{Oracle: local}
	derived := []framework.Oracle{
		built(framework.Dual(remote)), built(framework.Truncate(remote, 1)), built(framework.Restrict(remote, nil)),
		built(framework.Contract(remote, nil)), framework.DirectSum(local, remote), built(framework.Union(local, remote)),
	}
	remote.err = errors.New("gone")
	for _, o := range derived {
		if !errors.Is(framework.Err(o), remote.err) || framework.InFlight(o) != remote.InFlight() {
			t.Errorf("%T hides its remote oracle", o)
		}
	}
}

func BenchmarkUnionAdd(b *testing.B) {
	const edges = 1 << 16
	graph := someGraph(rand.New(rand.NewPCG(5, 6)), edges, 8)
	set := framework.NewSet(built(framework.Union(graph, graph, graph)))
	b.ReportAllocs()
	for e := 0; b.Loop(); e++ {
		if e%32 == 0 {
			set.Reset()
		}
		set.Add(e % edges)
	}
}
