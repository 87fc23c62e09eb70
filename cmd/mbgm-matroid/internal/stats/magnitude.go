package stats

import "math"

// safeExponent is the power of two within which squares and their sums neither
// overflow nor vanish.
const safeExponent = 300

// rescale returns a column whose squares are safe to sum, and the power of two that
// restores its values. An ordinary column is returned as it is, with 0.
func rescale(column []float64) (scaled []float64, exponent int) {
	var largest float64
	for _, x := range column {
		if math.Abs(x) > largest { // NaN is not
			largest = math.Abs(x)
		}
	}
	_, exponent = math.Frexp(largest)
	if -safeExponent < exponent && exponent < safeExponent {
		return column, 0
	}
	scaled = append(scaled, column...)
	timesTwoTo(-exponent, scaled)
	return scaled, exponent
}

func timesTwoTo(exponent int, values []float64) {
	for i, x := range values {
		values[i] = math.Ldexp(x, exponent)
	}
}

// restore undoes the [rescale] of an estimate's outcome.
func (e *Estimate) restore(exponent int) {
	timesTwoTo(exponent, e.Means)
	for k := range e.Effects {
		effect := &e.Effects[k]
		for _, x := range []*float64{&effect.Value, &effect.StdError, &effect.Low, &effect.High} {
			*x = math.Ldexp(*x, exponent)
		}
	}
}
