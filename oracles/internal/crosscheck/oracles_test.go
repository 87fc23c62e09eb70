package crosscheck

import (
	"math/rand/v2"
	"testing"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/framework/oracletest"
)

func TestSmallInstancesMatchTheDefinition(t *testing.T) {
	for _, family := range families {
		t.Run(family.name, func(t *testing.T) {
			for seed := range 150 {
				n := seed % 8
				o, independent := family.generate.must(t, rand.New(rand.NewPCG(uint64(seed), 1)), n, 1+seed%5)
				for mask := range 1 << n {
					if set := members(mask); o.Independent(set) != independent(set) {
						t.Fatalf("seed %d: Independent(%v) = %t", seed, set, !independent(set))
					}
				}
				if err := oracletest.Check(t.Context(), o, oracletest.Options{Seed: uint64(seed)}); err != nil {
					t.Fatalf("seed %d: %v", seed, err)
				}
			}
		})
	}
}

func TestLargeInstancesAreMatroids(t *testing.T) {
	for _, family := range families {
		t.Run(family.name, func(t *testing.T) {
			scales := []int{4, 8, 30, 300} // 300 classes no longer fit in a byte
			switch family.name {
			case "rational":
				scales = scales[:2]
			case "modular":
				scales = scales[:3]
			}
			for _, scale := range scales {
				o, _ := family.generate.must(t, rand.New(rand.NewPCG(uint64(scale), 2)), 600, scale)
				if err := oracletest.Check(t.Context(), o, oracletest.Options{Questions: 15_000}); err != nil {
					t.Fatalf("scale %d: %v", scale, err)
				}
			}
		})
	}
}

func TestGreedyAllocatesNothing(t *testing.T) {
	for _, family := range families {
		r := rand.New(rand.NewPCG(1, 3))
		o, _ := family.generate.must(t, r, 100, 5)
		asker, list, basis := framework.NewAsker(o), r.Perm(100), make([]int, 0, 100)
		if allocations := testing.AllocsPerRun(10, func() { asker.Greedy(basis, list, len(list)) }); allocations != 0 {
			t.Errorf("%s: %v allocations a greedy basis", family.name, allocations)
		}
	}
}
