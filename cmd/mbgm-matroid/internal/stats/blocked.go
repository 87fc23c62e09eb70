package stats

import (
	"math"
	"slices"
)

// Blocked estimates effects in an experiment that was randomised within its
// blocks: the mean, weighted by block size, of each block's difference in means.
// The effect is that on all units in blocks, whatever d.Target says. Its errors are
// those of [Design.Weights].
//
// The variance is the first of [Balanced], [Within] and [Between] that the blocks
// allow. Over the random assignment, none is too small on average. Its degrees
// of freedom are Satterthwaite's, for outcomes of one variance. o.Cluster has no effect.
func (d Design) Blocked(outcome []float64, o Options) (*Estimate, error) {
	d.Target = nil
	weights, err := d.Weights()
	if err != nil {
		return nil, err
	}
	e := &Estimate{Samples: d.samples(weights), Effects: pairs(d.Arms), Variance: Balanced}
	outcome, exponent := rescale(outcome)
	x := experiment{Design: d, outcome: outcome}
	for _, s := range e.Samples {
		x.units += float64(s.Weighted)
	}
	x.each(func(size float64, counts []int, arms []moments) {
		fewest, most := slices.Min(counts), slices.Max(counts)
		if fewest == 1 {
			e.Variance = Between
		} else if most > fewest+1 && e.Variance == Balanced {
			e.Variance = Within
		}
		x.largest = max(x.largest, size)
		for k := range e.Effects {
			e.Effects[k].Value += size / x.units * difference(arms, e.Effects[k])
		}
	})
	if e.Variance == Between {
		x.between(e.Effects)
	} else {
		x.within(e.Effects, e.Variance == Balanced)
	}
	outcomes := d.spreads(weights, outcome)
	for _, arm := range outcomes.arms {
		e.Means = append(e.Means, arm.mean)
	}
	e.infer(outcomes, o)
	e.restore(exponent)
	return e, nil
}

// An experiment is a design in which every block has every arm.
type experiment struct {
	Design
	outcome        []float64
	units, largest float64 // in all blocks, and in the largest
}

// each visits every block's size, and the count and outcomes of each of its arms.
func (x experiment) each(visit func(size float64, counts []int, arms []moments)) {
	arms := make([]moments, x.Arms)
	_, _ = x.walk(func(g group) { // it cannot fail, since the weights exist
		clear(arms)
		for _, i := range g.units {
			arms[x.Arm[i]].add(x.outcome[i], 1)
		}
		visit(float64(len(g.units)), g.perArm, arms)
	})
}

func difference(arms []moments, e Effect) float64 { return arms[e.Arm].mean - arms[e.Versus].mean }

// within sums, over blocks, each arm's sample variance over its count. If
// balanced, 1/count is replaced by its expectation over which arms get the odd
// units, as in the blocking estimator of Higgins, Sävje and Sekhon.
func (x experiment) within(effects []Effect, balanced bool) {
	// Each arm's variance, and its mean and half its variance if outcomes have variance 1.
	ofMean, expected, scatter := make([]float64, x.Arms), make([]float64, x.Arms), make([]float64, x.Arms)
	x.each(func(size float64, _ []int, arms []moments) {
		even := math.Floor(size / float64(x.Arms))
		odd := size/float64(x.Arms) - even // an arm's chance of one more unit
		share := size / x.units
		for a, m := range arms {
			inverse := 1 / m.weight
			if balanced {
				inverse = (1-odd)/even + odd/(even+1)
			}
			factor := share * share * inverse
			ofMean[a] += factor * m.squares / (m.weight - 1)
			expected[a] += factor
			scatter[a] += factor * factor / (m.weight - 1)
		}
	})
	for k, e := range effects {
		effects[k].StdError = math.Sqrt(ofMean[e.Arm] + ofMean[e.Versus])
		effects[k].Freedom = square(expected[e.Arm]+expected[e.Versus]) / (scatter[e.Arm] + scatter[e.Versus])
	}
}

// between measures how the blocks' effects scatter around the estimate. A block of
// m of the n units counts in proportion to m²/(n-2m), which makes the result
// unbiased when all blocks have the same effect, and too large otherwise. With
// equal blocks it is the usual variance for pairs. It is NaN if a block holds half
// the units.
func (x experiment) between(effects []Effect) {
	variances, total := make([]float64, len(effects)), x.units
	// Each block's term of each variance, if outcomes have variance 1, and its square.
	expected, scatter := make([]float64, len(effects)), make([]float64, len(effects))
	x.each(func(size float64, _ []int, arms []moments) {
		weight := size * size / (x.units - 2*size)
		total += weight
		for k, e := range effects {
			off := difference(arms, e) - e.Value
			variances[k] += weight * off * off
			term := weight * (1/arms[e.Arm].weight + 1/arms[e.Versus].weight)
			expected[k], scatter[k] = expected[k]+term, scatter[k]+float64(term*term)
		}
	})
	for k := range effects {
		effects[k].StdError = math.Sqrt(variances[k] / total)
		effects[k].Freedom = max(1, expected[k]*expected[k]/scatter[k]-1) // the estimate takes one
		if 2*x.largest >= x.units {
			effects[k].StdError = math.NaN()
		}
	}
}
