// Package stats analyses a study whose units are in blocks: matching weights,
// covariate balance, treatment effects, propensity scores and random assignment.
//
// It knows units, arms and covariates by number, and leaves names to its
// callers. Memory is linear in the number of units throughout.
package stats

import (
	"errors"
	"fmt"
	"iter"
	"slices"
)

// A Design says which block and which arm each unit is in.
type Design struct {
	// Block gives each unit's block, counted from 0, or a negative number for a
	// unit in none.
	Block []int
	// Arm gives each unit's treatment class, from 0 to Arms-1. A negative arm
	// leaves the unit out of every figure, and its covariates are not read.
	Arm  []int
	Arms int
	// Target marks, for each arm, whether its units belong to the population that
	// the weights stand for. Nil marks every arm.
	Target []bool
}

// ErrNoUnits is the error of a design with nothing to analyse.
var ErrNoUnits = errors.New("no unit of the target population is in a block")

// A MissingArmError says that some blocks cannot compare all the arms.
type MissingArmError struct {
	Block, Arm int // the first such block, and the first arm that it lacks
	Blocks     int // how many blocks lack an arm
}

func (e *MissingArmError) Error() string {
	return fmt.Sprintf("block %d has no unit of arm %d, and %d blocks in all lack an arm", e.Block, e.Arm, e.Blocks)
}

func (d Design) targets(arm int) bool { return d.Target == nil || d.Target[arm] }

// A group is the units of one block that have an arm.
type group struct {
	units    []int
	perArm   []int // how many of them each arm has
	targeted int   // how many of them are in the target population
}

// walk visits each block that holds a unit of the target population, and returns
// the number of such units. It fails if one of those blocks lacks an arm.
func (d Design) walk(visit func(group)) (targeted int, err error) {
	var missing *MissingArmError
	perArm := make([]int, d.Arms)
	for block, units := range members(d.Block) {
		g := group{units: slices.DeleteFunc(units, func(i int) bool { return d.Arm[i] < 0 }), perArm: perArm}
		present := 0
		for _, i := range g.units {
			perArm[d.Arm[i]]++
			if perArm[d.Arm[i]] == 1 {
				present++
			}
			if d.targets(d.Arm[i]) {
				g.targeted++
			}
		}
		switch {
		case g.targeted == 0:
		case present == d.Arms:
			visit(g)
		case missing == nil:
			missing = &MissingArmError{Block: block, Arm: slices.Index(perArm, 0), Blocks: 1}
		default:
			missing.Blocks++
		}
		targeted += g.targeted
		for _, i := range g.units {
			perArm[d.Arm[i]] = 0
		}
	}
	if missing != nil {
		return 0, missing
	}
	if targeted == 0 {
		return 0, ErrNoUnits
	}
	return targeted, nil
}

// members yields each block that is not empty with its units, both in increasing
// order. The caller may change the units.
func members(block []int) iter.Seq2[int, []int] {
	return func(yield func(int, []int) bool) {
		if len(block) == 0 {
			return
		}
		next := make([]int, max(0, slices.Max(block)+1))
		for _, b := range block {
			if b >= 0 {
				next[b]++
			}
		}
		placed := 0
		for b, size := range next {
			next[b], placed = placed, placed+size
		}
		units := make([]int, placed)
		for i, b := range block {
			if b >= 0 {
				units[next[b]] = i
				next[b]++
			}
		}
		start := 0
		for b, end := range next {
			if end > start && !yield(b, units[start:end]) {
				return
			}
			start = end
		}
	}
}
