package bases_test

import (
	"errors"
	"math/bits"
	"slices"
	"testing"

	"github.com/mbgm/mbgm-matroid/framework/oracletest"
	"github.com/mbgm/mbgm-matroid/oracles/bases"
)

func subsets(n, size int) (all [][]int) {
	for mask := range uint(1) << n {
		if bits.OnesCount(mask) != size {
			continue
		}
		var set []int
		for rest := mask; rest != 0; rest &= rest - 1 {
			set = append(set, bits.TrailingZeros(rest))
		}
		all = append(all, set)
	}
	return all
}

// There are 406 matroids on five labelled elements (OEIS A058673).
func TestAcceptsExactlyTheMatroids(t *testing.T) {
	const n = 5
	accepted := 0
	for rank := range n + 1 {
		candidates := subsets(n, rank)
		for choice := 1; choice < 1<<len(candidates); choice++ {
			var list [][]int
			for i, set := range candidates {
				if choice>>i&1 == 1 {
					list = append(list, set)
				}
			}
			_, err := bases.New(n, list)
			if err == nil {
				accepted++
			} else if fault, ok := errors.AsType[*bases.ExchangeError](err); !ok || !proves(fault, list) {
				t.Fatalf("%v: got %v", list, err)
			}
		}
	}
	if accepted != 406 {
		t.Errorf("accepted %d lists, want 406", accepted)
	}
}

func proves(fault *bases.ExchangeError, list [][]int) bool {
	at := slices.Index(list[fault.First], fault.Element)
	return at >= 0 && !slices.ContainsFunc(list[fault.Second], func(e int) bool {
		swapped := slices.Clone(list[fault.First])
		swapped[at] = e
		slices.Sort(swapped)
		return slices.ContainsFunc(list, func(basis []int) bool { return slices.Equal(basis, swapped) })
	})
}

func TestManyBases(t *testing.T) {
	all := subsets(14, 5)
	// One basis less is still a matroid. Two that share four elements are not.
	oracle, err := bases.New(14, all[:len(all)-1])
	if err != nil {
		t.Fatal(err)
	}
	oracletest.Test(t, oracle)
	if _, err := bases.New(14, all[:len(all)-2]); err == nil {
		t.Error("accepted a list that breaks the exchange axiom")
	}
}
