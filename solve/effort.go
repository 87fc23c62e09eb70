package solve

import (
	"cmp"
)

// effort is a method's budgets, in steps of about one distance each. A core takes
// about 2e8 steps a second.
type effort struct {
	radii, narrow, squeeze, colour, lower int64 // in all
	tighten                               int64 // a unit
	long                                  bool  // whether tightening starts with a trial, and may be split in two
}

// steps scales an amount of work by the caller's effort.
func (s *solver) steps(work float64) int64 {
	return int64(min(work*cmp.Or(s.options.Effort, 1), mostWork))
}

func (s *solver) effortFor(method Method) effort {
	n, steps := float64(s.Len()), s.steps
	if method == Fast {
		return effort{
			radii:   steps(fastAllowance + fastBounding*n),
			narrow:  steps(fastAllowance + fastNarrowing*n),
			colour:  steps(colouring(n, fastAllowance*4)),
			lower:   steps(min(repairing(n), fastAllowance*4+200*n)),
			squeeze: steps(min(fastAllowance*2+fastNarrowing*n, repairing(n))),
			tighten: steps(min(fastTighteningPerUnit, fastTightening/n)),
		}
	}
	return effort{
		radii:   steps(bestAllowance/2 + bestPerUnit*n),
		narrow:  steps(bestAllowance + bestPerUnit*n),
		colour:  steps(colouring(n, bestAllowance*1.25)),
		lower:   steps(1.5 * repairing(n)),
		squeeze: steps(repairing(n)),
		tighten: steps(bestTightening(n, s.Plan(s.ctx, 0).StepsPerPair)),
		long:    true,
	}
}

// Bounding and narrowing each get an allowance that does not show in a run's time,
// and a few steps a unit, which keeps them a small share of seeding's work.
const (
	fastAllowance = 4e6 // a fiftieth of a second
	bestAllowance = 2e8 // a second, and spent only while there is a gap
	// Steps a unit. The best method's come to about the time of seeding.
	fastBounding, fastNarrowing, bestPerUnit = 16, 32, 64
	// placingWork lets the exact search try a few hundred branches.
	placingWork = 1 << 18
	// mostWork is days of work, and keeps sums of budgets from overflowing.
	mostWork = 1 << 46
)

// repairing returns the steps of a search through broken partitions. A tiny problem has
// few partitions, and is better left to the exact search.
func repairing(n float64) float64 {
	const tinyFactor, allowance, perUnit = 50, 2e8, 100
	return min(tinyFactor*n*n*n*n, allowance+perUnit*n)
}

// colouring returns the steps of the exact search for a number of blocks. Beside an allowance,
// it gets about the time of reading the units.
func colouring(n, allowance float64) float64 {
	const perUnit = 50
	return allowance + perUnit*n
}

// The fast method tightens for a tenth of a second at most, and less where a few
// sweeps over the units take no longer.
const fastTightening, fastTighteningPerUnit = 2e7, 2000

// bestTightening returns the steps a unit that the best method anneals for. Tiny
// problems have few partitions, and are settled by work that grows as n².
func bestTightening(n, tinyPerPair float64) float64 {
	const (
		// Small ones get most of a second, and what a unit needs to cool slowly.
		smallAllowance, smallPerUnit = 1.5e8, 9000
		// Middling ones are held to three seconds, less what seeding a unit has taken.
		middlingAllowance, seedingPerUnit = 6e8, 150
		// Large ones get the few sweeps that bring most of the gain.
		largePerUnit = 400
	)
	tiny, small, middling := tinyPerPair*n, smallAllowance/n+smallPerUnit, middlingAllowance/n-seedingPerUnit
	return min(tiny, max(min(small, middling), largePerUnit))
}

// matchingWork is the steps after which a matching gives up on being exact. Every
// method gets it, since there is no first answer sooner.
func (s *solver) matchingWork() int64 {
	const allowance, perUnit = 4e8, 400
	return int64(min(mostWork, (allowance+perUnit*float64(s.Len()))*max(1, s.options.Effort)))
}
