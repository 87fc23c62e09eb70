package fake

import (
	"strconv"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/plugins"
)

// LeastSum returns the rule that a set's cells, small whole numbers, add up to 7.
// The plugin "least-sum" serves it on the column a.
func LeastSum(cells []string) framework.Rule {
	return framework.RuleFunc(len(cells), func(rows []int) bool {
		total := 0
		for _, row := range rows {
			amount, _ := strconv.Atoi(cells[row]) // other text is 0
			total += amount
		}
		return total >= 7
	})
}

var leastSum = plugins.Plugin{
	Name:                "least-sum",
	Columns:             []plugins.Column{{Name: "a"}},
	InterchangeableRows: true,
	SetupRule:           func(in *plugins.Input) (framework.Rule, error) { return LeastSum(in.Strings("a")), nil },
}

// exactlyThree is no rule.
var exactlyThree = plugins.Plugin{
	SetupRule: func(in *plugins.Input) (framework.Rule, error) {
		return framework.RuleFunc(in.Rows, func(rows []int) bool { return len(rows) == 3 }), nil
	},
}
