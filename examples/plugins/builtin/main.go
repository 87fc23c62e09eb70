// Builtin serves the built-in treatment oracle as a plugin. The kit passes on
// all of its capabilities, its quotas among them.
package main

import (
	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/oracles/treatment"
	"github.com/mbgm/mbgm-matroid/plugins"
)

func main() {
	plugins.Serve(plugins.Plugin{
		Name:                "treatment",
		Summary:             "every block has units of each class",
		Columns:             []plugins.Column{{Name: "treat", Help: "the unit's class"}},
		Args:                []plugins.Arg{{Name: "per-class", Help: "units of each class in a block", Default: "1"}},
		InterchangeableRows: true,
		Setup: func(in *plugins.Input) (framework.Oracle, error) {
			perClass, err := in.IntArg("per-class", 1)
			if err != nil {
				return nil, err
			}
			return treatment.FromLabels(in.Strings("treat"), perClass)
		},
	})
}
