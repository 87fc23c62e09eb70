package geometry

import "math"

// A Norm turns the differences between two points' coordinates into a distance.
//
// Every product below is rounded by an explicit conversion, which stops the
// compiler from fusing it into the sum, so that all processors agree.
type Norm int

const (
	// Euclidean is the root of the summed squares.
	Euclidean Norm = iota
	// Manhattan is the sum of the absolute differences.
	Manhattan
	// Chebyshev is the largest absolute difference.
	Chebyshev
	// Arc is kilometres along the Earth between points on the unit sphere.
	Arc
)

// earthRadius is the mean radius in kilometres.
const earthRadius = 6371.0088

// Distance returns the distance between points a and b.
func (n Norm) Distance(a, b []float64) float64 { return n.length(n.key(a, b)) }

// key returns a number that orders pairs of points as their distance does, and
// is cheaper to find.
func (n Norm) key(a, b []float64) float64 {
	b = b[:len(a)]
	sum := 0.0
	switch n {
	case Manhattan:
		for i, x := range a {
			sum += math.Abs(x - b[i])
		}
	case Chebyshev:
		for i, x := range a {
			sum = max(sum, math.Abs(x-b[i]))
		}
	case Euclidean, Arc:
		sum = squares(a, b)
	}
	return sum
}

func squares(a, b []float64) (sum float64) {
	b = b[:len(a)]
	for i, x := range a {
		d := x - b[i]
		sum += float64(d * d)
	}
	return sum
}

// add folds one coordinate's gap, which is not negative, into a key.
func (n Norm) add(key, gap float64) float64 {
	switch n {
	case Manhattan:
		return key + gap
	case Chebyshev:
		return max(key, gap)
	default:
		return key + float64(gap*gap)
	}
}

// length turns a key into a distance.
func (n Norm) length(key float64) float64 {
	switch n {
	case Euclidean:
		return math.Sqrt(key)
	case Arc:
		return arc(math.Sqrt(key))
	default:
		return key
	}
}

func arc(chord float64) float64 {
	const beyondAnyChord = 3 // the points then lie in different strata
	if chord > beyondAnyChord {
		return earthRadius * chord
	}
	return 2 * earthRadius * math.Asin(min(1, chord/2))
}
