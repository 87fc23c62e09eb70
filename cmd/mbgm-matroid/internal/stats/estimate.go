package stats

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/mbgm/mbgm-matroid/internal/parallel"
)

// Options choose the standard errors and intervals of an estimate. The zero value
// gives those that hold their level under uneven weights and rare events.
type Options struct {
	// LargeSample asks for HC1 in place of HC3, and for the normal interval whatever
	// the outcome and the number of units.
	LargeSample bool
	// Cluster lets the outcomes of one block depend on each other.
	Cluster bool
}

// An Estimate holds the effect of every arm against every other.
type Estimate struct {
	Samples []Sample // one an arm
	// Means has each arm's weighted mean outcome, adjusted for any covariates.
	Means []float64
	// Effects has each pair of arms once, the later against the earlier, in the
	// order 1-0, 2-0, 2-1, 3-0 and so on.
	Effects  []Effect
	Variance Variance
	Interval Interval
	// Redundant lists the covariates that adjust for nothing, being constant or
	// determined by the arms and the covariates before them.
	Redundant []int
}

// An Effect is the estimated mean outcome under Arm less that under Versus. A
// figure that the data does not support is NaN.
type Effect struct {
	Arm, Versus int
	Value       float64
	StdError    float64
	Freedom     float64 // the degrees of freedom of StdError; +Inf for the normal interval
	Low, High   float64 // the 95% confidence interval
	P           float64 // two-sided, of no effect; below 0.05 just when the interval lacks 0
	Lack        Lack    // why there is no interval, or ""
	// RiskRatio and OddsRatio come with a [Score] interval for an outcome of 0 and 1,
	// if both arms' Means are from 0 to 1.
	RiskRatio, OddsRatio *Ratio
}

// A Variance names the way in which standard errors were estimated.
type Variance string

const (
	// NoVariance says that no effect has a standard error.
	NoVariance Variance = "none"
	// HC1 is the sandwich estimator of a weighted regression, scaled by n/(n-p).
	HC1 Variance = "hc1"
	// HC3 sums the squared changes in the estimate as each unit is left out.
	HC3 Variance = "hc3"
	// ClusterHC1 is [HC1] with each block's scores summed.
	ClusterHC1 Variance = "cluster-hc1"
	// ClusterHC3 sums the squared changes in the estimate as each block is left out.
	ClusterHC3 Variance = "cluster-hc3"
	// Balanced is for blocks that are split as evenly as can be, with at least two
	// units in each arm. It counts the chance of which arms get the odd units.
	Balanced Variance = "balanced"
	// Within is for blocks with at least two units in each arm, in any proportion.
	Within Variance = "within-blocks"
	// Between is for blocks with a single unit in some arm, such as pairs.
	Between Variance = "between-blocks"
)

func (o Options) variance() Variance {
	switch {
	case o.LargeSample && o.Cluster:
		return ClusterHC1
	case o.LargeSample:
		return HC1
	case o.Cluster:
		return ClusterHC3
	}
	return HC3
}

// pairs returns an effect for each pair of arms, with no figures yet.
func pairs(arms int) []Effect {
	var effects []Effect
	for arm := range arms {
		for versus := range arm {
			effects = append(effects, Effect{Arm: arm, Versus: versus})
		}
	}
	return effects
}

// Matched estimates effects after matching: by least squares of the outcome on
// the arms and any covariates, under the matching weights, with sandwich standard
// errors. It reads no value of a unit whose weight is 0. Its errors are those of
// [Design.Weights].
//
// It costs O(n·p²) time for n units and p arms and covariates, and O(n + p²) memory.
// The degrees of freedom take a further fit for each pair of arms, on their units.
func (d Design) Matched(outcome []float64, covariates [][]float64, o Options) (*Estimate, error) {
	weights, err := d.Weights()
	if err != nil {
		return nil, err
	}
	outcome, exponent := rescale(outcome)
	r := newRegression(d, weights, outcome, covariates, o.Cluster)
	e := &Estimate{Samples: d.samples(weights), Effects: pairs(d.Arms), Variance: o.variance()}
	for arm := range d.Arms {
		e.Means = append(e.Means, r.centre+r.beta[arm])
	}
	for c := range covariates {
		if r.bread.redundant(d.Arms + c) {
			e.Redundant = append(e.Redundant, c)
		}
	}
	var meat *crossProduct
	scale := 1.0
	if o.LargeSample {
		meat, scale = r.plainMeat(r.size - len(e.Redundant))
	} else {
		meat = r.jackknifeMeat()
		byArm := r.unitsByArm()
		parallel.Do(parallel.Workers(0), len(e.Effects), func(_, k int) {
			e.Effects[k].Freedom = r.only(byArm, e.Effects[k].Arm, e.Effects[k].Versus).freedom()
		})
	}
	for k := range e.Effects {
		effect := &e.Effects[k]
		contrast := r.contrast(effect.Arm, effect.Versus)
		effect.Value = floats.Dot(contrast, r.beta)
		r.bread.solve(contrast)
		effect.StdError = math.Sqrt(scale * max(0, meat.quadratic(contrast)))
	}
	e.infer(d.spreads(weights, outcome), o)
	e.restore(exponent)
	return e, nil
}
