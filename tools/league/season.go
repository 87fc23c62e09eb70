package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/metric"
	"github.com/mbgm/mbgm-matroid/oracles/graphic"
	"github.com/mbgm/mbgm-matroid/solve"
)

const (
	teams      = 8
	division   = teams / 2
	days       = 98
	fortnight  = 14
	crossShare = 0.12 // of games that are between the divisions
)

type game struct{ day, home, away int }

func (g game) fortnight() int { return (g.day - 1) / fortnight }

// season returns one game a day between random teams, mostly of one division.
func season() []game {
	random := rand.New(rand.NewPCG(1, 1))
	games := make([]game, days)
	for i := range games {
		pair, own := random.Perm(division), division*random.IntN(2)
		other := own
		if random.Float64() < crossShare {
			other, pair[1] = division-own, random.IntN(division)
		}
		games[i] = game{i + 1, own + pair[0], other + pair[1]}
	}
	return games
}

func teamName(team int) string { return fmt.Sprintf("%c%d", "WE"[team/division], team%division+1) }

func gamesCSV(games []game) string {
	var out strings.Builder
	out.WriteString("day,fortnight,home,away\n")
	for _, g := range games {
		fmt.Fprintf(&out, "%d,%d,%s,%s\n", g.day, g.fortnight()+1, teamName(g.home), teamName(g.away))
	}
	return out.String()
}

// A panel is one way to split the season.
type panel struct {
	title   string
	windows []window
}

type window struct {
	games     []game // in order of day
	connected bool
}

// panelsOf splits games by the calendar, and by the solver.
func panelsOf(ctx context.Context, games []game) ([]panel, error) {
	edges, day, calendar := make([][2]int, len(games)), make([]float64, len(games)), make([]int, len(games))
	for i, g := range games {
		edges[i], day[i], calendar[i] = [2]int{g.home, g.away}, float64(g.day), g.fortnight()
	}
	oracle, err := graphic.New(edges)
	if err != nil {
		return nil, err
	}
	space, err := metric.FromColumns([][]float64{day}, metric.Options{})
	if err != nil {
		return nil, err
	}
	result, err := solve.Solve(ctx, solve.Problem{Space: space, Oracle: oracle}, solve.Options{})
	if err != nil {
		return nil, err
	}
	return []panel{
		{"Fortnights", windowsOf(games, oracle, calendar)},
		{"Blocks of --graphic home,away", windowsOf(games, oracle, result.Block)},
	}, nil
}

func windowsOf(games []game, oracle framework.Oracle, block []int) []window {
	windows := make([]window, slices.Max(block)+1)
	for b := range windows {
		var units []int
		for unit, g := range games {
			if block[unit] == b {
				units, windows[b].games = append(units, unit), append(windows[b].games, g)
			}
		}
		windows[b].connected = framework.Spans(oracle, units)
	}
	return windows
}
