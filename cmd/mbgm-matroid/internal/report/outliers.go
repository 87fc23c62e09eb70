package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/mbgm/mbgm-matroid/solve"
)

// mostRows is the number of units that the table of forcing units lists.
const mostRows = 8

// forcing returns the first few of the units that prove the lower bound.
func (r *report) forcing() []int {
	units := r.Result.Certificate.Units
	return units[:min(len(units), mostRows)]
}

// A grid is a table of text, whose first row and column are headings.
type grid struct {
	Caption string
	Head    []string
	Rows    [][]string
	Colours []string // if not nil, each row starts with a swatch
}

// outliers lists the units that prove the bound, and the pair that sets the cost.
func (r *report) outliers() *grid {
	result, units := r.Result, r.forcing()
	if result.Cost == 0 {
		return nil
	}
	g := &grid{Caption: r.proof(), Head: []string{"Row", "Role", "Block"}}
	if r.IDColumn != "" {
		g.Head = slices.Insert(g.Head, 0, clip(r.IDColumn, labelLength))
	}
	if len(units) < len(result.Certificate.Units) {
		g.Caption += fmt.Sprintf(" The first %d are listed.", len(units))
	}
	remedy := "a caliper leaves them out"
	if r.AskedBlocks > 0 || result.MostBlocks > 0 { // neither goes with a caliper
		remedy = "remove them"
	}
	g.Caption += " The widest pair sets the cost. Check such rows for slips in the data: if they are true outliers, " + remedy + "."

	if len(r.Classes) > 0 {
		g.Head = append(g.Head, clip(r.Treatment, labelLength))
	}
	listed := slices.Clone(units)
	for _, unit := range result.Widest {
		if !slices.Contains(listed, unit) {
			listed = append(listed, unit)
		}
	}
	columns := r.telling(listed)
	for _, c := range columns {
		g.Head = append(g.Head, r.name(c))
	}
	if len(columns) < len(r.Columns) {
		g.Caption += fmt.Sprintf(" Of the %d covariates, these are the %d on which the rows are most unusual.", len(r.Columns), len(columns))
	}
	for at, unit := range listed {
		g.Rows = append(g.Rows, r.describe(unit, at < len(units), columns))
	}
	return g
}

// proof puts the certificate into words.
func (r *report) proof() string {
	c, bound := r.Result.Certificate, number(r.Result.LowerBound)
	rests := "The bound rests on " + counted(len(c.Units), "unit") + ". "
	switch c.Kind {
	case solve.Ball:
		return fmt.Sprintf("The units nearer than %s to %s are not enough for a block, so its block is at least that wide.", bound, r.unitName(c.Units[0]))
	case solve.Component:
		return fmt.Sprintf("The units that %s can reach through neighbours nearer to it than %s are not enough for a block, so its block is at least that wide.",
			r.unitName(c.Units[0]), bound)
	case solve.Centres:
		return rests + "Blocks narrower than " + bound + " would need one for each, and too few units lie near enough."
	case solve.Search:
		return rests + "An exhaustive search found no way to put each in a block narrower than " + bound + "."
	case solve.Colouring:
		return rests + "However they are sorted into " + counted(len(r.sizes), "block") + ", two that are at least " + bound + " apart share one."
	case solve.Crowd:
		return rests + fmt.Sprintf("Each of their blocks needs a scarce unit, and the %d of those nearer than %s have no room for them all.", len(c.Shared), bound)
	case solve.Barrier:
		return rests + fmt.Sprintf("With pairs narrower than %s, each lies in a group of its own with an odd number of units, "+
			"which needs a partner from outside, and %s can be such partners.", bound, counted(len(c.Shared), "unit"))
	}
	return ""
}

func (r *report) describe(unit int, proves bool, columns []int) []string {
	role, block := "widest pair", "none"
	if proves && slices.Contains(r.Result.Widest[:], unit) {
		role = "bound, widest pair"
	} else if proves {
		role = "bound"
	}
	if b := r.Result.Block[unit]; b >= 0 {
		block = fmt.Sprint(b + 1)
	}
	row := []string{fmt.Sprint(r.row(unit)), role, block}
	if r.IDColumn != "" {
		row = slices.Insert(row, 0, r.ids[unit])
	}
	if len(r.Classes) > 0 {
		row = append(row, r.class(r.Class[unit]))
	}
	for _, c := range columns {
		row = append(row, significant(r.Columns[c][unit], 6))
	}
	return row
}

// telling returns the few covariates on which one of the units lies most standard
// deviations from the mean.
func (r *report) telling(units []int) []int {
	const most = 5
	scores := make([]float64, len(r.Columns))
	for c, column := range r.Columns {
		mean, deviation := stat.MeanStdDev(column, nil)
		for _, unit := range units {
			if deviation > 0 {
				scores[c] = max(scores[c], math.Abs(column[unit]-mean)/deviation)
			}
		}
	}
	return highest(scores, most)
}

// highest returns, in increasing order, the positions of at most most of the highest scores.
func highest(scores []float64, most int) []int {
	order := sample(len(scores), len(scores))
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(scores[b], scores[a]) })
	order = order[:min(most, len(order))]
	slices.Sort(order)
	return order
}
