package report

import (
	"math"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/summary"
)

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

// guarantee returns the promised cost over the bound, or 0, and a sentence that says why
// if it is not 2.
func (r *report) guarantee() (factor int, reason string) {
	const open = ", so no ratio of the cost to the bound is promised beforehand. The bound still holds."
	switch {
	case r.Shortcut:
		return 0, " These distances break the triangle inequality" + open
	case r.Result.Guaranteed:
		return 2, ""
	case r.Result.Guarantee > 0:
		return r.Result.Guarantee, " The request is no single matroid, so the cost is guaranteed to be within " + count(r.Result.Guarantee) + " × the bound."
	case r.Slack > 1:
		return 0, " The loss came first" + open
	case r.Result.MostBlocks > 0:
		return 0, " The number of blocks came first" + open
	case r.Adjacency != nil:
		return 0, " Blocks must be connected" + open
	case r.MaxSize > 0:
		return 0, " Blocks have at most " + counted(r.MaxSize, "unit") + open
	}
	return 0, " No ratio of the cost to the bound is promised beforehand. The bound still holds."
}

// cost draws the cost between its lower bound and what is guaranteed.
func (r *report) cost() *figure {
	result := r.Result
	f := &figure{Width: r.width, Height: 116, Description: "The cost against its lower bound"}
	f.Caption = "The cost is the largest distance between two units of one block. No blocks that meet the request cost less than the lower bound."
	if r.placed < r.units {
		f.Caption += " The bound holds for blocks that place every required unit that these place."
	}
	if r.AskedBlocks > 0 || result.MostBlocks > 0 {
		f.Caption += " The bound holds for partitions into " + counted(len(r.sizes), "block") + "."
	}
	if math.IsInf(r.Slack, 1) {
		f.Caption += " The cost was free to rise for a lower loss."
	} else if r.Slack > 1 {
		f.Caption += " The cost could rise to " + number(r.Slack) + " × the least found, for a lower loss."
	}
	factor, promise := r.guarantee()
	f.Caption += promise
	if r.Assumption != "" {
		f.Caption += " The bound assumes that " + clip(r.Assumption, sentenceLength) + "."
	}
	if result.Stopped {
		f.Caption += " The search was stopped early: a full run may do better."
	}
	limit := float64(max(2, factor)) * result.LowerBound
	a := axis{high: 1.04 * max(result.Cost, limit), start: 12, end: r.width - 12, title: "distance"}
	if a.high == 0 {
		f.Height, f.Caption = 0, "The cost is 0: within each block, the distance between any two units is 0."
		return f
	}
	const top, bottom = 30, 54
	f.horizontal(a, bottom+20, bottom+20)
	bound, cost := a.at(result.LowerBound), a.at(result.Cost)
	band := func(from, to float64, colour, text, anchor string) {
		f.draw(shape{Path: box(point{from, top}, point{to, bottom}), Fill: colour})
		if to-from > textWidth(text)+16 {
			x := map[string]float64{"start": from + 8, "end": to - 8}[anchor]
			f.write(label{X: x, Y: bottom - 8, Text: text, Anchor: anchor, Colour: muted})
		}
	}
	band(a.start, bound, faint, "proven impossible", "start")
	band(bound, cost, pale, "the optimum is in here", "start")
	if factor > 0 {
		band(cost, a.at(limit), "#eef5fb", "guaranteed: at most "+count(factor)+" × the bound", "end")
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
