package plugins_test

import (
	"fmt"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/oracles/graphic"
	"github.com/mbgm/mbgm-matroid/plugins"
)

// Any oracle becomes a plugin, with all its capabilities, by returning it from
// Setup.
func ExampleServe() {
	plugins.Serve(plugins.Plugin{
		Name:    "graphic",
		Columns: []plugins.Column{{Name: "from"}, {Name: "to"}},
		Setup: func(in *plugins.Input) (framework.Oracle, error) {
			return graphic.FromLabels(in.Strings("from"), in.Strings("to"))
		},
	})
}

// A unit test needs no host.
func ExamplePlugin_Load() {
	oneMinor := plugins.Plugin{
		Name:    "one-minor",
		Columns: []plugins.Column{{Name: "age"}},
		Args:    []plugins.Arg{{Name: "adult", Default: "18"}},
		Setup: func(in *plugins.Input) (framework.Oracle, error) {
			adult, err := in.IntArg("adult", 0)
			if err != nil {
				return nil, err
			}
			age, err := in.Ints("age")
			return framework.Func(in.Rows, func(rows []int) bool {
				return len(rows) == 0 || len(rows) == 1 && age[rows[0]] < adult
			}), err
		},
	}
	matroid, err := oneMinor.Load(3, map[string][]string{"years": {"34", "19", "7"}}, map[string]string{"age": "years"})
	fmt.Println(framework.Basis(matroid), err)

	_, err = oneMinor.Load(2, map[string][]string{"age": {"34", "old"}}, nil)
	fmt.Println(err)
	// Output:
	// [2] <nil>
	// row 2 of column "age" is "old", which is no whole number
}
