package exchange

import (
	"math"
	"slices"
)

// An assignment gives each row of a table its own column, at the least total price.
type assignment struct {
	rows, columns int
	prices        []float64 // row by row; +Inf forbids
	rowOf         []int     // by column, or -1
	columnOf      []int     // by row

	dual, distance []float64 // by column
	via            []int     // by column: the row from which its shortest path came
	order          []int     // the columns, settled ones first
}

// solve finds shortest augmenting paths, as Jonker and Volgenant do, and returns its
// work. Some assignment must have a finite price.
func (a *assignment) solve() (work int64) {
	a.rowOf, a.columnOf = filled(a.rowOf, a.columns, -1), filled(a.columnOf, a.rows, -1)
	a.dual, a.order = filled(a.dual, a.columns, 0), a.order[:0]
	for column := range a.columns {
		a.order = append(a.order, column)
	}
	for row := range a.rows {
		settled := a.search(row)
		work += int64(settled * a.columns)
		end := a.order[settled-1]
		for _, column := range a.order[:settled] {
			a.dual[column] += a.distance[column] - a.distance[end]
		}
		for end >= 0 {
			from := a.via[end]
			a.rowOf[end], a.columnOf[from], end = from, end, a.columnOf[from]
		}
	}
	return work
}

// search is Dijkstra's algorithm from a row to the nearest free column. It returns
// how many columns it settled, of which that one is the last.
func (a *assignment) search(row int) int {
	a.distance, a.via = filled(a.distance, a.columns, math.Inf(1)), filled(a.via, a.columns, row)
	offset := 0.0
	for settled := 0; ; settled++ {
		prices, best, least := a.prices[row*a.columns:][:a.columns], settled, math.Inf(1)
		for i := settled; i < a.columns; i++ {
			column := a.order[i]
			if d := offset + prices[column] - a.dual[column]; d < a.distance[column] {
				a.distance[column], a.via[column] = d, row
			}
			if d := a.distance[column]; d < least || d == least && a.rowOf[column] < 0 {
				best, least = i, d
			}
		}
		column := a.order[best]
		a.order[best], a.order[settled] = a.order[settled], column
		row = a.rowOf[column]
		if row < 0 {
			return settled + 1
		}
		offset = least - (a.prices[row*a.columns+column] - a.dual[column])
	}
}

func filled[T any](list []T, n int, value T) []T {
	list = slices.Grow(list[:0], n)[:n]
	for i := range list {
		list[i] = value
	}
	return list
}
