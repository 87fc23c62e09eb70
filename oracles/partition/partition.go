// Package partition is the partition matroid: a set is independent when it has
// no more units of any part than the part's capacity.
//
// A block spans it when it has min(capacity, size) units of each part. A part
// that is smaller than its capacity is no error here, as it is in package
// treatment: it must lie whole in every block, so there is only one block.
package partition

import (
	"fmt"
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/oracles/internal/label"
	"github.com/mbgm/mbgm-matroid/oracles/internal/quota"
)

// An Oracle is a partition matroid. It is a [framework.Grower], a
// [framework.CircuitFinder] and a [framework.QuotaHolder], and spends constant
// time on each element of a question.
type Oracle struct{ *matroid }

type matroid = quota.Matroid

// New returns the matroid in which element i lies in part part[i], counted from
// 0, and an independent set has at most capacity[p] elements of each part p.
func New(part, capacity []int) (*Oracle, error) {
	need, err := quota.Sizes("part", part, capacity)
	if err != nil {
		return nil, fmt.Errorf("partition: %w", err)
	}
	for p, size := range need {
		need[p] = min(size, capacity[p])
	}
	return &Oracle{quota.New(framework.Quotas{Class: part, Need: need})}, nil
}

// FromLabels returns the matroid in which element i lies in part labels[i], and
// every part has the same capacity.
func FromLabels[L comparable](labels []L, capacity int) (*Oracle, error) {
	var index label.Index[L]
	part := index.Numbers(labels)
	return New(part, slices.Repeat([]int{capacity}, len(index.Labels)))
}
