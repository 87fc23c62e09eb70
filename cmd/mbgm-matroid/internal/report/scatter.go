package report

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"
)

// mostDots is the number of units that can be told apart in one plot.
const mostDots = 2500

// panelHeight is the height of every plot but a full one on a wide page.
const panelHeight = 340

// Colours and markers of classes. Either tells the first four apart, so the plot
// survives colour blindness and a grey printer.
var (
	colours = []string{"#1f6fb2", "#e07b00", "#00946b", "#b0559b", "#6b4f2a", "#4cb4e0", "#a89a00", "#444444"}
	markers = []marker{circle, triangle, square, diamond}
)

// Styles that the plots and their legend share.
var (
	blockStyle      = shape{Fill: "#7d93ad", Opacity: 0.16, Stroke: "#93a4b8", Thickness: 0.6}
	widestStyle     = shape{Fill: alert, Opacity: 0.12, Stroke: alert, Thickness: 1.4}
	forcingStyle    = shape{Stroke: ink, Thickness: 1.4}
	unassignedStyle = shape{Stroke: muted, Thickness: 1}
)

// scatter draws every unit and block or, if they are too many, two maps of all units
// and two close-ups.
func (r *report) scatter() *figure {
	all := r.layOut(sample(r.units, r.units))
	return r.atBothWidths(func(r *report) *figure { return r.drawScatter(all) })
}

func (r *report) drawScatter(all layout) *figure {
	const fullHeight = 520
	f := &figure{Width: r.width, Description: "The blocks on a scatter plot"}
	var whole panel
	if r.units <= mostDots {
		f.Height = fullHeight
		if all.flat || r.onPhone() {
			f.Height = panelHeight
		}
		whole = newPanel(f, all, "", frame{to: point{f.Width, f.Height}}, true)
		r.drawBlocks(whole)
		f.Caption = "Each mark is a unit, and each outline a block."
	} else {
		whole = r.drawDensity(f, all)
		f.Caption = "The two upper plots hold all " + counted(r.units, "unit") + "."
		r.drawCloseUps(f, all)
	}
	f.legend(margin, r.keys())

	if all.flat {
		f.Caption += " The units differ in one direction only: height just keeps them apart."
	} else if all.projected {
		f.Caption += " The axes are the directions in which the units shown differ most, so blocks that seem to overlap may be apart in another."
	}
	if outside := whole.outside(); outside > 0 {
		f.Caption += " Far outliers (" + counted(outside, "unit") + ") are drawn on the frame."
	}
	return f
}

func (r *report) drawCloseUps(f *figure, all layout) {
	if r.widest < 0 {
		return
	}
	frames := r.twoFrames(f, panelHeight, 0)
	neighbours := 120
	if all.projected || all.flat { // then blocks overlap, and fewer can be told apart
		neighbours = 24
	}
	thinned := false
	typical := slices.Index(r.Result.Diameters, r.medianDiameter)
	for k, view := range []struct {
		title string
		unit  int
	}{
		{"Around a typical block", slices.Index(r.Result.Block, typical)},
		{"Around the widest block", r.Result.Widest[0]},
	} {
		units := r.around(view.unit, neighbours)
		thinned = thinned || len(units) > mostDots
		r.drawBlocks(newPanel(f, r.layOut(units), view.title, frames[k], false))
	}
	f.Caption += " In the close-ups each mark is a unit, and each outline a block."
	if thinned {
		f.Caption += " These blocks are large, so only " + count(mostDots) + " of their units are marked."
	}
}

// around returns, in increasing order, a unit, those nearest to it, and all that
// share a block with one of them.
func (r *report) around(centre, neighbours int) []int {
	type neighbour struct {
		unit     int
		distance float64
	}
	nearest := []neighbour{{centre, -1}}
	for unit := range r.units {
		next := neighbour{unit, r.Space.Distance(centre, unit)}
		if len(nearest) < neighbours || next.distance < nearest[neighbours-1].distance {
			at, _ := slices.BinarySearchFunc(nearest, next, func(a, b neighbour) int { return cmp.Compare(a.distance, b.distance) })
			nearest = slices.Insert(nearest, at, next)[:min(len(nearest)+1, neighbours)]
		}
	}
	var units []int
	shown := make([]bool, len(r.sizes))
	for _, n := range nearest {
		if block := r.Result.Block[n.unit]; block >= 0 {
			shown[block] = true
		} else {
			units = append(units, n.unit)
		}
	}
	for unit, block := range r.Result.Block {
		if block >= 0 && shown[block] {
			units = append(units, unit)
		}
	}
	slices.Sort(units)
	return units
}

// drawBlocks outlines the blocks of a panel's units, and marks the units.
func (r *report) drawBlocks(p panel) {
	area := (p.across.end - p.across.start) * (p.up.start - p.up.end)
	radius := math.Round(10*min(3.4, max(1.4, math.Sqrt(area/float64(len(p.units)))/7))) / 10

	points := map[int][]point{}
	for k, unit := range p.units {
		if block := r.Result.Block[unit]; block >= 0 {
			points[block] = append(points[block], p.place(k))
		}
	}
	var widest shape
	for _, block := range slices.Sorted(maps.Keys(points)) {
		s := blockStyle
		if block == r.widest {
			s = widestStyle
		} else if r.regionColours != nil || !r.classesShown() {
			s.Fill, s.Stroke = r.colourOf(block), r.colourOf(block)
		}
		if r.regionColours != nil {
			s.Fill = r.colourOf(block)
		}
		s.Path = outline(points[block], radius+2.6)
		s.Tip = r.blockName(block)
		if block == r.widest {
			widest = s
		} else {
			p.draw(s)
		}
	}
	p.draw(widest)
	r.drawUnits(p, radius)
	r.drawForcing(p, radius+4.5)
}

func (r *report) drawUnits(p panel, radius float64) {
	var unassigned strings.Builder
	paths := map[string][]string{} // by colour
	for _, k := range sample(len(p.units), mostDots) {
		unit := p.units[k]
		if block := r.Result.Block[unit]; block < 0 {
			unassigned.WriteString(cross(p.place(k), radius*0.9))
		} else if r.classesShown() {
			class := r.Class[unit]
			paths[colours[class]] = append(paths[colours[class]], markers[class%len(markers)](p.place(k), radius))
		} else {
			paths[r.colourOf(block)] = append(paths[r.colourOf(block)], circle(p.place(k), radius))
		}
	}
	s := unassignedStyle
	s.Path = unassigned.String()
	p.draw(s)
	for _, colour := range slices.Sorted(maps.Keys(paths)) {
		marks := shape{Path: strings.Join(paths[colour], ""), Fill: colour, Opacity: 0.9}
		if r.regionColours != nil { // their light colours need a rim
			marks.Stroke, marks.Thickness = borderInk, radius/8
		}
		p.draw(marks)
	}
}

// colourOf returns a block's colour, which for a region is the same throughout the page.
func (r *report) colourOf(block int) string {
	if r.regionColours != nil {
		return r.regionColours[block]
	}
	return colours[block%len(colours)]
}

// drawForcing rings the units that set the bound, and names the first.
func (r *report) drawForcing(p panel, radius float64) {
	for rank, unit := range r.forcing() {
		k, shown := slices.BinarySearch(p.units, unit)
		if !shown {
			continue
		}
		p.ring(p.place(k), radius, r.unitName(unit))
		if rank == 0 {
			p.nameRing(p.place(k), radius, r.unitName(unit), point{(p.across.start + p.across.end) / 2, p.up.end})
		}
	}
}

func (f *figure) ring(at point, radius float64, tip string) {
	s := forcingStyle
	s.Path, s.Tip = circle(at, radius), tip
	f.draw(shape{Path: s.Path, Stroke: white, Thickness: 3.4}) // shows it on a dark ground
	f.draw(s)
}

// nameRing writes a name on the side of a ring that faces top, the middle of its frame's upper side.
func (f *figure) nameRing(at point, radius float64, name string, top point) {
	const room = 150 // half the frame of a close-up
	l := label{X: at.x + radius + 5, Y: max(at.y+4, top.y+12), Text: shortened(name, room), Colour: ink, Bold: true, Halo: true}
	if at.x > top.x {
		l.X, l.Anchor = at.x-radius-5, "end"
	}
	f.write(l)
}

// classesShown reports whether colours stand for classes. If not, they stand for blocks.
func (r *report) classesShown() bool { return len(r.Classes) > 0 && len(r.Classes) <= len(colours) }

func (r *report) keys() []key {
	var keys []key
	if r.classesShown() {
		for c := range r.Classes {
			keys = append(keys, key{clip(r.Treatment, labelLength) + " = " + r.class(c), markers[c%len(markers)], shape{Fill: colours[c]}})
		}
	}
	if r.placed < r.units {
		keys = append(keys, key{"unassigned", cross, unassignedStyle})
	}
	pill := func(p point, r float64) string { return outline([]point{{p.x - 2, p.y}, {p.x + 2, p.y}}, r+1) }
	keys = append(keys, key{"block", pill, blockStyle}, key{"widest block", pill, widestStyle})
	if len(r.forcing()) > 0 {
		keys = append(keys, r.forcingKey())
	}
	return keys
}

// forcingKey explains the rings. Their units prove the lower bound, which is the cost only if that is optimal.
func (r *report) forcingKey() key {
	text := "sets the bound"
	if r.Result.Optimal {
		text = "forces the cost"
	}
	return key{text, func(p point, radius float64) string { return circle(p, radius+1) }, forcingStyle}
}
