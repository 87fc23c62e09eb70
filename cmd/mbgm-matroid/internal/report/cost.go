package report

import "github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/summary"

// verdict says in a few words how good the answer is.
func (r *report) verdict() string {
	result := r.Result
	switch {
	case result.Optimal:
		return "Optimal"
	case result.LowerBound == 0:
		return "No bound on the optimum"
	}
	return "Within " + number(summary.GapPercent(result)) + "% of optimal"
}

// cost draws the cost between its lower bound and twice that.
func (r *report) cost() *figure {
	result := r.Result
	f := &figure{Width: pageWidth, Height: 116, Description: "The cost against its lower bound"}
	f.Caption = "The cost is the largest distance between two units of one block. No blocks that meet the request cost less than the lower bound."
	if r.placed < r.units {
		f.Caption += " The bound holds for blocks that place every required unit that these place."
	}
	if !result.Guaranteed {
		f.Caption += " These distances break the triangle inequality, so the cost need not be within twice the bound."
	}
	if result.Stopped {
		f.Caption += " The search was stopped early: a full run may do better."
	}
	a := axis{high: 1.04 * max(result.Cost, 2*result.LowerBound), start: 12, end: pageWidth - 12, title: "distance"}
	if a.high == 0 {
		f.Height, f.Caption = 0, "The cost is 0: within each block, the distance between any two units is 0."
		return f
	}
	const top, bottom = 30, 54
	f.horizontal(a, bottom+20, bottom+20)
	bound, twice, cost := a.at(result.LowerBound), a.at(2*result.LowerBound), a.at(result.Cost)
	band := func(from, to float64, colour, text, anchor string) {
		f.draw(shape{Path: box(point{from, top}, point{to, bottom}), Fill: colour})
		if to-from > textWidth(text)+16 {
			x := map[string]float64{"start": from + 8, "end": to - 8}[anchor]
			f.write(label{X: x, Y: bottom - 8, Text: text, Anchor: anchor, Colour: muted})
		}
	}
	band(a.start, bound, faint, "proven impossible", "start")
	band(bound, cost, pale, "the optimum is in here", "start")
	if result.Guaranteed {
		band(cost, twice, "#eef5fb", "guaranteed: at most twice the bound", "end")
	}
	f.draw(shape{Path: line(point{bound, top}, point{bound, bottom + 16}), Stroke: ink, Thickness: 1.5})
	f.draw(shape{Path: line(point{cost, top - 20}, point{cost, bottom}), Stroke: accent, Thickness: 2.5})
	below := label{X: bound - 6, Y: bottom + 14, Text: "lower bound " + number(result.LowerBound), Anchor: "end", Colour: ink, Bold: true}
	if bound < textWidth(below.Text)+20 {
		below.X, below.Anchor = bound+6, "start"
	}
	f.write(below)
	f.write(label{X: cost - 7, Y: top - 8, Text: "cost " + number(result.Cost), Anchor: "end", Colour: accent, Bold: true})
	return f
}
