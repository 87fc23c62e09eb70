package stats

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// standardised holds columns with the shift and factor that give each mean 0 and
// variance 1, which keeps the normal equations well conditioned.
type standardised struct {
	columns      [][]float64
	mean, factor []float64
}

// standardise measures the columns on the units of positive weight. A constant
// column becomes 0.
func standardise(columns [][]float64, weight func(unit int) float64) standardised {
	s := standardised{make([][]float64, len(columns)), make([]float64, len(columns)), make([]float64, len(columns))}
	for c, column := range columns {
		s.columns[c], _ = rescale(column)
		var m moments
		for i, x := range s.columns[c] {
			m.add(x, weight(i))
		}
		s.mean[c] = m.mean
		if m.squares > 0 {
			s.factor[c] = 1 / math.Sqrt(m.variance())
		}
	}
	return s
}

// row writes a unit's standardised covariates to x.
func (s standardised) row(unit int, x []float64) {
	for c, column := range s.columns {
		x[c] = (column[unit] - s.mean[c]) * s.factor[c]
	}
}

// batch is the number of rows that a crossProduct sums at a time, which is faster
// than one at a time and loses less to rounding.
const batch = 512

// A crossProduct sums w·x·xᵀ over rows x, without keeping the rows.
type crossProduct struct {
	sum             [][]float64 // the lower triangle
	plain, weighted [][batch]float64
	waiting         int
}

func newCrossProduct(size int) *crossProduct {
	return &crossProduct{sum: newTriangle(size), plain: make([][batch]float64, size), weighted: make([][batch]float64, size)}
}

func newTriangle(size int) [][]float64 {
	rows := make([][]float64, size)
	for a := range rows {
		rows[a] = make([]float64, a+1)
	}
	return rows
}

func (c *crossProduct) add(w float64, x []float64) {
	for a, value := range x {
		c.plain[a][c.waiting], c.weighted[a][c.waiting] = value, w*value
	}
	c.waiting++
	if c.waiting == batch {
		c.flush()
	}
}

func (c *crossProduct) flush() {
	for a, row := range c.sum {
		for b := range row {
			row[b] += floats.Dot(c.plain[a][:c.waiting], c.weighted[b][:c.waiting])
		}
	}
	c.waiting = 0
}

// full returns the sum as a square matrix.
func (c *crossProduct) full() [][]float64 {
	c.flush()
	rows := make([][]float64, len(c.sum))
	for a := range rows {
		for b := range rows {
			rows[a] = append(rows[a], c.sum[max(a, b)][min(a, b)])
		}
	}
	return rows
}

// quadratic returns vᵀ·S·v, where S is the sum.
func (c *crossProduct) quadratic(v []float64) float64 {
	c.flush()
	total := 0.0
	for a, row := range c.sum {
		total += v[a] * (2*floats.Dot(row[:a], v[:a]) + row[a]*v[a])
	}
	return total
}

// A cholesky is the lower factor of a cross product. A column that earlier
// columns determine is redundant: its diagonal is 0, and so is its coefficient in
// every solution. A pivoting factorisation could drop an arm's column in place of
// the covariate that repeats it.
type cholesky [][]float64

// factorise uses up the sum.
func (c *crossProduct) factorise() cholesky {
	const negligible = 1e-12 // the share of a column's squares that is only rounding
	c.flush()
	l := cholesky(c.sum)
	l.factorise(func(diagonal float64) float64 { return negligible * diagonal })
	return l
}

// factorise replaces the lower triangle of a matrix by its factor. A column is
// redundant if what is left of its diagonal is at most the floor for that diagonal.
func (l cholesky) factorise(floor func(diagonal float64) float64) {
	for a, row := range l {
		l[:a].forward(row[:a])
		left := row[a] - floats.Dot(row[:a], row[:a])
		if left <= floor(row[a]) {
			left = 0
		}
		row[a] = math.Sqrt(left)
	}
}

func (l cholesky) redundant(a int) bool { return l[a][a] == 0 }

// forward replaces v by the solution of L·x = v.
func (l cholesky) forward(v []float64) {
	for a, row := range l {
		v[a] = l.divide(v[a]-floats.Dot(row[:a], v[:a]), a)
	}
}

// solve replaces v by the solution of L·Lᵀ·x = v.
func (l cholesky) solve(v []float64) {
	l.forward(v)
	l.backward(v)
}

// solveExactly is solve for a v whose entries are about 1 or less. It reports whether
// the equations of the redundant columns hold too.
func (l cholesky) solveExactly(v []float64) bool {
	const slack = 1e-6 // far above rounding
	ok := true
	for a, row := range l {
		left := v[a] - floats.Dot(row[:a], v[:a])
		ok = ok && (!l.redundant(a) || math.Abs(left) < slack)
		v[a] = l.divide(left, a)
	}
	l.backward(v)
	return ok
}

// backward replaces v by the solution of Lᵀ·x = v.
func (l cholesky) backward(v []float64) {
	for a := len(l) - 1; a >= 0; a-- {
		v[a] = l.divide(v[a], a)
		floats.AddScaled(v[:a], -v[a], l[a][:a])
	}
}

func (l cholesky) divide(x float64, a int) float64 {
	if l.redundant(a) {
		return 0
	}
	return x / l[a][a]
}
