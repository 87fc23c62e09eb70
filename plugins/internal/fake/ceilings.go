package fake

import (
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/plugins"
)

// NoRepeats returns the ceiling that no two of a set's cells are equal. The plugin
// "no-repeats" serves it on the column class.
func NoRepeats(cells []string) framework.Ceiling {
	return framework.CeilingFunc(len(cells), func(rows []int) bool { return sound(question{rows: rows, region: cells}) })
}

var noRepeats = plugins.Plugin{
	Name:                "no-repeats",
	Columns:             []plugins.Column{{Name: "class"}},
	InterchangeableRows: true,
	SetupCeiling:        func(in *plugins.Input) (framework.Ceiling, error) { return NoRepeats(in.Strings("class")), nil },
}

// serveCeiling serves a test of row numbers as a ceiling.
func serveCeiling(fits func(rows []int) bool) {
	plugins.Serve(plugins.Plugin{
		SetupCeiling: func(in *plugins.Input) (framework.Ceiling, error) { return framework.CeilingFunc(in.Rows, fits), nil },
	})
}

// noneOrThree is no ceiling.
func noneOrThree(rows []int) bool { return len(rows) == 0 || len(rows) == 3 }

// chaperoned is no ceiling, but only a few sets show it: up to three rows fit, but
// the first two do so together only beside the third.
func chaperoned(rows []int) bool {
	return len(rows) <= 3 && (!slices.Contains(rows, 0) || !slices.Contains(rows, 1) || slices.Contains(rows, 2))
}
