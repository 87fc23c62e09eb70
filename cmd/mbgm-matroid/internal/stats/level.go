package stats

import "slices"

// AssignLevel is [Assign] with the blocks' odd units drawn together, so that each
// arm's total is also what it is due, rounded up or down. Every unit still has exactly
// its chance of each arm. A seed gives other arms than in Assign, and as there, the
// order of the draws must not change.
func AssignLevel(block, shares []int, seed uint64) ([]int, error) {
	total, err := checkSizes(block, shares)
	if err != nil {
		return nil, err
	}
	random := newStream(seed)
	var blocks [][]int
	for _, units := range members(block) {
		blocks = append(blocks, units)
	}
	due := make([]int, 0, (len(blocks)+1)*len(shares))
	for _, units := range blocks {
		for _, share := range shares {
			due = append(due, share*len(units))
		}
	}
	counts := roundTable(due, len(shares), total, random)
	arm := slices.Repeat([]int{-1}, len(block))
	for b, units := range blocks {
		random.shuffle(units)
		for a, count := range counts[b*len(shares):][:len(shares)] {
			for _, i := range units[:count] {
				arm[i] = a
			}
			units = units[count:]
		}
	}
	return arm, nil
}

// roundTable divides a table, given row after row, by unit, and rounds each cell up or
// down at random so that it is right on average. Each row must sum to a multiple of
// unit, and keeps that sum. Each column's sum is rounded up or down too.
//
// It is Cox's controlled rounding. A last row is added to make the columns' sums whole.
// A row or column with one fraction then has another, so a walk from fraction to
// fraction closes a cycle. Adding and subtracting one amount in turn around the cycle
// keeps all sums, and makes at least one more cell whole.
func roundTable(cells []int, columns, unit int, random stream) []int {
	size, filler := len(cells), make([]int, columns)
	for at, x := range cells {
		filler[at%columns] = (filler[at%columns] + unit - x%unit) % unit
	}
	t := rounder{cells: append(cells, filler...), unit: unit, open: make([][]int, columns)}
	rows := make([]int, len(t.cells)/columns)
	for row := range rows {
		rows[row] = row
	}
	random.shuffle(rows) // so that neighbours in the table are not the ones to offset each other
	for column := range t.open {
		for _, row := range rows {
			t.open[column] = append(t.open[column], row*columns+column)
		}
	}
	for _, row := range slices.Backward(rows) {
		for cell := row * columns; cell < (row+1)*columns; cell++ {
			for t.cells[cell]%unit != 0 {
				t.shift(t.cycleFrom(cell), random)
			}
		}
	}
	for at := range t.cells {
		t.cells[at] /= unit
	}
	return t.cells[:size]
}

// A rounder is a table on its way to holding only multiples of unit.
type rounder struct {
	cells []int
	unit  int
	open  [][]int // by column: the cells that may still be fractions, taken from the end
	path  []int
}

// cycleFrom walks from a fraction, down its column and along a row in turn, until it
// can close a cycle. It returns the cycle's cells, which are even in number.
func (t *rounder) cycleFrom(cell int) []int {
	columns := len(t.open)
	t.path = append(t.path[:0], cell)
	for {
		cell = t.otherInColumn(cell)
		t.path = append(t.path, cell)
		for at := len(t.path) - 4; at >= 0; at -= 2 {
			if t.path[at]/columns == cell/columns {
				return t.path[at:]
			}
		}
		cell = t.otherInRow(cell)
		t.path = append(t.path, cell)
		for at := len(t.path) - 4; at >= 0; at -= 2 {
			if t.path[at]%columns == cell%columns {
				return t.path[at:]
			}
		}
	}
}

func (t *rounder) otherInRow(cell int) int {
	other := cell - cell%len(t.open)
	for other == cell || t.cells[other]%t.unit == 0 {
		other++
	}
	return other
}

func (t *rounder) otherInColumn(cell int) int {
	column := cell % len(t.open)
	for {
		open := t.open[column]
		switch last := len(open) - 1; {
		case t.cells[open[last]]%t.unit == 0:
			t.open[column] = open[:last]
		case open[last] == cell:
			open[last-1], open[last] = open[last], open[last-1]
		default:
			return open[last]
		}
	}
}

// shift moves the cycle's even cells one way and its odd cells the other, until one is
// whole. The way is drawn so that no cell moves on average.
func (t *rounder) shift(cycle []int, random stream) {
	up, down := t.unit, t.unit // how far the even cells can go
	for at, cell := range cycle {
		fraction := t.cells[cell] % t.unit
		if at%2 == 1 {
			fraction = t.unit - fraction
		}
		up, down = min(up, t.unit-fraction), min(down, fraction)
	}
	step := -down
	if random.below(up+down) < down {
		step = up
	}
	for _, cell := range cycle {
		t.cells[cell] += step
		step = -step
	}
}
