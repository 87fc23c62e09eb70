// Regression serves the built-in linear oracle as a plugin. No two of its rows
// need be alike, so beside --linear it shows the price of a second process.
package main

import (
	"math/big"
	"strings"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/oracles/linear"
	"github.com/mbgm/mbgm-matroid/plugins"
)

func main() {
	plugins.Serve(plugins.Plugin{
		Name:                "regression",
		Summary:             "every block can fit a regression with an intercept",
		Args:                []plugins.Arg{{Name: "columns", Help: "regressors", Required: true, ListsColumns: true}},
		InterchangeableRows: true,
		Multiprocess:        true,
		Setup:               setup,
	})
}

func setup(in *plugins.Input) (framework.Oracle, error) {
	design, one := make([][]*big.Rat, in.Rows), big.NewRat(1, 1)
	for row := range design {
		design[row] = []*big.Rat{one}
	}
	for name := range strings.SplitSeq(in.Arg("columns"), ",") {
		if _, err := in.Floats(name); err != nil {
			return nil, err
		}
		for row, cell := range in.Strings(name) {
			exact, _ := new(big.Rat).SetString(strings.TrimSpace(cell)) // it is a number
			design[row] = append(design[row], exact)
		}
	}
	return linear.New(design)
}
