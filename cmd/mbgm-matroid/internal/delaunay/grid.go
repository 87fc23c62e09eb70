package delaunay

import (
	"math"
	"math/bits"
	"slices"
)

// A Point lies on a square grid.
type Point [2]int32

// gridBits is the most bits in a coordinate. The sum in [inCircle] then fits in 128.
const gridBits = 30

// Snap moves points, which are at least one, to a grid whose step is about a billionth of
// their extent. The first coordinate of the result is the one in which they spread most.
func Snap(x, y []float64) []Point {
	extent := func(values []float64) float64 { return slices.Max(values) - slices.Min(values) }
	if extent(x) < extent(y) {
		x, y = y, x
	}
	_, exponent := math.Frexp(extent(x)) // scaling by a power of two keeps whole numbers exact
	points := make([]Point, len(x))
	for axis, values := range [][]float64{x, y} {
		least := slices.Min(values)
		for at, value := range values {
			points[at][axis] = int32(math.Round(math.Ldexp(value-least, gridBits-exponent)))
		}
	}
	return points
}

// onOneLine reports whether sorted points stray from one line by no more than [Snap] explains.
func onOneLine(points []Point) bool {
	if len(points) < 3 {
		return true
	}
	const mostSteps = 4 // a point and the ends of the line each move half a step along both axes, and twice that is allowed
	first, last := points[0], points[len(points)-1]
	most := mostSteps * int64(last[0]-first[0])
	return !slices.ContainsFunc(points, func(p Point) bool {
		area := cross(first, last, p)
		return max(area, -area) > most
	})
}

// cross returns twice the area of a triangle, which is positive if a, b and c run anticlockwise.
func cross(a, b, c Point) int64 {
	return int64(b[0]-a[0])*int64(c[1]-a[1]) - int64(b[1]-a[1])*int64(c[0]-a[0])
}

// inCircle reports whether d lies strictly within the circle through a, b and c, which run
// anticlockwise. It adds up the determinant in 128 bits.
func inCircle(a, b, c, d Point) bool {
	var high, low uint64
	add := func(p Point, area int64) {
		x, y := int64(p[0]-d[0]), int64(p[1]-d[1])
		square := uint64(x*x + y*y)
		termHigh, termLow := bits.Mul64(square, uint64(area))
		if area < 0 {
			termHigh -= square // as unsigned, the area was 2⁶⁴ too large
		}
		var carry uint64
		low, carry = bits.Add64(low, termLow, 0)
		high += termHigh + carry
	}
	add(a, cross(d, b, c))
	add(b, cross(d, c, a))
	add(c, cross(d, a, b))
	return int64(high) > 0 || high == 0 && low > 0
}
