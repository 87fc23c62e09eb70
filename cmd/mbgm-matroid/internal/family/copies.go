package family

import (
	"fmt"
	"slices"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/usage"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/words"
	"github.com/mbgm/mbgm-matroid/framework"
)

// copied returns the matroid whose bases are k disjoint bases of m. That is the
// union of k copies, provided that the table holds so many.
func copied(m Part, k int) (Part, error) {
	if m.Oracle == nil {
		return Part{}, usage.Errorf("--copies works only on matroids, and that every block %s is none: "+
			"leave it out, and raise the other families' own counts, such as --per-class", m.Phrase)
	}
	rank := framework.Rank(m.Oracle)
	if err := framework.Err(m.Oracle); err != nil || rank == 0 {
		return m, err
	}
	request := fmt.Sprintf("--copies %d asks for %d separate sets of %s in every block, each of which %s", k, k, words.Count(rank, "unit"), m.Phrase)
	if k > m.Oracle.Len()/rank {
		return Part{}, framework.Infeasiblef("%s, but the table has only %s", request, words.Count(m.Oracle.Len(), "unit"))
	}
	union, err := framework.Union(slices.Repeat([]framework.Oracle{m.Oracle}, k)...)
	if err != nil {
		return Part{}, err
	}
	supply := framework.Rank(union)
	if err := framework.Err(union); err != nil {
		return Part{}, err
	}
	if supply < k*rank {
		return Part{}, framework.Infeasiblef("%s, but the whole table can supply only %d of those %d units", request, supply, k*rank)
	}
	m.Oracle, m.Phrase = union, fmt.Sprintf("%s, %d times over with different units", m.Phrase, k)
	return m, nil
}
