package report

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/mbgm/mbgm-matroid/metric"
)

// A layout places some units on a plane.
type layout struct {
	units          []int
	x, y           []float64 // in the order of units
	xTitle, yTitle string
	projected      bool // the axes are no covariates, and share one scale
	flat           bool // there is only one direction, so y only keeps units and classes apart
}

// layOut uses the covariates as axes if there are at most two, and otherwise the
// two directions in which these units differ most.
func (r *report) layOut(units []int) layout {
	l := layout{units: units}
	switch len(r.Columns) {
	case 1:
		l.x, l.xTitle = pick(r.Columns[0], units), r.name(0)
	case 2:
		across, up := r.planeColumns()
		l.x, l.xTitle = pick(r.Columns[across], units), r.name(across)
		l.y, l.yTitle = pick(r.Columns[up], units), r.name(up)
	default:
		l.projected = true
		l.x, l.y = project(r.Space, units)
		l.xTitle = r.orient("first direction", l.x, units)
		if l.y != nil {
			l.yTitle = r.orient("second direction", l.y, units)
		}
	}
	if l.y == nil {
		l.flat, l.y = true, make([]float64, len(units))
		for k, unit := range units {
			_, jitter := math.Modf(float64(unit) * math.Phi)
			l.y[k] = jitter
			if r.classesShown() {
				l.y[k] += 1.4 * float64(r.Class[unit])
			}
		}
	}
	return l
}

// planeColumns returns which of two covariates runs across, and which up.
func (r *report) planeColumns() (across, up int) {
	if r.Geographic {
		return 1, 0
	}
	return 0, 1
}

// pick returns the items at the given positions.
func pick[T any](items []T, positions []int) []T {
	picked := make([]T, len(positions))
	for k, at := range positions {
		picked[k] = items[at]
	}
	return picked
}

// orient turns a direction so that it rises with the covariate that it follows most
// closely, and returns a title that names that covariate.
func (r *report) orient(title string, position []float64, units []int) string {
	const plain = 0.5 // a weaker correlation is not worth naming
	some := sample(len(units), 5000)
	along, sampled := pick(position, some), pick(units, some)
	closest, strongest := -1, plain
	for c, column := range r.Columns {
		if correlation := stat.Correlation(along, pick(column, sampled), nil); math.Abs(correlation) > math.Abs(strongest) {
			closest, strongest = c, correlation
		}
	}
	if closest < 0 {
		return title
	}
	floats.Scale(math.Copysign(1, strongest), position)
	return title + " (rises with " + clip(r.Names[closest], 16) + ")"
}

// sample returns at most most of the numbers below n, spread by the golden ratio so
// that no period in the table's order can bias them.
func sample(n, most int) []int {
	chosen := make([]int, min(n, most))
	for k := range chosen {
		chosen[k] = k
		if n > most {
			_, fraction := math.Modf(float64(k) * math.Phi)
			chosen[k] = int((float64(k) + fraction) * float64(n) / float64(most))
		}
	}
	return chosen
}

// project places units on the plane that best keeps their distances, by the
// landmark scaling of de Silva and Tenenbaum: classical scaling of a few units, from
// which each unit's distances to them give its place. It asks for a fixed number of
// distances a unit. If the units lie on a line, y is nil.
func project(space metric.Space, units []int) (x, y []float64) {
	landmarks := sample(len(units), min(150, max(40, 20_000_000/len(units))))
	m := len(landmarks)
	distances := finiteDistances(space, pick(units, landmarks))
	squared := func(unit int, to []float64) []float64 {
		for a, d := range distances(unit) {
			to[a] = d * d
		}
		return to
	}
	products, means := make([]float64, m*m), make([]float64, m)
	for a, landmark := range landmarks {
		means[a] = stat.Mean(squared(units[landmark], products[a*m:(a+1)*m]), nil)
	}
	mean := stat.Mean(means, nil)
	for at := range products {
		products[at] = (means[at/m] + means[at%m] - mean - products[at]) / 2
	}

	directions := leading(mat.NewSymDense(m, products))
	coordinates := [2][]float64{make([]float64, len(units))}
	if len(directions) == 2 {
		coordinates[1] = make([]float64, len(units))
	}
	offsets := make([]float64, m)
	for k, unit := range units {
		floats.Sub(squared(unit, offsets), means)
		for d, direction := range directions {
			coordinates[d][k] = -floats.Dot(direction, offsets) / 2
		}
	}
	return coordinates[0], coordinates[1]
}

// finiteDistances returns a function that gives a unit's distances to the landmarks, valid
// until its next call. An infinite one cannot be drawn, so it becomes the shortest way
// through another landmark, or if there is none, twice the longest between landmarks.
func finiteDistances(space metric.Space, landmarks []int) func(unit int) []float64 {
	between, longest := make([][]float64, len(landmarks)), 0.0
	for a, from := range landmarks {
		for _, to := range landmarks {
			d := space.Distance(from, to)
			between[a] = append(between[a], d)
			if !math.IsInf(d, 1) {
				longest = max(longest, d)
			}
		}
	}
	direct, finite := make([]float64, len(landmarks)), make([]float64, len(landmarks))
	return func(unit int) []float64 {
		for a, landmark := range landmarks {
			direct[a] = space.Distance(unit, landmark)
		}
		copy(finite, direct)
		for a, d := range direct {
			if math.IsInf(d, 1) {
				finite[a] = 2 * longest
				for via, leg := range direct {
					finite[a] = min(finite[a], leg+between[a][via])
				}
			}
		}
		return finite
	}
}

// leading returns up to two eigenvectors, those of the largest eigenvalues that are
// more than rounding, each over the root of its eigenvalue.
func leading(products *mat.SymDense) (directions [][]float64) {
	var eigen mat.EigenSym
	if !(mat.Trace(products) < math.Inf(1)) || !eigen.Factorize(products, true) {
		return nil
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	values := eigen.Values(nil)
	for k, value := range slices.Backward(values) {
		if len(directions) == 2 || value <= 1e-9*values[len(values)-1] {
			break
		}
		direction := mat.Col(nil, k, &vectors)
		floats.Scale(1/math.Sqrt(value), direction)
		directions = append(directions, direction)
	}
	return directions
}
