package fake

import (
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
