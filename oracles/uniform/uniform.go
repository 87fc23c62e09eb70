// Package uniform is the matroid in which only size counts. A block spans it
// when it has at least as many units as its rank.
package uniform

import (
	"fmt"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/oracles/internal/quota"
)

// An Oracle is a uniform matroid. It is a [framework.Grower], a
// [framework.CircuitFinder] and a [framework.QuotaHolder].
type Oracle struct{ *matroid }

type matroid = quota.Matroid

// New returns the matroid on n elements in which any rank of them are a basis.
// If there are fewer than that, the error matches [framework.ErrInfeasible].
func New(n, rank int) (*Oracle, error) {
	switch {
	case n < 0 || rank < 0:
		return nil, fmt.Errorf("uniform: %d elements of rank %d: neither can be negative", n, rank)
	case rank > n:
		return nil, framework.Infeasiblef("a basis must have %d elements, but there are only %d in all", rank, n)
	}
	return &Oracle{quota.New(framework.Quotas{Class: make([]int, n), Need: []int{rank}})}, nil
}
