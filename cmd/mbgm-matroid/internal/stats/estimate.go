package stats

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// An Estimate holds the effect of every arm against every other.
type Estimate struct {
	Samples []Sample // one an arm
	// Effects has each pair of arms once, the later against the earlier, in the
	// order 1-0, 2-0, 2-1, 3-0 and so on.
	Effects  []Effect
	Variance Variance
	// Redundant lists the covariates that adjust for nothing, being constant or
	// determined by the arms and the covariates before them.
	Redundant []int
}

// An Effect is the estimated mean outcome under Arm less that under Versus.
type Effect struct {
	Arm, Versus int
	Value       float64
	StdError    float64 // NaN if the estimate's Variance is NoVariance
}

// A Variance names the way in which standard errors were estimated.
type Variance string

const (
	// NoVariance says that there are too few units or blocks for a standard error.
	NoVariance Variance = "none"
	// Robust is the HC1 sandwich estimator of a weighted regression.
	Robust Variance = "hc1"
	// Balanced is for blocks that are split as evenly as can be, with at least two
	// units in each arm. It counts the chance of which arms get the odd units.
	Balanced Variance = "balanced"
	// Within is for blocks with at least two units in each arm, in any proportion.
	Within Variance = "within-blocks"
	// Between is for blocks with a single unit in some arm, such as pairs.
	Between Variance = "between-blocks"
)

// Interval returns the 95% confidence interval of the normal approximation.
func (e Effect) Interval() (low, high float64) {
	const quantile = 1.959963984540054
	return e.Value - quantile*e.StdError, e.Value + quantile*e.StdError
}

// P returns the two-sided p-value of no effect, by the normal approximation.
func (e Effect) P() float64 { return math.Erfc(math.Abs(e.Value/e.StdError) / math.Sqrt2) }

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
// the arms and any covariates, under the matching weights, with HC1 standard
// errors. It reads no value of a unit whose weight is 0. Its errors are those of
// [Design.Weights].
//
// It costs O(n·p²) time for n units and p arms and covariates, and O(n + p²) memory.
func (d Design) Matched(outcome []float64, covariates [][]float64) (*Estimate, error) {
	weights, err := d.Weights()
	if err != nil {
		return nil, err
	}
	r := newRegression(d, weights, outcome, covariates)
	normal, beta := newCrossProduct(r.size), make([]float64, r.size)
	used := 0
	r.each(func(w float64, x []float64, y float64) {
		normal.add(w, x)
		floats.AddScaled(beta, w*y, x)
		used++
	})
	bread := normal.factorise()
	bread.solve(beta)
	meat := newCrossProduct(r.size)
	r.each(func(w float64, x []float64, y float64) {
		score := w * (y - floats.Dot(beta, x))
		meat.add(score*score, x)
	})

	e := &Estimate{Samples: d.samples(weights), Effects: pairs(d.Arms), Variance: Robust}
	for c := range covariates {
		if bread.redundant(d.Arms + c) {
			e.Redundant = append(e.Redundant, c)
		}
	}
	freedom := used - (r.size - len(e.Redundant))
	correction := float64(used) / float64(freedom)
	if freedom <= 0 {
		e.Variance, correction = NoVariance, math.NaN()
	}
	for k := range e.Effects {
		effect := &e.Effects[k]
		contrast := make([]float64, r.size)
		contrast[effect.Arm], contrast[effect.Versus] = 1, -1
		effect.Value = floats.Dot(contrast, beta)
		bread.solve(contrast)
		effect.StdError = math.Sqrt(correction * max(0, meat.quadratic(contrast)))
	}
	return e, nil
}

// A regression has one regressor an arm and then the covariates.
type regression struct {
	arm              []int
	weights, outcome []float64
	centre           float64 // of the outcome
	covariates       standardised
	size             int
}

func newRegression(d Design, weights, outcome []float64, covariates [][]float64) regression {
	weight := func(unit int) float64 { return weights[unit] }
	return regression{
		arm: d.Arm, weights: weights, outcome: outcome,
		centre:     standardise([][]float64{outcome}, weight).mean[0],
		covariates: standardise(covariates, weight),
		size:       d.Arms + len(covariates),
	}
}

// each visits the weight, regressors and outcome of every unit of positive weight.
func (r regression) each(visit func(w float64, x []float64, y float64)) {
	x := make([]float64, r.size)
	for i, w := range r.weights {
		if w > 0 {
			x[r.arm[i]] = 1
			r.covariates.row(i, x[r.size-len(r.covariates.columns):])
			visit(w, x, r.outcome[i]-r.centre)
			x[r.arm[i]] = 0
		}
	}
}
