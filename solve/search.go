package solve

import (
	"context"
	"math"

	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// searchRadius is the paper's search over g. It raises bound until the cheapest
// partition that the routine gave costs at most twice as much.
//
// The routine's success is not monotone in g, but bisection does not need it to
// be: each failure proves a bound above g, each success costs at most 2g, and
// the two close in on each other. A success is rounded down to the least g with
// the same balls, so ties end the search exactly and no list of distances is made.
//
// After each run it calls enough with the cheapest partition so far, which may be
// nil, and ends if that returns true.
func searchRadius(ctx context.Context, in *core.Instance, bound *core.Bound, enough func(*core.Partition) bool) error {
	const precision = 1e-3 // of g: finer would not show in a gap
	w := in.NewWorker()
	var best *core.Partition
	cost, works := math.Inf(1), math.Inf(1) // works is the least g that succeeded
	g, justBelow := bound.Value, false
	for {
		r := routine{Worker: w, g: g}
		partition, failure, err := r.run(ctx)
		if err != nil {
			return err
		}
		bound.Raise(failure)
		if partition != nil {
			works = r.reach
			if widest := partition.Cost(); widest < cost {
				best, cost = partition, widest
			}
		}
		near := works <= bound.Value*(1+precision)
		if enough(best) || works <= bound.Value || near && cost <= 2*bound.Value {
			return nil
		}
		switch justBelow = near && !justBelow; {
		case justBelow:
			g = core.Below(works)
		case best != nil:
			g = min(bound.Value+(works-bound.Value)/2, core.Below(works))
		case g >= core.Unlimited:
			return ErrNotMatroid // one ball holds every unit, and does not span
		default:
			g = nextRadius(g, bound.Value, in.Limit)
		}
	}
}

// nextRadius returns the g to try while none has worked. The bound itself is the best
// guess if the failure raised it far. Otherwise g grows geometrically, so that few
// runs are needed.
func nextRadius(failed, bound, limit float64) float64 {
	const far, growth, nearZero = 1.125, 1.5, 1 / core.Unlimited
	switch {
	case bound > far*failed && bound > nearZero:
		return bound
	case failed > nearZero && failed < limit:
		return min(limit, growth*failed)
	case failed < limit:
		return limit
	}
	return core.Unlimited
}
