// Package treatment is the matroid of generalized matching: a block spans it
// when it has enough units of each treatment class, and enough units in all.
//
// This is Lemma 1 of Mestre and Stier-Moses. A set is independent when its
// units beyond their classes' quotas bⱼ number at most b₀ − Σbⱼ, so a basis has
// exactly b₀ units, and at least bⱼ of each class j.
package treatment

import (
	"fmt"
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/oracles/internal/label"
	"github.com/mbgm/mbgm-matroid/oracles/internal/quota"
)

// An Oracle is a treatment matroid. It is a [framework.Grower], a
// [framework.CircuitFinder] and a [framework.QuotaHolder], and spends constant
// time on each element of a question.
type Oracle struct{ *matroid }

type matroid = quota.Matroid

// New returns the matroid in which unit i is of class class[i], counted from 0,
// and a basis has at least perClass[c] units of each class c (the paper's bⱼ)
// and minSize units in all (b₀). A minSize below the sum of perClass asks for
// nothing more.
//
// If a class or the whole population has too few units, spanning would ask for
// less than was meant, so the error matches [framework.ErrInfeasible].
func New(class, perClass []int, minSize int) (*Oracle, error) {
	return build(class, perClass, minSize, func(c int) any { return c })
}

// FromLabels returns the matroid in which unit i is of class labels[i], and a
// basis has perClass units of each class. It fails as [New] does.
func FromLabels[L comparable](labels []L, perClass int) (*Oracle, error) {
	var index label.Index[L]
	class := index.Numbers(labels)
	return build(class, slices.Repeat([]int{perClass}, len(index.Labels)), 0, func(c int) any { return index.Labels[c] })
}

func build(class, perClass []int, minSize int, name func(class int) any) (*Oracle, error) {
	sizes, err := quota.Sizes("class", class, perClass)
	if err != nil {
		return nil, fmt.Errorf("treatment: %w", err)
	}
	needed := 0
	for c, need := range perClass {
		if sizes[c] < need {
			return nil, framework.Infeasiblef("every block must have %d of class %#v, but the class has only %d", need, name(c), sizes[c])
		}
		needed += need
	}
	if minSize > len(class) {
		return nil, framework.Infeasiblef("every block must have %d units, but there are only %d in all", minSize, len(class))
	}
	return &Oracle{quota.New(framework.Quotas{Class: class, Need: perClass, Free: max(minSize, needed) - needed})}, nil
}
