package report

import "fmt"

// The most regions that are listed, and the most columns of totals and of means.
const (
	mostRegions = 1000
	mostColumns = 8
)

// rowsInView is how many rows show before a table scrolls, of which a phone gives no sign.
const rowsInView = 18

// regions lists each region with its colour, size, totals and means. It returns nil if
// the blocks are no regions.
func (r *report) regions() *grid {
	if len(r.regionColours) == 0 {
		return nil
	}
	g := &grid{Head: []string{"Region", "Units"}, Colours: r.regionColours, Caption: "A region’s number is its block in the output."}
	for block, size := range r.sizes[:min(len(r.sizes), mostRegions)] {
		g.Rows = append(g.Rows, []string{fmt.Sprint(block + 1), count(size)})
	}
	if len(g.Rows) < len(r.sizes) {
		g.Caption += fmt.Sprintf(" The table holds the first %s of %s regions.", count(len(g.Rows)), count(len(r.sizes)))
	} else if len(g.Rows) > rowsInView {
		g.Caption += " The table holds all " + count(len(g.Rows)) + " regions."
	}
	const totalDigits, meanDigits = 12, 5 // a total is to be held against its limit
	for _, sum := range r.Sums[:min(len(r.Sums), mostColumns)] {
		g.Head = append(g.Head, "Total "+clip(sum.Name, labelLength))
		for block, total := range r.totals(sum.Amounts)[:len(g.Rows)] {
			g.Rows[block] = append(g.Rows[block], significant(total, totalDigits))
		}
	}
	for c, column := range r.Columns[:min(len(r.Columns), mostColumns)] {
		g.Head = append(g.Head, "Mean "+r.name(c))
		for block, total := range r.totals(column)[:len(g.Rows)] {
			g.Rows[block] = append(g.Rows[block], significant(total/float64(r.sizes[block]), meanDigits))
		}
	}
	if len(r.Columns) > 0 {
		g.Caption += " A mean counts each unit once."
	}
	if max(len(r.Sums), len(r.Columns)) > mostColumns {
		g.Caption += fmt.Sprintf(" Totals and means each stop at the first %d columns.", mostColumns)
	}
	return g
}

// totals adds up a column within each block.
func (r *report) totals(column []float64) []float64 {
	totals := make([]float64, len(r.sizes))
	for unit, block := range r.Result.Block {
		if block >= 0 {
			totals[block] += column[unit]
		}
	}
	return totals
}
