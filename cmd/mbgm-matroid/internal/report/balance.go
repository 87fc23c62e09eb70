package report

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/stats"
)

// The most covariates and classes that the balance section lists.
const (
	mostCovariates = 30
	mostClasses    = 12
)

// A balance is the section on how alike the classes, or the units of a block, are.
type balance struct {
	Plot    *figure
	Classes *grid
	Absent  string // why there is no plot
}

// A change is a figure for one covariate, without and with the blocks.
type change struct{ before, after float64 }

func (r *report) balance() balance {
	if len(r.Classes) < 2 {
		return r.spread()
	}
	design := stats.Design{Block: r.Result.Block, Arm: r.Class, Arms: len(r.Classes), Target: r.Target}
	b, err := design.Balance(r.Columns)
	if missing, ok := errors.AsType[*stats.MissingArmError](err); ok {
		return balance{Absent: fmt.Sprintf("Balance needs every class in every block, but block %d has no unit of class “%s”.",
			missing.Block+1, r.class(missing.Arm))}
	} else if err != nil {
		return balance{Absent: "Balance cannot be measured: " + err.Error() + "."}
	}
	if len(r.Columns) == 0 {
		return balance{Classes: r.classes(b), Absent: noCovariates}
	}
	title := "largest standardised difference of two classes"
	if design.Arms == 2 {
		title = "absolute standardised mean difference"
	}
	var changes []change
	for _, c := range b.Covariates {
		before, after := c.Largest()
		changes = append(changes, change{before, after})
	}
	caption := "Before: plain means over all units. After: means under the matching weights, which stand for " + r.population() +
		". A difference under 0.1 (the dashed line) is commonly taken as balanced."
	return balance{Plot: r.changes(changes, title, caption, 0.1), Classes: r.classes(b)}
}

const noCovariates = "The distances came as a matrix, so there are no covariates to compare."

// spread stands in for balance where there are no classes yet.
func (r *report) spread() balance {
	if len(r.Columns) == 0 {
		return balance{Absent: noCovariates}
	}
	if r.placed == len(r.sizes) {
		return balance{Absent: "No block has two units to compare."}
	}
	var changes []change
	for _, column := range r.Columns {
		changes = append(changes, change{1, stats.SpreadWithin(r.Result.Block, column)})
	}
	const caption = "With no classes to compare, this shows how much of each covariate’s spread is left within blocks. " +
		"Randomising within the blocks shrinks chance imbalance on it by about the same factor."
	return balance{Plot: r.changes(changes, "standard deviation, as a share of the overall one", caption, 0)}
}

func (r *report) population() string {
	if r.Target == nil {
		return "all units in blocks"
	}
	var names []string
	for c, targeted := range r.Target {
		if targeted && len(names) < mostClasses {
			names = append(names, "“"+r.class(c)+"”")
		}
	}
	return "the units of class " + strings.Join(names, " and ")
}

func (r *report) classes(b *stats.Balance) *grid {
	g := &grid{
		Head:    []string{clip(r.Treatment, labelLength), "Units", "With a weight", "Effective size"},
		Caption: "The effective size is the number of equally weighted units that would be as precise as the weighted class.",
	}
	for c, s := range b.Samples[:min(len(b.Samples), mostClasses)] {
		g.Rows = append(g.Rows, []string{r.class(c), count(s.Units), count(s.Weighted), count(int(math.Round(s.Effective)))})
	}
	if len(g.Rows) < len(b.Samples) {
		g.Caption += fmt.Sprintf(" These are the first %d of %s classes.", len(g.Rows), count(len(b.Samples)))
	}
	return g
}

// changes draws one row a covariate, with a dashed line at threshold unless that is 0.
func (r *report) changes(changes []change, title, caption string, threshold float64) *figure {
	return r.atBothWidths(func(r *report) *figure { return r.drawChanges(changes, title, caption, threshold) })
}

func (r *report) drawChanges(changes []change, title, caption string, threshold float64) *figure {
	const top, rowHeight, nameHeight = 22, 22.0, 14
	afters := make([]float64, len(changes))
	for c := range changes {
		afters[c] = changes[c].after
	}
	shown := highest(afters, mostCovariates)
	if len(shown) < len(changes) {
		caption += fmt.Sprintf(" These are the worst %d of %s covariates.", len(shown), count(len(changes)))
	}
	a := axis{high: 2 * threshold, start: margin, end: r.width - 140, title: title}
	for _, c := range shown {
		a.start = max(a.start, textWidth(r.name(c))+16)
		a.high = max(a.high, 1.04*changes[c].before, 1.04*changes[c].after)
	}
	pitch, name := rowHeight, label{X: a.start - 12, Y: 4, Anchor: "end", Colour: ink}
	if r.onPhone() { // each name stands above its row
		a.start, a.end = 8, r.width-120
		pitch, name = rowHeight+nameHeight, label{X: a.start, Y: 4 - nameHeight, Colour: ink, Halo: true}
	}
	level := func(row int) float64 { return top + pitch*float64(row+1) - rowHeight/2 }
	bottom := top + pitch*float64(len(shown))
	f := &figure{Width: r.width, Height: bottom + 42, Description: "Each covariate before and after: " + title, Caption: caption}
	f.horizontal(a, bottom, top)
	if threshold > 0 {
		f.draw(shape{Path: line(point{a.at(threshold), top}, point{a.at(threshold), bottom}), Stroke: muted, Dashed: true})
	}
	column := func(x float64, heading string, style shape, value func(change) float64) {
		style.Path = circle(point{x - textWidth(heading) - 9, top - 10}, 4)
		f.write(label{X: x, Y: top - 6, Text: heading, Anchor: "end", Colour: ink})
		for row, c := range shown {
			y := level(row)
			style.Path += circle(point{a.at(value(changes[c])), y}, 4.5)
			f.write(label{X: x, Y: y + 4, Text: fixed(value(changes[c])), Anchor: "end", Colour: ink})
		}
		f.draw(style)
	}
	links := shape{Stroke: pale, Thickness: 2}
	for row, c := range shown {
		y := level(row)
		l := name
		l.Y, l.Text = y+name.Y, r.name(c)
		f.write(l)
		links.Path += line(point{a.at(changes[c].before), y}, point{a.at(changes[c].after), y})
	}
	f.draw(links)
	column(r.width-76, "before", shape{Fill: white, Stroke: muted, Thickness: 1.5}, func(c change) float64 { return c.before })
	column(r.width-14, "after", shape{Fill: accent}, func(c change) float64 { return c.after })
	return f
}
