package cli

import (
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/problem"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/report"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/summary"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/words"
	"github.com/mbgm/mbgm-matroid/solve"
)

// describe prints a result for people. If bounded is false, nothing is known of
// its lower bound.
func describe(ctx context.Context, w io.Writer, p *problem.Problem, result *solve.Result, bounded bool, loss report.Loss, slack float64) {
	line := func(title, format string, args ...any) {
		fmt.Fprintf(w, "%-14s %s\n", title, fmt.Sprintf(format, args...))
	}
	sizes := make([]int, len(result.Diameters))
	for _, block := range result.Block {
		if block != solve.Unassigned {
			sizes[block]++
		}
	}
	placed, unplaced, spare := countPlaced(p, result)
	if placed == 0 {
		line("Blocks", "none")
	} else {
		span := words.Count(slices.Max(sizes), "unit")
		if least := slices.Min(sizes); least < slices.Max(sizes) {
			span = fmt.Sprintf("%d to %s", least, span)
		}
		line("Blocks", "%d, of %s, holding %d in all", len(sizes), span, placed)
	}
	if result.MostBlocks > len(sizes) {
		line("Most blocks", "no partition has more than %d", result.MostBlocks)
	} else if result.MostBlocks > 0 {
		line("Most blocks", "no partition has more")
	}
	line("Every block", "%s", p.Requirement)
	if placed < p.Data.Rows {
		line("Unassigned", "%s", unassigned(p, unplaced, spare))
	}
	if placed == 0 {
		return
	}
	switch {
	case !bounded:
		line("Cost", "%.6g", result.Cost)
	case unplaced > 0:
		line("Cost", "%.6g, %s for the units placed", result.Cost, verdict(result))
	case result.MostBlocks > 0:
		line("Cost", "%.6g, %s for %s", result.Cost, verdict(result), words.Count(len(sizes), "block"))
	default:
		line("Cost", "%.6g, %s", result.Cost, verdict(result))
	}
	if math.IsInf(slack, 1) {
		line("Slack", "no limit on the cost, so the loss alone decided")
	} else if slack > 1 {
		line("Slack", "the cost may be %v times the least found, for a lower loss", slack)
	}
	line("Mean diameter", "%.6g", result.MeanDiameter)
	if loss.Whole {
		line(loss.Name, "%.0f %s", loss.Value, loss.Detail)
	} else if loss.Name != "" {
		line(loss.Name, "%.6g %s", loss.Value, loss.Detail)
	}
	if result.Cost > 0 {
		line("Widest pair", "%s", p.Name(ctx, result.Widest[:]...))
	}
	if units := slices.Sorted(slices.Values(result.Certificate.Units)); len(units) > 0 {
		title := "Bound set by"
		if result.Optimal {
			title = "Cost forced by"
		}
		line(title, "%s", p.Name(ctx, units...))
	}
	if assumption := p.Assumption(); bounded && assumption != "" {
		line("Bound assumes", "that %s", assumption)
	}
	if result.Stopped {
		line("Stopped early", "with more time the blocks may be tighter")
	}
}

// countPlaced counts the units in a block, the required ones in none, and the others.
func countPlaced(p *problem.Problem, result *solve.Result) (placed, unplaced, spare int) {
	for unit, block := range result.Block {
		switch {
		case block != solve.Unassigned:
			placed++
		case p.Required == nil || p.Required[unit]:
			unplaced++
		default:
			spare++
		}
	}
	return placed, unplaced, spare
}

func unassigned(p *problem.Problem, unplaced, spare int) string {
	var reasons []string
	for _, reason := range []struct {
		rows int
		why  string
	}{
		{unplaced, "left out by the caliper"},
		{p.Graph.Dropped, "on islands"},
		{spare - p.Graph.Dropped, "outside the target and not needed"},
		{p.Data.Rows - p.Data.Units, "with missing cells"},
	} {
		if reason.rows > 0 {
			reasons = append(reasons, words.Count(reason.rows, "row")+" "+reason.why)
		}
	}
	return strings.Join(reasons, ", ")
}

// verdict says how good the cost is.
func verdict(result *solve.Result) string {
	switch {
	case result.Optimal:
		return "optimal"
	case result.LowerBound == 0:
		return "with no lower bound above 0"
	}
	percent := summary.GapPercent(result)
	return fmt.Sprintf("within %.1f%% of optimal (lower bound %.6g)", max(percent, 0.1), result.LowerBound)
}
