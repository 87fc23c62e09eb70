// Package covariate turns a table's columns into the numbers that distances and
// regressions use: text becomes indicators, and an imputed column gains one.
package covariate

import (
	"fmt"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
)

// Limits on indicators, each of which takes eight bytes a unit.
const (
	MaxCategories     = 500           // in one column
	MaxIndicatorCells = 1_000_000_000 // units × categories of one column
)

// A Set holds expanded covariates. Its slices have one entry an expanded column.
type Set struct {
	Columns [][]float64 // one value a unit; numeric columns are shared, not copied
	Names   []string    // "age", "race=black" or "age (missing)"; not yet safe on a terminal
	Source  []int       // which of the given columns each came from
}

// Requests asks for the named columns as covariates.
func Requests(names []string) []table.Request {
	requests := make([]table.Request, len(names))
	for at, name := range names {
		requests[at] = table.Request{Name: name, Kind: table.Covariate}
	}
	return requests
}

// Load is [Expand] on the columns that data holds for [Requests] of names.
func Load(data *table.Data, names []string) (*Set, error) {
	var columns []*table.Column
	for _, request := range Requests(names) {
		columns = append(columns, data.Column(request))
	}
	return Expand(columns)
}

// Expand expands columns that were read as [table.Covariate].
//
// Numbers and dates stay one column, followed by an indicator of the imputed
// units if there are any. Text with two categories becomes one indicator, as if
// it were coded 0 and 1. With more, each category gets one, so that none is
// special; they sum to 1, and a regression must drop one.
func Expand(columns []*table.Column) (*Set, error) {
	s := &Set{}
	for source, c := range columns {
		add := func(name string, values []float64) {
			s.Columns, s.Names, s.Source = append(s.Columns, values), append(s.Names, name), append(s.Source, source)
		}
		if c.Values != nil {
			add(c.Name, c.Values)
			if len(c.Imputed) > 0 {
				imputed := make([]float64, len(c.Values))
				for _, unit := range c.Imputed {
					imputed[unit] = 1
				}
				add(c.Name+" "+table.MissingLevel, imputed)
			}
			continue
		}
		if most := min(MaxCategories, MaxIndicatorCells/max(1, len(c.Codes))); len(c.Levels) > most {
			return nil, fmt.Errorf("column %s is text with %d different values, such as %s, but a covariate may have at most %d: "+
				"leave it out, group its values, or match on it with --exact",
				table.Quote(c.Name), len(c.Levels), table.Quote(c.Levels[0]), most)
		}
		for code, level := range c.Levels {
			if len(c.Levels) != 2 || level > c.Levels[1-code] {
				add(c.Name+"="+level, indicator(c.Codes, code))
			}
		}
	}
	return s, nil
}

func indicator(codes []int, code int) []float64 {
	values := make([]float64, len(codes))
	for unit := range codes {
		if codes[unit] == code {
			values[unit] = 1
		}
	}
	return values
}

// Spread turns one weight a given column into one an expanded column. It returns
// nil for nil.
func (s *Set) Spread(weights []float64) []float64 {
	if weights == nil {
		return nil
	}
	spread := make([]float64, len(s.Source))
	for at, source := range s.Source {
		spread[at] = weights[source]
	}
	return spread
}
