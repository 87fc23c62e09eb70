package stats

import (
	"cmp"
	"iter"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A regression is a weighted least squares fit, with one regressor an arm and then
// the covariates.
type regression struct {
	units []int // those of positive weight; block by block if there is a cluster

	// These have an entry for every unit of the design.
	arm              []int
	cluster          []int // nil if each unit is a cluster of its own
	weights, outcome []float64
	covariates       standardised

	column []int   // each arm's regressor
	size   int     // the number of regressors
	centre float64 // of the outcome, which beta leaves out
	bread  cholesky
	beta   []float64
}

func newRegression(d Design, weights, outcome []float64, covariates [][]float64, cluster bool) *regression {
	weight := func(unit int) float64 { return weights[unit] }
	r := &regression{
		arm: d.Arm, weights: weights, outcome: outcome,
		centre:     standardise([][]float64{outcome}, weight).mean[0],
		covariates: standardise(covariates, weight),
		size:       d.Arms + len(covariates),
	}
	for arm := range d.Arms {
		r.column = append(r.column, arm)
	}
	r.units = make([]int, 0, len(weights))
	if cluster {
		r.cluster = d.Block
		for _, units := range members(d.Block) {
			r.units = append(r.units, units...)
		}
	} else {
		for i := range weights {
			r.units = append(r.units, i)
		}
	}
	r.units = slices.DeleteFunc(r.units, func(i int) bool { return weights[i] == 0 })
	r.fit()
	return r
}

func (r *regression) fit() {
	normal, x := newCrossProduct(r.size), make([]float64, r.size)
	r.beta = make([]float64, r.size)
	for _, i := range r.units {
		r.row(i, x)
		normal.add(r.weights[i], x)
		floats.AddScaled(r.beta, r.weights[i]*(r.outcome[i]-r.centre), x)
	}
	r.bread = normal.factorise()
	r.bread.solve(r.beta)
}

// row writes a unit's regressors to x.
func (r *regression) row(unit int, x []float64) {
	arms := r.size - len(r.covariates.columns)
	clear(x[:arms])
	x[r.column[r.arm[unit]]] = 1
	r.covariates.row(unit, x[arms:])
}

// residual returns the residual of a unit whose regressors are x.
func (r *regression) residual(unit int, x []float64) float64 {
	return r.outcome[unit] - r.centre - floats.Dot(r.beta, x)
}

// contrast returns the vector that takes one arm's coefficient less another's.
func (r *regression) contrast(arm, versus int) []float64 {
	c := make([]float64, r.size)
	c[arm], c[versus] = 1, -1
	return c
}

// clusters yields the units of each cluster.
func (r *regression) clusters() iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		for rest := r.units; len(rest) > 0; {
			end := 1
			for r.cluster != nil && end < len(rest) && r.cluster[rest[end]] == r.cluster[rest[0]] {
				end++
			}
			if !yield(rest[:end]) {
				return
			}
			rest = rest[end:]
		}
	}
}

// unitsByArm returns what [regression.only] needs.
func (r *regression) unitsByArm() [][]int {
	if len(r.column) == 2 {
		return nil
	}
	byArm := make([][]int, len(r.column))
	for _, i := range r.units {
		byArm[r.arm[i]] = append(byArm[r.arm[i]], i)
	}
	return byArm
}

// only returns the regression on the units of two arms, whose regressors are 1 and
// 0. Working on it keeps the cost of all pairs of arms linear in their number.
func (r *regression) only(byArm [][]int, arm, versus int) *regression {
	if len(r.column) == 2 {
		return r
	}
	two := *r
	two.units, two.size = slices.Concat(byArm[versus], byArm[arm]), 2+len(r.covariates.columns)
	two.column = make([]int, len(r.column))
	two.column[arm] = 1
	if r.cluster != nil {
		slices.SortStableFunc(two.units, func(a, b int) int { return cmp.Compare(r.cluster[a], r.cluster[b]) })
	}
	two.fit()
	return &two
}
