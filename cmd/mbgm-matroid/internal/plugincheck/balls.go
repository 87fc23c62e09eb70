package plugincheck

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/mbgm/mbgm-matroid/solve"
)

// mostBalls is how many of a certificate's units are looked at. Most certificates have
// fewer, and each ball costs a pass over the table.
const mostBalls = 16

// certificateBalls returns the balls of the certificate's units, or of an even spread
// of them. A unit's ball is the units that could share a block with it which is
// narrower than the bound, the nearest first.
func certificateBalls(p solve.Problem, result *solve.Result) [][]int {
	units := result.Certificate.Units
	balls := make([][]int, min(len(units), mostBalls))
	for at := range balls {
		balls[at] = ballOf(p, units[at*len(units)/len(balls)], result.LowerBound*(1-solve.Tolerance))
	}
	return balls
}

func ballOf(p solve.Problem, centre int, radius float64) []int {
	distances := map[int]float64{}
	for unit := range p.Space.Len() {
		if distance := p.Space.Distance(centre, unit); distance < radius && compatible(p, centre, unit) {
			distances[unit] = distance
		}
	}
	ball := slices.Collect(maps.Keys(distances))
	if p.Adjacency != nil {
		ball = reachable(p.Adjacency, centre, distances)
	}
	slices.SortFunc(ball, func(a, b int) int { return cmp.Or(cmp.Compare(distances[a], distances[b]), cmp.Compare(a, b)) })
	return ball
}

// compatible reports whether the strata and the covariates' calipers let two units be
// in one block.
func compatible(p solve.Problem, a, b int) bool {
	tooFar := func(c solve.CovariateCaliper) bool {
		return math.Abs(c.Values[a]-c.Values[b]) > c.Width*(1+solve.Tolerance)
	}
	return (p.Strata == nil || p.Strata[a] == p.Strata[b]) && !slices.ContainsFunc(p.CovariateCalipers, tooFar)
}

// reachable returns the units that start reaches along edges, among the keys of within.
func reachable(edges [][2]int, start int, within map[int]float64) []int {
	neighbours := map[int][]int{}
	for _, edge := range edges {
		a, b := edge[0], edge[1]
		_, hasA := within[a]
		_, hasB := within[b]
		if hasA && hasB {
			neighbours[a], neighbours[b] = append(neighbours[a], b), append(neighbours[b], a)
		}
	}
	reached, seen := []int{start}, map[int]bool{start: true}
	for at := 0; at < len(reached); at++ {
		for _, unit := range neighbours[reached[at]] {
			if !seen[unit] {
				reached, seen[unit] = append(reached, unit), true
			}
		}
	}
	return reached
}
