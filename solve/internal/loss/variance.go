package loss

import "math"

// Variance is the sum of squares within blocks, as a percentage of the total.
type Variance struct {
	dims   int
	points []float64 // centred, and scaled so that their squares sum to 100
}

// NewVariance returns the objective for n units with the given coordinates.
func NewVariance(n int, at func(u int) []float64) *Variance {
	v := &Variance{dims: len(at(0))}
	v.points = make([]float64, 0, n*v.dims)
	for u := range n {
		v.points = append(v.points, at(u)...)
	}
	shrink(v.points, 1)
	centre(v.points, v.dims)
	total := 0.0
	for _, x := range v.points {
		total += float64(x * x)
	}
	scale := inverseRoot(total / 100)
	for i := range v.points {
		v.points[i] *= scale
	}
	return v
}

// Size gives a block its count, its sum of squares and its sum of points.
func (v *Variance) Size() (totals, imbalance int) { return 2 + v.dims, 0 }

func (v *Variance) Add(totals []float64, u int32, sign float64) {
	squares, sums := 0.0, totals[2:]
	for d, x := range v.points[int(u)*v.dims:][:len(sums)] {
		squares += float64(x * x)
		sums[d] += float64(sign * x)
	}
	totals[0] += sign
	totals[1] += float64(sign * squares)
}

func (v *Variance) Price(totals, _ []float64, _ float64) float64 {
	if totals[0] == 0 {
		return 0
	}
	squares := 0.0
	for _, sum := range totals[2:] {
		squares += float64(sum * sum)
	}
	return max(0, totals[1]-squares/totals[0])
}

// shrink divides every stride-th value by the largest of them, so that their squares
// neither overflow nor vanish.
func shrink(values []float64, stride int) {
	largest := 0.0
	for i := 0; i < len(values); i += stride {
		largest = max(largest, math.Abs(values[i]))
	}
	for i := 0; i < len(values) && largest > 0; i += stride {
		values[i] /= largest
	}
}

// centre subtracts from each of the dims coordinates its mean.
func centre(points []float64, dims int) {
	for d := range dims {
		sum := 0.0
		for i := d; i < len(points); i += dims {
			sum += points[i]
		}
		mean := sum / float64(len(points)/dims)
		for i := d; i < len(points); i += dims {
			points[i] -= mean
		}
	}
}

// inverseRoot returns the scale that turns a variance into 1, or 0 if there is none.
func inverseRoot(variance float64) float64 {
	if variance <= 0 {
		return 0
	}
	return 1 / math.Sqrt(variance)
}
