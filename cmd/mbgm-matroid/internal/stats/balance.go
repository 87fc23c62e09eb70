package stats

import (
	"math"
	"slices"
)

// A Balance compares the arms on covariates, before and after weighting.
type Balance struct {
	Samples    []Sample // one an arm
	Covariates []CovariateBalance
}

// A CovariateBalance compares the arms on one covariate.
type CovariateBalance struct {
	// Before is each arm's plain mean, over its units in or out of a block. After
	// is its mean under the matching weights.
	Before, After []float64
	// Spread is the root of the mean, over arms, of the variance within the arm
	// before weighting (divisor n). If no arm varies, it is the standard
	// deviation of the arms' means.
	Spread float64
}

// Balance compares the arms on each column of covariates. Its errors are those
// of [Design.Weights].
func (d Design) Balance(columns [][]float64) (*Balance, error) {
	weights, err := d.Weights()
	if err != nil {
		return nil, err
	}
	b := &Balance{Samples: d.samples(weights)}
	for _, column := range columns {
		b.Covariates = append(b.Covariates, d.balance(column, weights))
	}
	return b, nil
}

func (d Design) balance(column, weights []float64) CovariateBalance {
	column, exponent := rescale(column)
	plain, weighted := make([]moments, d.Arms), make([]moments, d.Arms)
	for i, arm := range d.Arm {
		if arm >= 0 {
			plain[arm].add(column[i], 1)
			weighted[arm].add(column[i], weights[i])
		}
	}
	var c CovariateBalance
	var within float64
	var between moments
	for arm := range d.Arms {
		c.Before = append(c.Before, plain[arm].mean)
		c.After = append(c.After, weighted[arm].mean)
		within += plain[arm].variance() / float64(d.Arms)
		between.add(plain[arm].mean, 1)
	}
	c.Spread = math.Sqrt(within)
	if within == 0 {
		c.Spread = math.Sqrt(between.variance())
	}
	c.Spread = math.Ldexp(c.Spread, exponent)
	timesTwoTo(exponent, c.Before)
	timesTwoTo(exponent, c.After)
	return c
}

// Difference returns the standardised mean difference of an arm less another.
func (c CovariateBalance) Difference(arm, versus int) (before, after float64) {
	return c.standardise(c.Before[arm] - c.Before[versus]), c.standardise(c.After[arm] - c.After[versus])
}

// Largest returns the largest standardised mean difference between any two arms.
func (c CovariateBalance) Largest() (before, after float64) {
	return c.standardise(slices.Max(c.Before) - slices.Min(c.Before)),
		c.standardise(slices.Max(c.After) - slices.Min(c.After))
}

func (c CovariateBalance) standardise(difference float64) float64 {
	if c.Spread == 0 {
		return 0
	}
	return difference / c.Spread
}

// SpreadWithin returns a covariate's pooled standard deviation within blocks as a
// share of its standard deviation over all units in blocks. It is near 1 for
// blocks that ignore the covariate, and 0 for blocks that hold it constant. It is
// NaN if no block has two units.
func SpreadWithin(block []int, column []float64) float64 {
	column, _ = rescale(column)
	var all moments
	var squares, freedom float64
	for _, units := range members(block) {
		var one moments
		for _, i := range units {
			one.add(column[i], 1)
			all.add(column[i], 1)
		}
		squares += one.squares
		freedom += one.weight - 1
	}
	if squares == 0 && freedom > 0 {
		return 0
	}
	return math.Sqrt(squares / freedom / (all.squares / (all.weight - 1)))
}
