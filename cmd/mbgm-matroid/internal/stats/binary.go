package stats

import "math"

// A Ratio compares two arms' risks or odds, with a 95% confidence interval. It is
// +Inf where only the divisor is 0, and NaN where both terms are.
type Ratio struct{ Value, Low, High float64 }

// A risk is the share of an arm that has the larger of two outcomes.
type risk struct {
	share    float64
	size     float64 // of a simple random sample that would be as precise
	variance float64 // of the share, without adjustment or clusters
}

func (e *Estimate) risk(arm int, o outcomes) risk {
	span, s := o.most-o.least, o.arms[arm]
	r := risk{share: (s.mean - o.least) / span, size: e.Samples[arm].Effective, variance: s.ofMean / (span * span)}
	// Events among the heavy units make the share less precise than the weights alone
	// say (Korn and Graubard). The size is never raised, since rare events that miss
	// the heavy units prove nothing about them.
	if r.variance > 0 && r.share > 0 && r.share < 1 {
		r.size = min(r.size, r.share*(1-r.share)/r.variance)
	}
	// Keep a share of exactly 0 or 1 unless covariates moved it.
	if adjusted := (e.Means[arm] - o.least) / span; math.Abs(adjusted-r.share) > 1e-12 {
		r.share = adjusted
	}
	return r
}

// reach returns how far Wilson's interval at quantile q extends from the share,
// upwards if side is 1 and downwards if it is -1.
func (r risk) reach(q, side float64) float64 {
	p, pull := max(0, min(1, r.share)), q*q/r.size
	limit := (p + pull/2 + side*math.Sqrt(pull*(p*(1-p)+pull/4))) / (1 + pull)
	return max(0, side*(limit-p))
}

// A comparison is the difference between two risks.
type comparison struct {
	arm, versus risk
	variance    float64 // of the difference, with any adjustment and clusters
}

// reaches returns how far each risk moves towards one end of the difference's
// interval, which lies their hypotenuse away from it (Newcombe's method).
//
// That method takes the arms as independent. What covariates or clusters add to the
// variance of the difference, or take from it, is applied to the square of the
// distance. So it cannot remove the margin of an arm that has no events.
func (c comparison) reaches(q, side float64) (arm, versus float64) {
	arm, versus = c.arm.reach(q, side), c.versus.reach(q, -side)
	independent := arm*arm + versus*versus
	if independent == 0 {
		return 0, 0
	}
	adjusted := independent + q*q*(c.variance-c.arm.variance-c.versus.variance)
	scale := math.Sqrt(max(adjusted, min(independent, q*q*c.variance)) / independent)
	return scale * arm, scale * versus
}

func (c comparison) margin(q, side float64) float64 { return math.Hypot(c.reaches(q, side)) }

// statistic returns the quantile at which the interval just reaches 0.
func (c comparison) statistic() float64 {
	const farthest, halvings = 40, 50 // a normal tail underflows before 40
	difference := c.arm.share - c.versus.share
	low, high := 0.0, float64(farthest)
	for range halvings {
		if q := (low + high) / 2; c.margin(q, -math.Copysign(1, difference)) < math.Abs(difference) {
			low = q
		} else {
			high = q
		}
	}
	return low
}

// ratio compares the risks on some rising scale that keeps 0 at 0.
func (c comparison) ratio(q float64, scale func(float64) float64) *Ratio {
	moved := func(r risk, by float64) float64 { return scale(max(0, min(1, r.share+by))) }
	top, bottom := scale(c.arm.share), scale(c.versus.share)
	down, up := c.reaches(q, -1)
	r := &Ratio{Value: top / bottom, Low: leastRatio(top, moved(c.arm, -down), bottom, moved(c.versus, up))}
	up, down = c.reaches(q, 1)
	r.High = 1 / leastRatio(bottom, moved(c.versus, -down), top, moved(c.arm, up))
	return r
}

// leastRatio returns the lower limit of top/bottom, given the lower limit of top and
// the upper limit of bottom. It is the R at which Newcombe's interval for
// top - R·bottom just reaches 0 (Donner and Zou). Where odds are infinite, it is the
// ratio of the limits, which errs on the wide side.
func leastRatio(top, low, bottom, high float64) float64 {
	if low == 0 || math.IsInf(high, 1) {
		return 0
	}
	if math.IsInf(top, 1) {
		return low / high
	}
	a, b, c := high*(2*bottom-high), top*bottom, low*(2*top-low)
	return c / (b + math.Sqrt(max(0, b*b-a*c)))
}

// score gives an effect its [Score] interval, p-value and ratios.
func (e *Estimate) score(effect *Effect, o outcomes) {
	span := o.most - o.least
	c := comparison{e.risk(effect.Arm, o), e.risk(effect.Versus, o), square(effect.StdError / span)}
	// Wilson's interval allows for few units, but not for a variance from few blocks.
	if e.Variance != ClusterHC3 && e.Variance != Between {
		effect.Freedom = math.Inf(1)
	}
	q := quantile(effect.Freedom)
	effect.Low = min(effect.Value, max(-span, effect.Value-span*c.margin(q, -1)))
	effect.High = max(effect.Value, min(span, effect.Value+span*c.margin(q, 1)))
	effect.P = tails(c.statistic(), effect.Freedom)
	if o.least == 0 && o.most == 1 && min(c.arm.share, c.versus.share) >= 0 && max(c.arm.share, c.versus.share) <= 1 {
		effect.RiskRatio = c.ratio(q, func(p float64) float64 { return p })
		effect.OddsRatio = c.ratio(q, func(p float64) float64 { return p / (1 - p) })
	}
}
