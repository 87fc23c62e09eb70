package report

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/geo"
	"github.com/mbgm/mbgm-matroid/metric"
	"github.com/mbgm/mbgm-matroid/solve"
)

// hostile is a user's text that would run, or break the markup, if it were not escaped.
const hostile = `</text></svg><img src=x onerror=alert(1)>"'&` + "\x00\u202e\uffff\xff"

// A scene describes a generated input.
type scene struct {
	units, covariates, classes int
	size                       int                               // the most units in a block, or 0 for 8
	value                      func(unit int, x float64) float64 // changes the normal covariates
	change                     func(*Input)
}

var scenes = map[string]scene{
	"plain":         {units: 300, covariates: 2, classes: 2},
	"no-treatment":  {units: 2400, covariates: 2},
	"one-covariate": {units: 200, covariates: 1, classes: 3},
	"many":          {units: 300, covariates: 45, classes: 15, size: 40},
	"large":         {units: 20_000, covariates: 2, classes: 2},
	"large-flat":    {units: 5000, covariates: 1},
	"large-many":    {units: 5000, covariates: 4, classes: 4},
	"one-block":     {units: 4000, covariates: 2, classes: 2, size: 4000},
	"one-unit":      {units: 1, covariates: 3},
	"all-equal":     {units: 3000, covariates: 3, classes: 2, value: func(int, float64) float64 { return 7 }},
	"ties":          {units: 3000, covariates: 2, classes: 2, value: func(_ int, x float64) float64 { return math.Round(x) }},
	"huge":          {units: 50, covariates: 2, value: func(_ int, x float64) float64 { return 1e100 * x }},
	"offset":        {units: 50, covariates: 2, value: func(_ int, x float64) float64 { return 1.7e9 + 1000*x }},
	"tiny":          {units: 3000, covariates: 2, value: func(_ int, x float64) float64 { return 1e-12 * x }},
	"outlier": {units: 400, covariates: 2, classes: 2, value: func(unit int, x float64) float64 {
		if unit == 7 {
			return 1e4
		}
		return x
	}},
	"matrix": {units: 150, covariates: 3, classes: 2, change: func(in *Input) {
		in.Names, in.Columns, in.Space = nil, nil, metric.FromFunc(in.Space.Len(), in.Space.Distance)
		in.Result.Guaranteed, in.Shortcut, in.Result.LowerBound = false, true, in.Result.Cost/30
	}},
	"unassigned": {units: 300, covariates: 2, classes: 2, change: func(in *Input) {
		for unit, block := range in.Result.Block {
			if block == 3 {
				in.Result.Block[unit] = solve.Unassigned
			}
		}
		in.Result.Block[0], in.Result.Block[1] = 3, 3
		in.Class[0], in.Class[1] = 0, 1
		in.Target, in.Notes = []bool{false, true}, []string{"3 rows were dropped."}
	}},
	"none-placed": {units: 2600, covariates: 2, classes: 2, change: func(in *Input) {
		in.Result = &solve.Result{Block: slices.Repeat([]int{solve.Unassigned}, 2600), Optimal: true, Guaranteed: true}
	}},
	"rules": {units: 60, covariates: 2, change: func(in *Input) {
		in.Result.Guaranteed, in.Result.Guarantee, in.Assumption = false, 4, "the plugin is a rule"
		in.Loss = Loss{Name: "Information loss", Value: 12.5, Detail: "% of the sum of squares"}
		in.IDColumn, in.IDs = "patient", func(units []int) (ids []string, _ error) {
			for _, unit := range units {
				ids = append(ids, fmt.Sprintf("p%03d", unit))
			}
			return ids, nil
		}
		in.Result.Certificate.Units = []int{7}
	}},
	"pairs": {units: 64, covariates: 2, size: 2, change: func(in *Input) {
		in.Result.Guaranteed, in.MaxSize = false, 2
		in.Result.Certificate = solve.Certificate{Kind: solve.Barrier, Units: []int{1, 2, 3}, Shared: []int{4}}
		in.IDColumn, in.IDs = "id", func([]int) ([]string, error) { return nil, io.ErrUnexpectedEOF }
	}},
	"clusters": {units: 64, covariates: 2, change: func(in *Input) {
		in.Result.Guaranteed, in.AskedBlocks, in.Slack = false, 8, math.Inf(1)
		in.Result.Certificate = solve.Certificate{Kind: solve.Colouring, Units: sample(64, 9)}
		in.Loss = Loss{Name: "Borders", Value: 1234567, Whole: true}
	}},
	"most": {units: 64, covariates: 2, change: func(in *Input) {
		in.Result.Guaranteed, in.Result.MostBlocks = false, 9
	}},
	"map": {units: 256, covariates: 2, change: func(in *Input) {
		onGrid(8)(in)
		in.Result.Certificate.Kind = solve.Component
	}},
	"large-map":   {units: 128 * 128, covariates: 2, change: onGrid(2)},
	"points":      {units: 256, covariates: 2, size: 16, change: chained},
	"many-points": {units: 12_000, covariates: 2, size: 6, change: chained},
	"graph":       {units: 64, covariates: 10, change: chained},
	"odd-shapes":  {units: 5, covariates: 2, size: 1, change: oddShapes},
	"one-point": {units: 1, covariates: 1, change: func(in *Input) {
		in.Map = &geo.Map{Shapes: []geo.Shape{{Points: orb.MultiPoint{{0, 0}}}}}
	}},
	"hostile": {units: 40, covariates: 2, classes: 2, change: func(in *Input) {
		long := hostile + strings.Repeat("W", 1<<20)
		in.Source, in.Command, in.Version, in.Method, in.Requirement, in.Distance = hostile, long, hostile, hostile, hostile, hostile
		in.Names, in.Treatment, in.Classes = []string{"<b>x</b>", long}, "</th><img>", []string{"<img>\x00\uffff", "]]>&"}
		in.Adjacency, in.Sums = [][2]int{{0, 1}}, []Sum{{hostile, in.Columns[0]}}
		in.Notes, in.Assumption = slices.Repeat([]string{hostile}, 100), hostile
		in.IDColumn, in.IDs = hostile, func(units []int) ([]string, error) { return slices.Repeat([]string{long}, len(units)), nil }
	}},
}

func (s scene) input(t testing.TB) Input {
	t.Helper()
	random := rand.New(rand.NewPCG(1, 2))
	in := Input{Source: "study.csv", Command: "mbgm-matroid solve study.csv", Version: "v1", Method: "best", Requirement: "has 2 units"}
	for c := range s.covariates {
		column := make([]float64, s.units)
		for unit := range column {
			if column[unit] = random.NormFloat64(); s.value != nil {
				column[unit] = s.value(unit, column[unit])
			}
		}
		in.Names, in.Columns = append(in.Names, fmt.Sprint("x", c+1)), append(in.Columns, column)
	}
	space, err := metric.FromColumns(in.Columns, metric.Options{})
	if err != nil {
		t.Fatal(err)
	}
	in.Space, in.Class = space, make([]int, s.units)
	for c := range s.classes {
		in.Treatment, in.Classes = "treat", append(in.Classes, fmt.Sprint(c))
	}
	in.Result = &solve.Result{Block: make([]int, s.units), Guaranteed: true}
	s.split(&in, sample(s.units, s.units), 0)
	in.Result.LowerBound, in.Result.Optimal = in.Result.Cost/1.25, in.Result.Cost == 0
	if in.Result.Cost > 0 {
		in.Result.Certificate = solve.Certificate{Kind: solve.Ball, Units: []int{in.Result.Widest[1]}}
	}
	if s.change != nil {
		s.change(&in)
	}
	return in
}

// split halves the units until they fit in a block, and deals the classes out within
// it. Unlike the solver's, these blocks stay the same as the solver improves.
func (s scene) split(in *Input, units []int, depth int) {
	if len(units) > cmp.Or(s.size, 8) {
		column := in.Columns[depth%len(in.Columns)]
		slices.SortFunc(units, func(a, b int) int { return cmp.Compare(column[a], column[b]) })
		s.split(in, units[:len(units)/2], depth+1)
		s.split(in, units[len(units)/2:], depth+1)
		return
	}
	result, diameter := in.Result, 0.0
	for k, i := range units {
		result.Block[i], in.Class[i] = len(result.Diameters), k%max(1, s.classes)
		for _, j := range units[:k] {
			if diameter = max(diameter, in.Space.Distance(i, j)); diameter > result.Cost {
				result.Cost, result.Widest = diameter, [2]int{j, i}
			}
		}
	}
	result.Diameters = append(result.Diameters, diameter)
	result.MeanDiameter += diameter * float64(len(units)) / float64(s.units)
}

func pageOf(t testing.TB, in Input) string {
	t.Helper()
	var page strings.Builder
	if err := Write(&page, in); err != nil {
		t.Fatal(err)
	}
	return page.String()
}
