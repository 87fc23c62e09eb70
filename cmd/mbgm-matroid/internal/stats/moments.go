package stats

// moments is a running weighted mean and sum of squares about it, by Welford's
// update. A large offset costs it no precision, and equal values give exactly
// their value and 0.
type moments struct {
	weight, mean, squares float64
}

func (m *moments) add(x, weight float64) {
	if weight == 0 {
		return
	}
	m.weight += weight
	step := x - m.mean
	m.mean += float64(step * (weight / m.weight))
	m.squares += float64(weight * step * (x - m.mean))
}

// variance divides by the total weight.
func (m *moments) variance() float64 { return m.squares / m.weight }

func square(x float64) float64 { return float64(x * x) }
