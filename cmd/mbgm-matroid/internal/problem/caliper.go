package problem

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/family"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/usage"
	"github.com/mbgm/mbgm-matroid/metric"
	"github.com/mbgm/mbgm-matroid/solve"
)

// Calipers are the value of --caliper, a list such as 0.2,age=5: the widest that a
// block may be in distance, and in single columns.
type Calipers struct {
	distance float64 // 0 for none
	columns  []string
	widths   []float64 // by column
}

// Type implements pflag.Value.
func (c *Calipers) Type() string { return "string" }

// String implements pflag.Value.
func (c *Calipers) String() string { return "" }

// Set implements pflag.Value.
func (c *Calipers) Set(text string) error {
	items, err := family.SplitList(text)
	bare := 0
	for _, item := range items {
		at := strings.LastIndexByte(item, '=')
		if at < 0 {
			bare++
		}
		width, err := strconv.ParseFloat(strings.TrimSpace(item[at+1:]), 64)
		switch {
		case err != nil || at == 0 || bare > 1:
			return errors.New("--caliper takes a number such as 0.5, or a column and a number such as age=5")
		case at < 0:
			c.distance = cmp.Or(width, -1) // for Check to refuse a 0
		default:
			c.columns, c.widths = append(c.columns, strings.TrimSpace(item[:at])), append(c.widths, width)
		}
	}
	return err
}

// Given reports whether there is any caliper.
func (c *Calipers) Given() bool { return c.distance != 0 || c.columns != nil }

// Check refuses a width that is not positive and finite.
func (c *Calipers) Check() error {
	bad := func(width float64) bool { return !(width > 0) || math.IsInf(width, 0) }
	if c.distance != 0 && bad(c.distance) || slices.ContainsFunc(c.widths, bad) {
		return usage.Errorf("--caliper must be a positive number: for equal values, use --exact")
	}
	return nil
}

func (c *Calipers) requests() (requests []table.Request) {
	for _, name := range c.columns {
		requests = append(requests, table.Request{Name: name, Kind: table.Number})
	}
	return requests
}

// setCalipers needs the covariates to be loaded.
func (p *Problem) setCalipers(d Distance) {
	var compared [][]float64
	if p.Covariates != nil && d.Scale == metric.Unscaled && !d.Propensity {
		compared = p.Covariates.Columns
	}
	if p.calipers.distance > 0 {
		p.Caliper = withRounding(p.calipers.distance, compared...)
	}
	for at, column := range p.columns(p.calipers.requests()) {
		width := p.calipers.widths[at]
		p.CovariateCalipers = append(p.CovariateCalipers, solve.CovariateCaliper{Values: column.Values, Width: withRounding(width, column.Values)})
		p.Requirement += fmt.Sprintf(", and keeps %s within %v", table.Quote(column.Name), width)
	}
}

// withRounding widens a caliper by the error with which floats hold the decimals in
// columns. The solver allows for rounding in proportion to the caliper, which is too
// little where the values are millions of times as large.
func withRounding(width float64, columns ...[]float64) float64 {
	const (
		storageError = 0x1p-52 // of two decimals read as floats, over the larger
		mostWidening = 1e-6    // beyond this share, the data is too coarse to tell
	)
	rounding := 0.0
	for _, values := range columns {
		rounding += float64(storageError * max(slices.Max(values), -slices.Min(values)))
	}
	return min(math.MaxFloat64, width+min(rounding, float64(width*mostWidening)))
}

// MayLeaveOut reports whether a caliper lets required units stay unassigned.
func (p *Problem) MayLeaveOut() bool { return p.calipers.Given() }

// tooWide continues the sentence "The block …" for the caliper of a
// [solve.PartitionError].
func (c *Calipers) tooWide(part int) string {
	if part == 0 {
		return fmt.Sprintf("is wider than the caliper of %v", c.distance)
	}
	return fmt.Sprintf("has values of %s that differ by more than the caliper of %v", table.Quote(c.columns[part-1]), c.widths[part-1])
}
