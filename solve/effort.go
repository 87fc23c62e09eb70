package solve

import "cmp"

// effort is a method's budgets, in steps of about one distance each. A core takes
// about 2e8 steps a second.
type effort struct {
	radii, narrow int64 // in all
	place         int64 // for one unit that seeding left out
	tighten       int64 // a unit
}

func (s *solver) effortFor(method Method) effort {
	n := float64(s.Len())
	steps := func(work float64) int64 { return int64(min(work*cmp.Or(s.options.Effort, 1), mostWork)) }
	if method == Fast {
		return effort{
			radii:   steps(fastAllowance + fastBounding*n),
			narrow:  steps(fastAllowance + fastNarrowing*n),
			place:   steps(placingWork),
			tighten: steps(min(fastTighteningPerUnit, fastTightening/n)),
		}
	}
	return effort{
		radii:   steps(bestAllowance/2 + bestPerUnit*n),
		narrow:  steps(bestAllowance + bestPerUnit*n),
		place:   steps(placingWork),
		tighten: steps(bestTightening(n, s.Graph != nil)),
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

// The fast method tightens for a tenth of a second at most, and less where a few
// sweeps over the units take no longer.
const fastTightening, fastTighteningPerUnit = 2e7, 2000

// bestTightening returns the steps a unit that the best method anneals for.
func bestTightening(n float64, connected bool) float64 {
	const (
		// Tiny problems have few partitions, and are settled by work that grows as n².
		// In a graph most moves fail, and good partitions lie many moves apart.
		tinyPerPair, connectedPerPair = 200, 10_000
		// Small ones get most of a second, and what a unit needs to cool slowly.
		smallAllowance, smallPerUnit = 1.5e8, 9000
		// Middling ones are held to three seconds, less what seeding a unit has taken.
		middlingAllowance, seedingPerUnit = 6e8, 150
		// Large ones get the few sweeps that bring most of the gain.
		largePerUnit = 400
	)
	tiny, small, middling := tinyPerPair*n, smallAllowance/n+smallPerUnit, middlingAllowance/n-seedingPerUnit
	if connected {
		tiny = connectedPerPair * n
	}
	return min(tiny, max(min(small, middling), largePerUnit))
}
