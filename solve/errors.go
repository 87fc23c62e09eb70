package solve

import (
	"errors"
	"fmt"

	"github.com/mbgm/mbgm-matroid/framework"
)

// ErrNotMatroid matches the error of a solve whose oracle contradicted the
// matroid axioms or its own earlier answers.
var ErrNotMatroid = errors.New("the oracle is no matroid, or it changes its answers")

// A StrataError lists the strata that cannot hold even one block. It matches
// [framework.ErrInfeasible].
type StrataError struct {
	Strata []int // in increasing order
	Ranks  []int // the rank of each
	Need   int   // the rank that a block needs, MinSize included
}

func (e *StrataError) Error() string {
	return fmt.Sprintf("%d strata cannot hold a block: stratum %d has rank %d, but a block needs %d",
		len(e.Strata), e.Strata[0], e.Ranks[0], e.Need)
}

// Is reports whether target is [framework.ErrInfeasible].
func (e *StrataError) Is(target error) bool { return target == framework.ErrInfeasible }

// A Fault is a way in which a partition breaks its problem's rules.
type Fault int

const (
	// NotSpanning is a block that does not span the matroid.
	NotSpanning Fault = iota + 1
	// TooSmall is a block with fewer than MinSize units.
	TooSmall
	// CrossesStrata is a block with units of two strata.
	CrossesStrata
	// TooWide is a block that is wider than the caliper.
	TooWide
	// NotPlaced is a required unit in no block, where there is no caliper.
	NotPlaced
)

// A PartitionError is the first fault that [Verify] found.
type PartitionError struct {
	Fault Fault
	// Unit is the first unit of the block at fault, or the unit not placed.
	Unit int
	// Reason continues the sentence "the block …" or "the unit …".
	Reason string
}

func (e *PartitionError) Error() string {
	if e.Fault == NotPlaced {
		return fmt.Sprintf("unit %d %s", e.Unit, e.Reason)
	}
	return fmt.Sprintf("the block of unit %d %s", e.Unit, e.Reason)
}
