package report

import (
	"slices"

	"github.com/paulmach/orb"
	"gonum.org/v1/gonum/floats"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/geo"
)

// A ground is the shapes that a map shows, and their units.
type ground struct {
	*geo.Map
	unitOf  []int  // by shape; -1 for a row that is no unit
	degrees bool   // the coordinates are longitude and latitude
	points  bool   // there are no polygons or lines
	note    string // ends the caption
}

// newGround takes the input's map, or makes one of a plain table that has two covariates
// and a graph. It returns nil if there is nothing to draw.
func (r *report) newGround() *ground {
	g := &ground{Map: r.Map}
	if r.Map == nil && r.Adjacency != nil && len(r.Columns) == 2 {
		g = r.tableAsPoints()
	}
	if g.Map == nil || g.Bound().IsEmpty() {
		return nil
	}
	g.unitOf = slices.Repeat([]int{-1}, len(g.Shapes))
	for unit := range r.units {
		g.unitOf[r.row(unit)-1] = unit
	}
	undrawn := 0
	for _, s := range g.Shapes {
		if s.Empty() {
			undrawn++
		}
	}
	if r.Map != nil && undrawn > 0 {
		g.note = " The map leaves out " + counted(undrawn, "feature") + " without geometry."
	}
	g.degrees = g.InDegrees()
	g.points = !slices.ContainsFunc(g.Shapes, func(s geo.Shape) bool { return len(s.Polygons)+len(s.Lines) > 0 })
	return g
}

// tableAsPoints places each unit at its two covariates. They share a scale unless their
// ranges are so unlike that they can hardly be in the same units.
func (r *report) tableAsPoints() *ground {
	const mostAspect = 5
	across, up := r.planeColumns()
	x, y, stretch := r.Columns[across], r.Columns[up], 1.0
	g := &ground{Map: &geo.Map{Shapes: make([]geo.Shape, r.row(r.units-1)), Projected: !r.Geographic}}
	g.note = " Across is " + r.name(across) + ", and up is " + r.name(up) + "."
	wide, tall := floats.Max(x)-floats.Min(x), floats.Max(y)-floats.Min(y)
	if !r.Geographic && min(wide, tall) > 0 && max(wide, tall) > mostAspect*min(wide, tall) {
		stretch = wide / tall
		g.note += " Each has its own scale."
	}
	for unit := range r.units {
		g.Shapes[r.row(unit)-1].Points = orb.MultiPoint{{x[unit], y[unit] * stretch}}
	}
	return g
}

func (r *report) shapeOf(unit int) geo.Shape { return r.ground.Shapes[r.row(unit)-1] }

// blockOf returns the block of a shape, or -1.
func (r *report) blockOf(shape int) int {
	if shape < 0 || r.ground.unitOf[shape] < 0 {
		return -1
	}
	return r.Result.Block[r.ground.unitOf[shape]]
}
