package bench

import (
	"fmt"
	"math"
)

// territories sets even, compact blocks of a grid beside a least sum on the same graph, and
// their borders beside those of equal squares.
func territories(cells int) judge {
	const blocks = 50
	graph := " --adjacency " + edgesFile
	floor := job{shape: grid, units: cells, constraint: "--min-sum pop=1000" + graph}
	even := floor.under(fmt.Sprintf("--blocks %d --even pop=1%% --prefer compact --slack inf", blocks) + graph)
	// The lines between the squares cross the whole grid, in both directions.
	squares := 2 * (math.Sqrt(blocks) - 1) * float64(gridSide(cells))
	return func(run func(job) outcome) (goals []goal) {
		for _, method := range methods {
			base, ours, tenfold := run(floor.by(method)), run(even.by(method)), run(even.by(method).on(10*cells))
			goals = append(goals,
				goal{"time, " + method + " / `--min-sum` alone", ours.seconds / base.seconds, 10},
				goal{fmt.Sprintf("pairs cut, %s / the %s of squares", method, thousands(int(math.Round(squares)))), ours.loss / squares, 1.25},
				goal{"time of ten times the cells, " + method, tenfold.seconds / ours.seconds, 15})
		}
		return goals
	}
}
