package stats

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
)

// An Interval names the way in which confidence intervals and p-values were found.
type Interval string

const (
	// Normal is the estimate ± 1.96 standard errors.
	Normal Interval = "normal"
	// Student takes the quantile of Student's t at the effect's degrees of freedom.
	Student Interval = "t"
	// Score is for an outcome with two values. It joins the arms' Wilson intervals.
	Score Interval = "score"
)

// A Lack says why the data supports no interval for an effect.
type Lack string

const (
	// TooFew says that the effect rests on a single unit or block, so that its error
	// cannot be measured.
	TooFew Lack = "too-few"
	// NoSpread says that the outcome does not vary where the error would be measured.
	NoSpread Lack = "no-spread"
)

// normalQuantile has 97.5% of the normal distribution below it.
const normalQuantile = 1.959963984540054

// quantile returns the multiple of the standard error that gives a 95% interval.
func quantile(freedom float64) float64 {
	if math.IsInf(freedom, 1) {
		return normalQuantile
	}
	return distuv.StudentsT{Sigma: 1, Nu: freedom}.Quantile(0.975)
}

// tails returns the chance of a statistic as far from 0 as t.
func tails(t, freedom float64) float64 {
	if math.IsInf(freedom, 1) {
		return math.Erfc(math.Abs(t) / math.Sqrt2)
	}
	return 2 * distuv.StudentsT{Sigma: 1, Nu: freedom}.CDF(-math.Abs(t))
}

// A spread describes the outcomes of one arm's units, under their weights.
type spread struct {
	moments
	least, most float64
	ofMean      float64 // the HC3 variance of the mean
}

// The outcomes of all arms.
type outcomes struct {
	arms        []spread
	least, most float64
	twoValued   bool // each outcome is least or most, and they differ
}

func (d Design) spreads(weights, outcome []float64) outcomes {
	o := outcomes{least: math.Inf(1), most: math.Inf(-1), twoValued: true}
	o.arms = slices.Repeat([]spread{{least: o.least, most: o.most}}, d.Arms)
	for i, w := range weights {
		if w > 0 {
			s := &o.arms[d.Arm[i]]
			s.add(outcome[i], w)
			s.least, s.most = min(s.least, outcome[i]), max(s.most, outcome[i])
			o.least, o.most = min(o.least, s.least), max(o.most, s.most)
		}
	}
	if o.least == o.most && (o.least == 0 || o.least == 1) { // an event that none had, or all
		o.least, o.most = 0, 1
	}
	for i, w := range weights {
		if w > 0 && w < 1 {
			s := &o.arms[d.Arm[i]]
			change := w * (outcome[i] - s.mean) / (1 - w)
			s.ofMean += float64(change * change)
		}
		if w > 0 && (outcome[i] == o.least) == (outcome[i] == o.most) {
			o.twoValued = false
		}
	}
	return o
}

// infer completes effects that have a value, a standard error and degrees of freedom.
func (e *Estimate) infer(o outcomes, options Options) {
	switch {
	case options.LargeSample:
		e.Interval = Normal
	case o.twoValued:
		e.Interval = Score
	default:
		e.Interval = Student
	}
	for k := range e.Effects {
		effect := &e.Effects[k]
		if e.Interval == Normal {
			effect.Freedom = math.Inf(1)
		}
		switch effect.Lack = e.lack(effect, o); {
		case effect.Lack != "":
			nan := math.NaN()
			effect.StdError, effect.Freedom, effect.Low, effect.High, effect.P = nan, nan, nan, nan, nan
		case e.Interval == Score:
			e.score(effect, o)
		default:
			margin := quantile(effect.Freedom) * effect.StdError
			effect.Low, effect.High = effect.Value-margin, effect.Value+margin
			effect.P = tails(effect.Value/effect.StdError, effect.Freedom)
		}
	}
	if !slices.ContainsFunc(e.Effects, func(effect Effect) bool { return effect.Lack == "" }) {
		e.Variance = NoVariance
	}
}

// rounding is the share of the error of a plain comparison below which a standard
// error is only what rounding left of 0.
const rounding = 1e-7

func (e *Estimate) lack(effect *Effect, o outcomes) Lack {
	if math.IsNaN(effect.StdError) || math.IsNaN(effect.Freedom) {
		return TooFew
	}
	if e.Interval != Student {
		return ""
	}
	small, large := effect.Arm, effect.Versus
	if e.Samples[small].Effective > e.Samples[large].Effective {
		small, large = large, small
	}
	// The smaller arm should give most of the error. If its outcomes are all alike, as
	// when events are rare, the standard error leaves that part out.
	const alike = 1 - 1e-9 // effective sizes that differ only by rounding
	if o.arms[small].least == o.arms[small].most && e.Samples[small].Effective < alike*e.Samples[large].Effective {
		return NoSpread
	}
	plain := math.Sqrt(o.arms[small].ofMean + o.arms[large].ofMean)
	if plain == 0 || effect.StdError <= rounding*plain {
		return NoSpread
	}
	return ""
}
