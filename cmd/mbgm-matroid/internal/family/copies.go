package family

import (
	"fmt"
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
)

// copied returns the matroid whose bases are k disjoint bases of m. That is the
// union of k copies, provided that the table holds so many.
func copied(m Matroid, k int) (Matroid, error) {
	rank := framework.Rank(m.Oracle)
	if err := framework.Err(m.Oracle); err != nil || rank == 0 {
		return m, err
	}
	request := fmt.Sprintf("--copies %d asks for %d separate sets of %s in every block, each of which %s", k, k, plural(rank, "unit"), m.Phrase)
	if k > m.Oracle.Len()/rank {
		return Matroid{}, framework.Infeasiblef("%s, but the table has only %s", request, plural(m.Oracle.Len(), "unit"))
	}
	union, err := framework.Union(slices.Repeat([]framework.Oracle{m.Oracle}, k)...)
	if err != nil {
		return Matroid{}, err
	}
	supply := framework.Rank(union)
	if err := framework.Err(union); err != nil {
		return Matroid{}, err
	}
	if supply < k*rank {
		return Matroid{}, framework.Infeasiblef("%s, but the whole table can supply only %d of those %d units", request, supply, k*rank)
	}
	return Matroid{union, fmt.Sprintf("%s, %d times over with different units", m.Phrase, k)}, nil
}
