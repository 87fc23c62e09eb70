package report

import (
	"math"
	"slices"
	"strings"
)

// Shades of the two maps, from light to dark.
var (
	blues   = []string{"#dbe9f6", "#bad6eb", "#89bedc", "#539ecd", "#2b7bba", "#0b559f", "#08306b"}
	oranges = []string{"#feeccf", "#fdd3a0", "#fdb06b", "#f9883c", "#e45f13", "#b84103", "#7f2704"}
)

// drawDensity makes the figure two maps of all units, on a grid: how many each cell
// holds, and how wide their blocks are. It returns one of them.
func (r *report) drawDensity(f *figure, all layout) panel {
	const scaleHeight = 36
	frames := r.twoFrames(f, panelHeight, scaleHeight)
	crowd := newPanel(f, all, "Where the units are", frames[0], true)
	width := newPanel(f, all, "Where blocks are wide", frames[1], true)

	side := min(72, int(math.Sqrt(float64(r.units)/4)))
	units, placed, diameters := make([]float64, side*side), make([]float64, side*side), make([]float64, side*side)
	cell := func(a axis, value float64) int {
		return min(side-1, int(float64(side)*(a.at(value)-a.start)/(a.end-a.start)))
	}
	for unit, block := range r.Result.Block {
		at := cell(crowd.up, all.y[unit])*side + cell(crowd.across, all.x[unit])
		units[at]++
		if block >= 0 {
			placed[at]++
			diameters[at] += r.Result.Diameters[block]
		}
	}
	for at := range units {
		diameters[at] /= placed[at]
		if units[at] == 0 {
			units[at] = math.NaN()
		}
	}
	crowd.shade(units, side, blues, "units in a cell")
	width.shade(diameters, side, oranges, "mean diameter")
	r.drawForcing(width, 6)
	return crowd
}

// shade fills the cells of a square grid that are not NaN, and draws the scale below.
// The shades are evenly spaced in the root of the value, which shows the bulk and
// the peaks at once.
func (p panel) shade(cells []float64, side int, shades []string, title string) {
	values := slices.DeleteFunc(slices.Clone(cells), math.IsNaN)
	if len(values) == 0 {
		return
	}
	low, high := math.Sqrt(slices.Min(values)), math.Sqrt(slices.Max(values))
	shade := func(value float64) int {
		if math.IsNaN(value) {
			return -1
		}
		if high == low {
			return len(shades) / 2
		}
		return min(len(shades)-1, int(float64(len(shades))*(math.Sqrt(value)-low)/(high-low)))
	}
	corner := func(column, row int) point {
		return point{
			p.across.start + (p.across.end-p.across.start)*float64(column)/float64(side),
			p.up.start + (p.up.end-p.up.start)*float64(row)/float64(side),
		}
	}
	left, top := p.across.start+textWidth(title+significant(low*low, 3))+14, p.up.start+50
	paths := make([]strings.Builder, len(shades))
	for at, value := range cells {
		if s := shade(value); s >= 0 {
			paths[s].WriteString(box(corner(at%side, at/side), corner(at%side+1, at/side+1)))
		}
	}
	const swatch = 10
	for s, colour := range shades {
		x := left + float64(s*swatch)
		paths[s].WriteString(box(point{x, top}, point{x + swatch, top + 10}))
		// The stroke closes the seams that screens leave between cells.
		p.draw(shape{Path: paths[s].String(), Fill: colour, Stroke: colour, Thickness: 0.4})
	}
	p.write(label{X: p.across.start, Y: top + 9, Text: title, Colour: ink})
	p.write(label{X: left - 5, Y: top + 9, Text: significant(low*low, 3), Anchor: "end", Colour: muted})
	p.write(label{X: left + float64(len(shades)*swatch) + 5, Y: top + 9, Text: significant(high*high, 3), Colour: muted})
}
