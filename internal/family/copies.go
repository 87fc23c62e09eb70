package family

import (
	"fmt"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/internal/usage"
	"github.com/mbgm/mbgm-matroid/oracles/treatment"
)

// copied returns the matroid whose bases are k disjoint bases of m.
func copied(m Matroid, k int) (Matroid, error) {
	q, ok := framework.QuotasOf(m.Oracle)
	if !ok {
		return Matroid{}, usage.Errorf("--copies works only with class quotas")
	}
	needs := make([]int, len(q.Need))
	for class, need := range q.Need {
		needs[class] = k * need
	}
	oracle, err := treatment.New(q.Class, needs, k*framework.Rank(m.Oracle))
	return Matroid{oracle, fmt.Sprintf("%s, %d times over with different units", m.Phrase, k)}, err
}
