package report

import (
	"fmt"
	"math"
	"slices"
)

// blocks draws how the sizes and the diameters of the blocks are distributed.
func (r *report) blocks() *figure {
	if len(r.sizes) == 0 {
		return nil
	}
	sizes := make([]float64, len(r.sizes))
	for block, size := range r.sizes {
		sizes[block] = float64(size)
	}
	slices.Sort(sizes)
	diameters := slices.Sorted(slices.Values(r.Result.Diameters))
	f := &figure{Width: r.width, Description: "Histograms of block sizes and diameters"}
	least, most := int(sizes[0]), int(sizes[len(sizes)-1])
	if f.Caption = "Every block has " + counted(most, "unit") + "."; least < most {
		f.Caption = fmt.Sprintf("Blocks have from %s to %s, with a median of %s.", count(least), counted(most, "unit"), count(int(median(sizes))))
	}
	f.Caption += fmt.Sprintf(" Diameters run from %s to %s, with a median of %s.",
		number(diameters[0]), number(r.Result.Cost), number(r.medianDiameter))
	const height = 210
	frames := r.twoFrames(f, height, 0)
	left := f.histogram(sizes, frames[0], axis{title: "units in the block", whole: true})
	right := f.histogram(diameters, frames[1], axis{title: "diameter of the block"})
	if left || right {
		f.Caption += " A grey bar gathers the long tail."
	}
	return f
}

// median returns the lower median, which is one of the sorted values.
func median(sorted []float64) float64 { return sorted[(len(sorted)-1)/2] }

// histogram draws sorted values along a. If the highest hundredth would take most of
// the axis it shares the last bar, and histogram reports true.
func (f *figure) histogram(sorted []float64, in frame, a axis) (gathered bool) {
	const bins = 40
	a.start, a.end = in.from.x+margin, in.to.x-14
	low, high := 0.0, sorted[len(sorted)-1]
	if a.whole {
		low = sorted[0]
	}
	if most := sorted[len(sorted)-1-len(sorted)/100]; most > low && high-low > 3*(most-low) && (!a.whole || high-low > bins) {
		high, gathered = low+1.5*(most-low), true
	}
	step := 1.0
	if high-low > 1e-290 {
		step = roundStep((high - low) / bins)
	}
	shift := 0.0
	if a.whole {
		step, shift = max(1, step), 0.5
	}
	low = math.Floor(low/step) * step
	counts := make([]int, int((high-low)/step)+1)
	for _, x := range sorted {
		counts[int((min(x, high)-low)/step)]++
	}
	a.low, a.high = low-shift, low-shift+step*float64(max(len(counts), 6))

	up := axis{high: 1.04 * float64(slices.Max(counts)), start: in.to.y - 44, end: in.from.y + 8, title: "blocks", whole: true}
	f.vertical(up, a.start, a.end)
	f.horizontal(a, up.start, up.start)
	for bin, n := range counts {
		if n == 0 {
			continue
		}
		from := low + step*float64(bin)
		bar := shape{Fill: accent, Tip: "from " + number(from) + ": " + counted(n, "block")}
		if gathered && bin == len(counts)-1 {
			bar.Fill = muted
		}
		// Even one block among a million gets a bar that can be seen.
		top := min(up.at(float64(n)), up.start-1.5)
		bar.Path = box(point{a.at(from-shift) + 0.5, up.start}, point{a.at(from-shift+step) - 0.5, top})
		f.draw(bar)
	}
	return gathered
}
