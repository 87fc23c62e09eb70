package report

import (
	"math"
	"slices"
	"strings"
)

// An axis maps values from low to high onto the positions from start to end.
type axis struct {
	low, high  float64
	start, end float64
	title      string
	whole      bool // ticks only at whole numbers
}

// at returns the position of a value. One beyond the axis lands on its end.
func (a axis) at(value float64) float64 {
	return a.start + (a.end-a.start)*min(1, max(0, (value-a.low)/(a.high-a.low)))
}

func (a axis) perPixel() float64 { return (a.high - a.low) / math.Abs(a.end-a.start) }

func (a *axis) widen(factor float64) {
	more := (a.high - a.low) * (factor - 1) / 2
	a.low, a.high = a.low-more, a.high+more
}

// roundStep returns the least of 1, 2 or 5 times a power of ten that is at least x.
func roundStep(x float64) float64 {
	power := math.Pow10(int(math.Floor(math.Log10(x))))
	for _, factor := range []float64{1, 2, 5} {
		if factor*power >= x {
			return factor * power
		}
	}
	return 10 * power
}

type tick struct {
	at   float64
	text string
}

// ticks returns round values that lie at least gap apart on the page, and the axis's
// title. Values that are too long to write are shifted and scaled, as the title then says.
func (a axis) ticks(gap float64) (ticks []tick, title string) {
	step := roundStep((a.high - a.low) * gap / math.Abs(a.end-a.start))
	if a.whole {
		step = max(1, step)
	}
	write := func(base, unit float64) (fits bool) {
		ticks, fits = nil, true
		first := math.Ceil(a.low/step - 1e-9)
		for k := 0.0; k < 30 && (first+k)*step <= a.high+step*1e-9; k++ {
			text := significant(math.Round(first+k-base/step)*step/unit, 12)
			ticks, fits = append(ticks, tick{a.at((first + k) * step), text}), fits && textWidth(text) <= margin-21
		}
		return fits
	}
	if write(0, 1) {
		return ticks, a.title
	}
	unit := math.Pow10(3 * int(math.Floor(math.Log10(step)/3+1e-9)))
	if write(0, unit) {
		return ticks, a.title + " (× " + number(unit) + ")"
	}
	base := math.Floor(a.low/(10*step)) * 10 * step
	write(base, unit)
	return ticks, a.title + " (× " + number(unit) + " + " + significant(base, 13) + ")"
}

// horizontal draws an axis at height y, with grid lines that rise to top.
func (f *figure) horizontal(a axis, y, top float64) {
	ticks, title := a.ticks(max(30, (a.end-a.start)/12))
	if len(ticks) > 1 && slices.ContainsFunc(ticks, func(t tick) bool { return textWidth(t.text)+12 > ticks[1].at-ticks[0].at }) {
		ticks, title = a.ticks(margin - 9)
	}
	var grid strings.Builder
	for _, t := range ticks {
		grid.WriteString(line(point{t.at, y + 4}, point{t.at, top}))
		if t.at+textWidth(t.text)/2 <= f.Width {
			f.write(label{X: t.at, Y: y + 17, Text: t.text, Anchor: "middle", Colour: muted})
		}
	}
	f.draw(shape{Path: grid.String(), Stroke: faint})
	f.draw(shape{Path: line(point{a.start, y}, point{a.end, y}), Stroke: edge})
	f.write(label{X: (a.start + a.end) / 2, Y: y + 35, Text: title, Anchor: "middle", Colour: ink})
}

// margin is the room that a vertical axis takes.
const margin = 72

// vertical draws an axis at x, with grid lines that run to right.
func (f *figure) vertical(a axis, x, right float64) {
	ticks, title := a.ticks(max(22, (a.start-a.end)/10))
	var grid strings.Builder
	widest := 0.0
	for _, t := range ticks {
		grid.WriteString(line(point{x - 4, t.at}, point{right, t.at}))
		f.write(label{X: x - 6, Y: t.at + 4, Text: t.text, Anchor: "end", Colour: muted})
		widest = max(widest, textWidth(t.text))
	}
	f.draw(shape{Path: grid.String(), Stroke: faint})
	f.write(label{X: x - min(widest+16, margin-11), Y: (a.start + a.end) / 2, Text: title, Anchor: "middle", Colour: ink, Upright: true})
}
