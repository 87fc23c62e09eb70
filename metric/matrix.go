package metric

import (
	"errors"
	"fmt"
	"math"
)

// A Matrix is a [Space] given by a table of distances. It need not obey the
// triangle inequality: lower bounds hold without it, and only the promise that
// the cost is within twice the bound rests on it.
type Matrix struct {
	rows    [][]float64
	forbids bool
}

// FromMatrix returns the space in which rows[i][j] is the distance between
// units i and j. The matrix must be square, non-negative, symmetric up
// to rounding and zero on its diagonal. An infinite distance keeps two units
// out of one block. The matrix is kept, not copied. Errors count
// rows and columns from 1.
func FromMatrix(rows [][]float64) (*Matrix, error) {
	const rounding = 1e-9
	if len(rows) == 0 {
		return nil, errors.New("the distance matrix is empty")
	}
	forbids := false
	for i, row := range rows {
		if len(row) != len(rows) {
			return nil, fmt.Errorf("the distance matrix is not square: it has %d rows, but row %d has %d columns",
				len(rows), i+1, len(row))
		}
		for j, d := range row {
			forbids = forbids || math.IsInf(d, 1)
			switch {
			case !(d >= 0 && d <= largest) && !math.IsInf(d, 1):
				return nil, fmt.Errorf("the distance in row %d, column %d is %v: a distance is a number from 0 up, or inf to forbid the pair",
					i+1, j+1, d)
			case j == i && d != 0:
				return nil, fmt.Errorf("the distance in row %d, column %d is %v: a unit's distance to itself must be 0",
					i+1, j+1, d)
			case j < i && math.Abs(d-rows[j][i]) > rounding*min(d, rows[j][i]):
				return nil, fmt.Errorf("the distance matrix is not symmetric: row %d, column %d is %v, but row %d, column %d is %v",
					j+1, i+1, rows[j][i], i+1, j+1, d)
			}
		}
	}
	return &Matrix{rows, forbids}, nil
}

// Forbids reports whether any distance is infinite.
func (m *Matrix) Forbids() bool { return m.forbids }

// Len returns the number of units.
func (m *Matrix) Len() int { return len(m.rows) }

// Distance returns the distance between units i and j.
func (m *Matrix) Distance(i, j int) float64 { return m.rows[min(i, j)][max(i, j)] }

// Shortcut looks for units that break the triangle inequality: the way from a
// to b through via is shorter than their distance, by more than rounding to six
// digits explains. It tries every triple of up to 1,500 units. Beyond that it
// tries every via for an evenly spread sample of pairs, so finding none proves
// nothing.
func (m *Matrix) Shortcut() (a, via, b int, found bool) {
	const rounding, exhaustive = 2e-5, 1500
	n := m.Len()
	ratio := float64(n) / exhaustive
	stride := max(1, int(math.Ceil(ratio*ratio*ratio)))
	for a, from := range m.rows {
		for b := a + 1 + a%stride; b < n; b += stride {
			direct, to := from[b]*(1-rounding), m.rows[b][:len(from)]
			for via, d := range from {
				if d+to[via] < direct && !math.IsInf(direct, 1) {
					return a, via, b, true
				}
			}
		}
	}
	return 0, 0, 0, false
}
