// Treatment is the treatment matroid as a plugin that has only the plain test.
package main

import (
	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/plugins"
)

func main() {
	plugins.Serve(plugins.Plugin{
		Name:    "treatment",
		Summary: "every block has a unit of each class",
		Columns: []plugins.Column{{Name: "treat", Help: "the unit's class"}},
		Setup:   setup,
	})
}

func setup(in *plugins.Input) (framework.Oracle, error) {
	codes, classes := in.Codes("treat")
	class, seenIn, question := codes[0], make([]int, classes), 0
	return framework.Func(in.Rows, func(units []int) bool {
		question++
		for _, unit := range units {
			if seenIn[class[unit]] == question {
				return false
			}
			seenIn[class[unit]] = question
		}
		return true
	}), nil
}
