package crosscheck

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/oracles/linear"
)

// regression makes design matrices with an intercept and these columns. A
// column has that many values, or is a decimal with two places if that is 0.
func regression(columns ...int) generator {
	return func(r *rand.Rand, n, _ int) (framework.Oracle, definition, error) {
		zero, one := new(big.Rat), big.NewRat(1, 1)
		vectors := make([][]*big.Rat, n)
		for e := range vectors {
			vectors[e] = []*big.Rat{one}
			for _, levels := range columns {
				if levels == 0 {
					vectors[e] = append(vectors[e], big.NewRat(r.Int64N(10_000_000), 100))
					continue
				}
				own := r.IntN(levels)
				for level := 1; level < levels; level++ {
					x := zero
					if level == own {
						x = one
					}
					vectors[e] = append(vectors[e], x)
				}
			}
		}
		o, err := linear.New(vectors)
		return o, nil, err
	}
}

// BenchmarkGreedy asks what the solver asks most: the greedy basis of a short
// list of scattered units.
func BenchmarkGreedy(b *testing.B) {
	const units, listLength = 200_000, 32
	run := func(name string, generate generator) {
		b.Run(name, func(b *testing.B) {
			r := rand.New(rand.NewPCG(1, 4))
			o, _ := generate.must(b, r, units, 6)
			asker, order, basis := framework.NewAsker(o), r.Perm(units), make([]int, 0, listLength)
			for at := 0; b.Loop(); at = (at + listLength) % units {
				asker.Greedy(basis, order[at:at+listLength], listLength)
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*listLength), "ns/unit")
		})
	}
	run("treatment", randomTreatment)
	run("graphic", randomGraphic)
	run("laminar", randomLaminar)
	run("transversal", randomTransversal)
	run("linear-3-binary", regression(2, 2, 2))
	run("linear-20-levels-1-decimal", regression(20, 0))
	run("linear-6-decimals", regression(0, 0, 0, 0, 0, 0))
}
