package stats

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// LargestLogit caps the log odds. A unit whose class is certain has infinite log
// odds, and would otherwise get a value that depends on when the fit stopped. It
// stands for a chance of about one in 500 million, which no table can tell from 0.
const LargestLogit = 20

// Scores are fitted propensity scores.
type Scores struct {
	// Score is each unit's probability of being treated.
	Score []float64
	// Logit is each unit's log odds of being treated, within ±[LargestLogit].
	Logit []float64
	// Certain counts the units whose class the covariates give away, such as those
	// of a category that has no treated unit. Their scores are all but 0 or 1,
	// and no unit of the other class is like them.
	Certain int
	// Columns are the covariates that give the class away, if Certain is not 0.
	Columns []int
}

// A SeparationError says that the covariates tell every treated unit from every
// other, so that no propensity score exists.
type SeparationError struct {
	Columns []int // the covariates that weigh most in telling them apart
}

func (e *SeparationError) Error() string {
	return "the covariates separate the classes completely, so there is no propensity score"
}

// ErrOneClass is the error of a propensity score with nothing to predict.
var ErrOneClass = errors.New("a propensity score needs both treated and untreated units")

// Propensity fits a logistic regression of treated on an intercept and the
// columns, which must be finite. Constant and collinear columns change nothing.
// The error is [ErrOneClass] or a [*SeparationError].
//
// It is Newton's method with step halving. A step costs O(n·p²) for n units and p
// columns, and there are about seven, or twenty where some scores tend to 0 or 1.
func Propensity(columns [][]float64, treated []bool) (*Scores, error) {
	count := 0
	for _, t := range treated {
		if t {
			count++
		}
	}
	if count == 0 || count == len(treated) {
		return nil, ErrOneClass
	}
	m := logistic{standardise(columns, func(int) float64 { return 1 }), treated}
	beta := make([]float64, len(columns)+1)
	beta[0] = math.Log(float64(count) / float64(len(treated)-count))
	at := m.evaluate(beta)

	const (
		steps   = 100
		settled = 1e-10 // a gain in log likelihood, per unit, after which one step is enough
	)
	for range steps {
		if at.misplaced == 0 {
			return nil, &SeparationError{m.separating(beta)}
		}
		if at.gain < settled*float64(len(treated)) {
			floats.Add(beta, at.step)
			break
		}
		at = m.climb(beta, at)
	}
	return m.scores(beta, at.step), nil
}

// logistic is the data of a logistic regression. Coefficient 0 is the intercept.
type logistic struct {
	covariates standardised
	treated    []bool
}

// A fit describes the likelihood around some coefficients.
type fit struct {
	loss      float64   // minus the log likelihood
	step      []float64 // Newton's
	gain      float64   // twice what the step promises to take off the loss
	misplaced int       // units that are not strictly on their class's side
}

// each calls visit with every unit's regressors, negated for an untreated unit so
// that a larger linear predictor is always a better fit.
func (m logistic) each(visit func(unit int, x []float64)) {
	x := make([]float64, len(m.covariates.columns)+1)
	for i, treated := range m.treated {
		x[0] = 1
		m.covariates.row(i, x[1:])
		if !treated {
			floats.Scale(-1, x)
		}
		visit(i, x)
	}
}

func (m logistic) evaluate(beta []float64) fit {
	var f fit
	gradient, curvature := make([]float64, len(beta)), newCrossProduct(len(beta))
	m.each(func(_ int, x []float64) {
		margin := floats.Dot(beta, x)
		odds := math.Exp(-math.Abs(margin))
		miss := odds / (1 + odds)
		curvature.add(miss*(1-miss), x)
		f.loss += math.Log1p(odds)
		if margin <= 0 {
			f.misplaced++
			f.loss -= margin
			miss = 1 - miss
		}
		floats.AddScaled(gradient, miss, x)
	})
	f.step = append(f.step, gradient...)
	curvature.factorise().solve(f.step)
	f.gain = floats.Dot(gradient, f.step)
	return f
}

// climb moves beta along the step, halving it until the loss falls. If it never
// does, beta stays and the fit that is returned promises nothing.
func (m logistic) climb(beta []float64, from fit) fit {
	trial := make([]float64, len(beta))
	for share := 1.0; share > 1e-9; share /= 2 {
		floats.AddScaledTo(trial, beta, share, from.step)
		if to := m.evaluate(trial); to.loss < from.loss {
			copy(beta, trial)
			return to
		}
	}
	from.gain, from.step = 0, make([]float64, len(beta))
	return from
}

// scores evaluates the settled model. Where a maximum exists the last step is all
// but 0. Where none does it points the way in which the likelihood rises for ever,
// and moves exactly the units whose class is certain.
func (m logistic) scores(beta, step []float64) *Scores {
	s := &Scores{Score: make([]float64, len(m.treated)), Logit: make([]float64, len(m.treated))}
	var doubtful []int
	m.each(func(i int, x []float64) {
		margin := floats.Dot(beta, x)
		s.Logit[i] = max(-LargestLogit, min(LargestLogit, margin*x[0]))
		if floats.Dot(step, x) > 0.1 {
			s.Certain++
			s.Logit[i] = LargestLogit * x[0]
		} else {
			doubtful = append(doubtful, i)
		}
		s.Score[i] = 1 / (1 + math.Exp(-margin*x[0]))
	})
	if s.Certain == 0 {
		return s
	}
	// A column gives classes away alone if only certain units differ on it. Among
	// collinear columns, such as a text column's indicators, the step may blame others.
	for c, column := range m.covariates.columns {
		differs := func(i int) bool { return column[i] != column[doubtful[0]] }
		if m.covariates.factor[c] > 0 && !slices.ContainsFunc(doubtful, differs) {
			s.Columns = append(s.Columns, c)
		}
	}
	if s.Columns == nil {
		s.Columns = heaviest(step[1:])
	}
	return s
}

// separating returns one column that separates the classes alone if there is one,
// and else those that weigh most in beta, which separates them.
func (m logistic) separating(beta []float64) []int {
	for c, column := range m.covariates.columns {
		low, high := [2]float64{math.Inf(1), math.Inf(1)}, [2]float64{math.Inf(-1), math.Inf(-1)}
		for i, x := range column {
			class := 0
			if m.treated[i] {
				class = 1
			}
			low[class], high[class] = min(low[class], x), max(high[class], x)
		}
		if high[0] < low[1] || high[1] < low[0] {
			return []int{c}
		}
	}
	return heaviest(beta[1:])
}

// heaviest returns the positions of the coefficients that are at least a tenth of
// the largest.
func heaviest(coefficients []float64) []int {
	var columns []int
	largest := floats.Norm(coefficients, math.Inf(1))
	for c, b := range coefficients {
		if math.Abs(b) >= largest/10 {
			columns = append(columns, c)
		}
	}
	return columns
}
