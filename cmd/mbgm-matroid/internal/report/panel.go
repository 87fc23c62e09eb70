package report

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A panel is a layout within a rectangle of a figure.
type panel struct {
	*figure
	layout
	across, up axis
}

// newPanel draws a title and axes within a frame. If
// fenced, a few far outliers do not stretch the axes, and land on their ends.
func newPanel(f *figure, l layout, title string, in frame, fenced bool) panel {
	from, to := in.from, in.to
	p := panel{figure: f, layout: l}
	p.across = fit(l.x, fenced, axis{start: from.x + margin, end: to.x - 14, title: l.xTitle})
	p.up = fit(l.y, fenced && !l.flat, axis{start: to.y - 44, end: from.y + 8, title: l.yTitle})
	if title != "" {
		f.write(label{X: p.across.start, Y: from.y + 16, Text: title, Colour: ink, Bold: true})
		p.up.end += 18
	}
	if l.projected && !l.flat {
		perPixel := max(p.across.perPixel(), p.up.perPixel())
		p.across.widen(perPixel / p.across.perPixel())
		p.up.widen(perPixel / p.up.perPixel())
	}
	f.horizontal(p.across, p.up.start, p.up.end)
	if !l.flat {
		f.vertical(p.up, p.across.start, p.across.end)
	}
	f.draw(shape{Path: box(point{p.across.start, p.up.start}, point{p.across.end, p.up.end}), Stroke: edge})
	return p
}

// fit gives an axis the range of the values, and a little more.
func fit(values []float64, fenced bool, a axis) axis {
	a.low, a.high = floats.Min(values), floats.Max(values)
	if fenced {
		a.low, a.high = bulk(values)
	}
	if size := max(math.Abs(a.low), math.Abs(a.high)); a.high-a.low <= max(1e-12*size, 1e-290) {
		room := max(1, size/100)
		a.low, a.high = a.low-room, a.high+room
	}
	a.widen(1 + 28/math.Abs(a.end-a.start))
	return a
}

// bulk returns the range of the values, leaving out those that lie further from the
// middle 98% than twice its width.
func bulk(values []float64) (low, high float64) {
	some := pick(values, sample(len(values), 10_000))
	slices.Sort(some)
	low, high = some[len(some)/100], some[len(some)-1-len(some)/100]
	floor, ceiling := low-2*(high-low), high+2*(high-low)
	for _, x := range values {
		if floor == ceiling || floor <= x && x <= ceiling {
			low, high = min(low, x), max(high, x)
		}
	}
	return low, high
}

// place returns the position of the layout's k-th unit.
func (p panel) place(k int) point { return point{p.across.at(p.x[k]), p.up.at(p.y[k])} }

// outside counts the units that lie beyond the axes.
func (p panel) outside() (units int) {
	for k, x := range p.x {
		if x < p.across.low || x > p.across.high || p.y[k] < p.up.low || p.y[k] > p.up.high {
			units++
		}
	}
	return units
}
