package table

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/cell"
)

// MissingLevel is the category that imputation gives to missing text.
const MissingLevel = "(missing)"

func (l *loaded) findGaps() {
	for row, x := range l.Values {
		if math.IsNaN(x) {
			l.gaps = append(l.gaps, row)
		}
	}
	for row, code := range l.Codes {
		if code < 0 {
			l.gaps = append(l.gaps, row)
		}
	}
}

// applyPolicy turns columns of rows into columns of units.
func (d *Data) applyPolicy(columns []*loaded) error {
	policy := d.table.options.Missing
	imputes := func(l *loaded) bool { return policy&Impute != 0 && l.Kind == Covariate && l.IfMissing == FollowPolicy }
	out := make([]bool, d.Rows)
	leaveOut := func(l *loaded) {
		for _, row := range l.gaps {
			out[row] = true
		}
	}
	for _, l := range columns {
		l.findGaps()
		if l.IfMissing == SkipRow {
			leaveOut(l)
		}
	}
	var refused []*loaded
	for _, l := range columns {
		l.gaps = slices.DeleteFunc(l.gaps, func(row int) bool { return l.IfMissing == FollowPolicy && out[row] })
		if l.IfMissing != FollowPolicy || len(l.gaps) == 0 {
			continue
		}
		gap := Gap{l.Column.Name, len(l.gaps), l.gaps[0]}
		if !slices.Contains(d.Missing, gap) {
			d.Missing = append(d.Missing, gap)
		}
		if policy&Drop == 0 && !imputes(l) {
			refused = append(refused, l)
		}
	}
	if refused != nil {
		return d.missingError(refused)
	}
	for _, l := range columns {
		if l.IfMissing == FollowPolicy && !imputes(l) {
			leaveOut(l)
		}
	}
	if err := d.keep(columns, out); err != nil {
		return err
	}
	for _, l := range columns {
		if imputes(l) && len(l.gaps) > 0 {
			if err := l.impute(); err != nil {
				return fmt.Errorf("%s: %w", d.table.name, err)
			}
		}
	}
	return nil
}

// missingError advises only the policies that would work for these columns.
func (d *Data) missingError(refused []*loaded) error {
	var counts []string
	first, covariates := d.Rows, 0
	imputable := func(l *loaded) bool { // unless the column is also needed as something else
		return !slices.ContainsFunc(refused, func(other *loaded) bool { return other.Kind != Covariate && other.Column.Name == l.Column.Name })
	}
	for _, l := range refused {
		if len(l.gaps) == d.Rows {
			return fmt.Errorf("%s: column %s has no value, only missing cells: leave it out (--na says which words mean missing)",
				d.table.name, Quote(l.Column.Name))
		}
		if count := fmt.Sprintf("%d in column %s", len(l.gaps), Quote(l.Column.Name)); !slices.Contains(counts, count) {
			counts = append(counts, count)
		}
		first = min(first, l.gaps[0])
		if imputable(l) {
			covariates++
		}
	}
	advice := "pass --missing drop to leave those rows out"
	switch {
	case d.table.options.Missing&Impute != 0:
		advice = "these cells cannot be imputed: pass --missing impute,drop to leave those rows out"
	case covariates == len(refused):
		advice += ", or --missing impute to fill in covariates"
	case covariates > 0:
		advice += ", or --missing impute,drop to fill in covariates and leave out only the others"
	}
	return fmt.Errorf("missing cells: %s; the first is in %s: %s (--na says which words mean missing)",
		strings.Join(counts, ", "), d.table.grid.Where(first), advice)
}

// keep removes the rows that are out.
func (d *Data) keep(columns []*loaded, out []bool) error {
	d.Units = d.Rows
	if !slices.Contains(out, true) {
		return nil
	}
	for row, gone := range out {
		if !gone {
			d.kept = append(d.kept, row)
		}
	}
	d.Units = len(d.kept)
	if d.Units == 0 {
		var names []string
		for _, l := range columns {
			if len(l.gaps) > 0 && l.IfMissing != KeepRow {
				names = append(names, l.Column.Name)
			}
		}
		return fmt.Errorf("%s: no row is left, since each has a missing cell in %s", d.table.name, cell.QuoteAll(names))
	}
	for _, l := range columns {
		l.Values, l.Codes = pick(l.Values, d.kept), pick(l.Codes, d.kept)
		l.renumber()
	}
	return nil
}

// pick keeps the entries at the given ascending positions, in place.
func pick[T any](entries []T, positions []int) []T {
	if entries == nil {
		return nil
	}
	for to, from := range positions {
		entries[to] = entries[from]
	}
	return entries[:len(positions)]
}

// renumber puts the levels in order of first appearance, and forgets the unused.
func (c *Column) renumber() {
	var levels []string
	renamed := slices.Repeat([]int{-1}, len(c.Levels))
	for unit, code := range c.Codes {
		if code < 0 {
			continue
		}
		if renamed[code] < 0 {
			renamed[code] = len(levels)
			levels = append(levels, c.Levels[code])
		}
		c.Codes[unit] = renamed[code]
	}
	c.Levels = levels
}

func (c *Column) impute() error {
	for unit, code := range c.Codes {
		if code < 0 {
			c.Imputed = append(c.Imputed, unit)
			c.Codes[unit] = len(c.Levels)
		}
	}
	if c.Imputed != nil {
		c.Levels = append(c.Levels, MissingLevel)
		c.renumber()
	}
	mean, seen := 0.0, 0
	for unit, x := range c.Values {
		if math.IsNaN(x) {
			c.Imputed = append(c.Imputed, unit)
		} else {
			seen++
			mean += (x - mean) / float64(seen) // keeps a constant column exactly so
		}
	}
	if c.Values == nil {
		return nil
	}
	if seen == 0 {
		return fmt.Errorf("column %s has no value to impute from: leave it out", Quote(c.Name))
	}
	for _, unit := range c.Imputed {
		c.Values[unit] = mean
	}
	return nil
}
