package bench

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
)

// The shapes in this file come with a graph, and make a few large blocks hard to find.

// rollRow draws a point of a swiss roll as scikit-learn does, and adds its id.
func rollRow(random *rand.Rand, id int) []float64 {
	angle := 1.5 * math.Pi * (1 + 2*random.Float64())
	row := []float64{angle * math.Cos(angle), 21 * random.Float64(), angle * math.Sin(angle)}
	for i := range row {
		row[i] += random.NormFloat64() / 20
	}
	return append(row, float64(id))
}

// pictureRow draws a pixel's grey level, and adds its id. The picture has nine discs of
// different greys on a background that darkens to one side.
func pictureRow(random *rand.Rand, pixel, side int) []float64 {
	down, across := 3*float64(pixel/side)/float64(side), 3*float64(pixel%side)/float64(side)
	grey := 0.1 * across
	if math.Hypot(math.Mod(down, 1)-0.5, math.Mod(across, 1)-0.5) < 0.4 {
		grey = 0.5 + 0.05*(3*math.Floor(down)+math.Floor(across))
	}
	return []float64{grey + random.NormFloat64()/25, float64(pixel)}
}

// writeNearestEdges pairs each point with its k nearest. It takes quadratic time.
func writeNearestEdges(w io.Writer, columns [][]float64, k int) error {
	out, n := bufio.NewWriter(w), len(columns[0])
	fmt.Fprintln(out, "from,to")
	squares := make([]float64, n)
	for point := range n {
		var nearest []int // in order of distance
		for other := range n {
			if other == point {
				continue
			}
			squares[other] = 0
			for _, column := range columns {
				difference := column[point] - column[other]
				squares[other] += float64(difference * difference)
			}
			if len(nearest) < k || squares[other] < squares[nearest[k-1]] {
				nearest = append(nearest[:min(k-1, len(nearest))], other)
				slices.SortStableFunc(nearest, func(a, b int) int { return cmp.Compare(squares[a], squares[b]) })
			}
		}
		for _, other := range nearest {
			fmt.Fprintf(out, "%d,%d\n", point, other)
		}
	}
	return out.Flush()
}
