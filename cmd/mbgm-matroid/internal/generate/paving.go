package generate

import (
	"fmt"
	"math/big"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/combin"
)

// The limits of a list of bases that the command reads.
const (
	mostBases   = 50_000
	mostNumbers = 1_000_000
)

// sparsePaving lists the bases of a sparse paving matroid: all sets of the rank's size
// but some, of which no two differ in just one element. An element is its own number
// in the order of drawing.
//
// The sets that may be left out are those whose numbers sum to one remainder, modulo more
// than any number, since exchanging an element changes that remainder. Each is left out
// with chance one half, unless it is one of the hidden bases.
func sparsePaving(units, rank int, random *rand.Rand) (matroid, error) {
	const mostElements = 1000 // spares computing a vast binomial
	if units > mostElements || new(big.Int).Binomial(int64(units), int64(rank)).Cmp(big.NewInt(int64(min(mostBases, mostNumbers/rank)))) > 0 {
		return matroid{}, fmt.Errorf("the family bases lists nearly all sets of %d of the %d units, which are too many: "+
			"lower --units or --rank, as in --units 24 --rank 4", rank, units)
	}
	// The last basis drawn may be cut short, so numbers can pass units.
	drawn, modulus := -1, units+rank
	remainder := random.IntN(modulus)
	return matroid{
		basis: func() []element { return each(rank, func(int) element { drawn++; return element{drawn} }) },
		cells: func(element) []string { return nil },
		expression: func(elements []element) map[string]any {
			var bases [][]int
			for _, set := range combin.Combinations(units, rank) {
				sum, hidden := 0, true
				for _, at := range set {
					sum += elements[at][0]
					hidden = hidden && elements[at][0]/rank == elements[set[0]][0]/rank
				}
				if hidden || sum%modulus != remainder || random.IntN(2) == 0 {
					bases = append(bases, set)
				}
			}
			return map[string]any{"type": "bases", "bases": bases}
		},
	}, nil
}
