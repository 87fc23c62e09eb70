package solve

import (
	"errors"
	"fmt"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/solve/internal/size"
)

// ErrNotMatroid matches the error of a solve whose oracle contradicted the
// matroid axioms or its own earlier answers.
var ErrNotMatroid = framework.ErrNotMatroid

// ErrNotFound matches the error of a solve that found no partition and could not
// rule one out. That can happen only under a ceiling, a number of blocks or infinite
// distances.
var ErrNotFound = errors.New("no partition was found, though none is ruled out")

// ErrNeedsMatroid is the error of [Paper] on a problem that is more than one matroid.
var ErrNeedsMatroid = errors.New("the paper's algorithm needs one matroid, with no ceiling or adjacency: use the best or the fast method")

// A ComponentsError lists the connected components of [Problem.Adjacency], within
// strata, that hold a required unit and cannot hold even one block. It matches
// [framework.ErrInfeasible].
type ComponentsError struct {
	Components [][]int // the units of each, in increasing order
}

func (e *ComponentsError) Error() string {
	return fmt.Sprintf("%d components of the graph cannot hold a block: the first has %d units, among them unit %d",
		len(e.Components), len(e.Components[0]), e.Components[0][0])
}

// Is reports whether target is [framework.ErrInfeasible].
func (e *ComponentsError) Is(target error) bool { return target == framework.ErrInfeasible }

// A StrataError lists the strata that cannot hold even one block. It matches
// [framework.ErrInfeasible].
type StrataError struct {
	Strata []int // in increasing order
	// Ranks gives the rank of each, and Need the rank that a block needs, MinSize
	// included. They are set only where the problem is one matroid.
	Ranks []int
	Need  int
}

func (e *StrataError) Error() string {
	if e.Ranks == nil {
		return fmt.Sprintf("%d strata cannot hold a block: the first is stratum %d", len(e.Strata), e.Strata[0])
	}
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
	// NotEnough is a block that does not meet the rule.
	NotEnough
	// TooLarge is a block with more than MaxSize units.
	TooLarge
	// NotConnected is a block that is not connected in the adjacency graph.
	NotConnected
	// DoesNotFit is a block that breaks the ceiling.
	DoesNotFit
	// Forbidden is a block with two units that are infinitely far apart.
	Forbidden
	// WrongCount is a partition with another number of blocks than [Problem.Blocks]. Its
	// Reason is a whole sentence, and its Unit means nothing.
	WrongCount
)

// A PartitionError is the first fault that [Verify] found.
type PartitionError struct {
	Fault Fault
	// Unit is the first unit of the block at fault, or the unit not placed.
	Unit int
	// Reason continues the sentence "the block …" or "the unit …".
	Reason string
	// Part says, for [NotEnough], which of [framework.PartsOf] the rule is not met, and
	// for [DoesNotFit] which of [framework.CeilingsOf] the ceiling.
	// For [TooWide] it is the covariate caliper, counted from 1, or 0 for Caliper.
	Part int
}

func (e *PartitionError) Error() string {
	if e.Fault == WrongCount {
		return e.Reason
	}
	if e.Fault == NotPlaced {
		return fmt.Sprintf("unit %d %s", e.Unit, e.Reason)
	}
	return fmt.Sprintf("the block of unit %d %s", e.Unit, e.Reason)
}

// A MisfitError lists the required units that break a ceiling alone. It matches
// [framework.ErrInfeasible].
type MisfitError struct {
	Units []int // in increasing order
	Part  int   // which of [framework.CeilingsOf] the ceiling they break
}

func (e *MisfitError) Error() string {
	return fmt.Sprintf("%d units break a ceiling alone, among them unit %d", len(e.Units), e.Units[0])
}

// Is reports whether target is [framework.ErrInfeasible].
func (e *MisfitError) Is(target error) bool { return target == framework.ErrInfeasible }

// A CountError says that the floors allow fewer blocks than the ceilings need. It matches
// [framework.ErrInfeasible].
type CountError struct {
	// Units are those that were counted, in increasing order: all, or a stratum or a
	// component of the graph.
	Units []int
	// Fewest blocks hold the required ones under the ceilings, and the floors allow Most.
	Fewest, Most int
}

func (e *CountError) Error() string {
	return fmt.Sprintf("the ceilings need at least %d blocks for %d units, among them unit %d, but the floors allow at most %d",
		e.Fewest, len(e.Units), e.Units[0], e.Most)
}

// Is reports whether target is [framework.ErrInfeasible].
func (e *CountError) Is(target error) bool { return target == framework.ErrInfeasible }

// A BlocksError says that no partition has [Problem.Blocks] blocks. It matches
// [framework.ErrInfeasible].
type BlocksError struct {
	Blocks int
	// The ceilings and the components need the Fewest blocks, and the floors allow the Most.
	Fewest, Most int
	// Components counts the strata, or the components of the graph, that need a block.
	Components int
}

func (e *BlocksError) Error() string {
	return fmt.Sprintf("there cannot be %d blocks: the counts allow from %d to %d", e.Blocks, e.Fewest, e.Most)
}

// Is reports whether target is [framework.ErrInfeasible].
func (e *BlocksError) Is(target error) bool { return target == framework.ErrInfeasible }

// A SizeError says that [Problem.MaxSize] leaves some required units with no block.
// It matches [framework.ErrInfeasible].
type SizeError struct {
	Stratum int // the first that has no partition, or -1 if there are no strata
	Over    int // how many of its units are left over, at least
	// MaxSize is the least largest size that could do, or 0 if that is not known. Under
	// class quotas and a least size alone, it does.
	MaxSize int
	// Reason says what runs out, how many units are over and what would work.
	Reason string
}

func (e *SizeError) Error() string {
	if e.Stratum < 0 {
		return e.Reason
	}
	return fmt.Sprintf("in stratum %d, %s", e.Stratum, e.Reason)
}

// Is reports whether target is [framework.ErrInfeasible].
func (e *SizeError) Is(target error) bool { return target == framework.ErrInfeasible }

func sizeError(short *size.Shortage) error {
	if short == nil {
		return nil
	}
	return &SizeError{Stratum: short.Stratum, Over: short.Over, MaxSize: short.MaxSize, Reason: short.Reason}
}
