package framework_test

import (
	"errors"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/framework/oracletest"
	"github.com/mbgm/mbgm-matroid/oracles/graphic"
	"github.com/mbgm/mbgm-matroid/oracles/partition"
)

// viaAsker offers an Asker's answers as capabilities, for oracletest to judge.
type viaAsker struct{ framework.Oracle }

func (v viaAsker) NewSet() framework.Set { return framework.NewSet(v.Oracle) }

func (v viaAsker) GreedyBases(dst, lists *framework.Lists, limit int) {
	framework.NewAsker(v.Oracle).GreedyBases(dst, lists, limit)
}

func (v viaAsker) Circuits(dst *framework.Lists, independent, elements []int) {
	framework.NewAsker(v.Oracle).Circuits(dst, independent, elements)
}

// eachRoute calls test with small matroids that take each route through an Asker.
func eachRoute(t *testing.T, test func(t *testing.T, o framework.Oracle)) {
	t.Helper()
	for seed := range 24 {
		r := rand.New(rand.NewPCG(uint64(seed), 0))
		edges, parts := make([][2]int, seed%8), make([]int, seed%8)
		for e := range edges {
			edges[e], parts[e] = [2]int{r.IntN(4), r.IntN(4)}, r.IntN(3)
		}
		graph, err1 := graphic.New(edges)
		quotas, err2 := partition.New(parts, []int{0, 1, 2})
		if err := errors.Join(err1, err2); err != nil {
			t.Fatal(err)
		}
		routes := map[string]framework.Oracle{
			"plain": framework.Func(graph.Len(), graph.Independent), "grower": graph, "batcher": viaAsker{graph}, "quotas": quotas,
		}
		for name, o := range routes {
			t.Run(fmt.Sprint(name, "/", seed), func(t *testing.T) { test(t, o) })
		}
	}
}

// everySubset returns the subsets of o's elements, by mask, and their ranks.
func everySubset(o framework.Oracle) (sets [][]int, ranks []int) {
	for mask := range uint(1) << o.Len() {
		set, rank := []int{}, 0
		for rest := mask; rest != 0; rest &= rest - 1 {
			set, rank = append(set, bits.TrailingZeros(rest)), max(rank, ranks[mask^rest&-rest])
		}
		if o.Independent(set) {
			rank = len(set)
		}
		sets, ranks = append(sets, set), append(ranks, rank)
	}
	return sets, ranks
}

func TestAskerAgreesWithThePlainQuestion(t *testing.T) {
	eachRoute(t, func(t *testing.T, o framework.Oracle) {
		oracletest.Test(t, viaAsker{o})
		sets, ranks := everySubset(o)
		asker := framework.NewAsker(o)
		for mask, set := range sets {
			got := asker.Greedy([]int{-1}, set, 2)
			if got[0] != -1 || len(got)-1 != min(2, ranks[mask]) || !o.Independent(got[1:]) {
				t.Fatalf("Greedy of %v after -1 = %v", set, got)
			}
		}
	})
}

func TestRanksMatchBruteForce(t *testing.T) {
	eachRoute(t, func(t *testing.T, o framework.Oracle) {
		sets, ranks := everySubset(o)
		full := slices.Max(ranks)
		if basis := framework.Basis(o); len(basis) != full || framework.Rank(o) != full || !o.Independent(basis) {
			t.Fatalf("basis %v, want rank %d", basis, full)
		}
		for mask, set := range sets {
			if framework.RankOf(o, set) != ranks[mask] || framework.Spans(o, set) != (ranks[mask] == full) {
				t.Fatalf("%v has rank %d of %d, got %d", set, ranks[mask], full, framework.RankOf(o, set))
			}
		}
	})
}

func TestBasisOfManyElements(t *testing.T) {
	parts := make([]int, 200_000)
	parts[1<<16-1], parts[1<<16], parts[199_999] = 1, 2, 3
	o, err := partition.FromLabels(parts, 1)
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff([]int{0, 1<<16 - 1, 1 << 16, 199_999}, framework.Basis(o)); diff != "" {
		t.Error(diff)
	}
}

func TestElongateAddsALeastSize(t *testing.T) {
	eachRoute(t, func(t *testing.T, o framework.Oracle) {
		sets, ranks := everySubset(o)
		longer := o
		for size := range o.Len() + 1 {
			// Elongating step by step must give the same as all at once.
			for _, base := range []framework.Oracle{o, longer} {
				var err error
				if longer, err = framework.Elongate(base, size); err != nil {
					t.Fatal(err)
				}
				oracletest.Test(t, longer)
				for mask, set := range sets {
					if want := ranks[mask] == ranks[len(ranks)-1] && len(set) >= size; framework.Spans(longer, set) != want {
						t.Fatalf("size %d: Spans(%v) = %t", size, set, !want)
					}
				}
			}
		}
		if _, err := framework.Elongate(o, o.Len()+1); !errors.Is(err, framework.ErrInfeasible) {
			t.Errorf("more than all the elements: got %v", err)
		}
	})
}

type failedRemote struct {
	framework.Oracle
	err error
}

func (f *failedRemote) Err() error    { return f.err }
func (f *failedRemote) InFlight() int { return 7 }

func TestRemoteShowsThroughElongate(t *testing.T) {
	remote := &failedRemote{Oracle: framework.Func(5, func(set []int) bool { return len(set) <= 1 })}
	longer, err := framework.Elongate(remote, 3)
	if err != nil || framework.Err(longer) != nil || framework.InFlight(longer) != 7 || framework.InFlight(remote.Oracle) != 0 {
		t.Fatalf("before the failure: %v, %v, %d in flight", err, framework.Err(longer), framework.InFlight(longer))
	}
	remote.err = errors.New("gone")
	if _, err := framework.Elongate(remote, 3); !errors.Is(err, remote.err) || !errors.Is(framework.Err(longer), remote.err) {
		t.Errorf("after the failure: %v and %v", err, framework.Err(longer))
	}
}

func TestListsKeepApart(t *testing.T) {
	var lists framework.Lists
	lists.Append([]int{9})
	lists.Reset()
	want := [][]int{{1, 2}, nil, {3}}
	for _, list := range want {
		lists.Append(list)
	}
	_ = append(lists.At(0), 99)
	var got [][]int
	for i := range lists.Len() {
		got = append(got, lists.At(i))
	}
	if diff := cmp.Diff(want, got, cmpopts.EquateEmpty()); diff != "" {
		t.Error(diff)
	}
}
