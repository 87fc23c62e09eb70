package table

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/cell"
)

// A Kind says how to read a column.
type Kind int

const (
	// Covariate gives Values if the column holds numbers, dates (as days since
	// 1970) or true and false, and otherwise is read as a [Label]. A column of
	// numbers with a stray word is an error. Only this kind can be imputed.
	Covariate Kind = iota
	// Number gives Values, with 1 and 0 for yes and no. Other text is an error.
	Number
	// Label gives Codes and Levels. Spellings of one label share a level: see
	// [Column.Key].
	Label
	// Exact decides between numbers and labels as [Covariate] does, but always
	// gives Codes and Levels. If the column is Numeric, each level is the cell's
	// exact value in a form that big.Rat's SetString reads.
	Exact
	// Text gives Codes and Levels that hold the cells as they are, less the
	// spaces around them. If all are numbers, the column is Numeric, and they are
	// written with a decimal point and no thousands separator.
	Text
	// Verbatim is [Text] that leaves numbers as they are too, as identifiers need.
	Verbatim
)

// An IfMissing says what a missing cell in one column means.
type IfMissing int

const (
	// FollowPolicy leaves it to [Options.Missing].
	FollowPolicy IfMissing = iota
	// KeepRow makes it NaN in Values and -1 in Codes.
	KeepRow
	// SkipRow leaves the row out of the units, whatever else it lacks.
	SkipRow
)

// A Request asks for one column. A column may be asked for more than once.
type Request struct {
	Name      string // as [Table.Find] takes it
	Kind      Kind
	IfMissing IfMissing
}

// A Column holds one entry a unit, either in Values or in Codes. Equal requests
// share one Column.
type Column struct {
	Name    string    // as in the header, less stray spaces
	Values  []float64 // finite, but for KeepRow
	Codes   []int     // positions in Levels
	Levels  []string  // in order of first appearance; each belongs to some unit
	Numeric bool      // the column holds numbers, dates, or true and false
	Date    bool      // the numbers are days since 1970-01-01
	Imputed []int     // the units whose cell was missing and is now filled, ascending

	caseSensitive, keepsZeros bool // see Key
}

// IsCategorical reports whether the user gave the column to --categorical.
func (c *Column) IsCategorical() bool { return c.keepsZeros }

// Level returns the code of a label that a user typed, forgiving what
// [Options.LabelKey] forgives if one level alone then fits. The error is a [*NameError].
func (c *Column) Level(label string) (int, error) {
	if code := slices.Index(c.Levels, label); code >= 0 {
		return code, nil
	}
	for _, key := range []func(string, bool) string{cell.WordKey, cell.LabelKey} {
		want := key(label, c.caseSensitive)
		matches := func(level string) bool { return key(level, c.caseSensitive) == want }
		if code := slices.IndexFunc(c.Levels, matches); code >= 0 && !slices.ContainsFunc(c.Levels[code+1:], matches) {
			return code, nil
		}
	}
	message := fmt.Sprintf("column %s has no value %s", Quote(c.Name), Quote(label))
	if near, ok := cell.Nearest(label, c.Levels); ok {
		return 0, &NameError{Name: label, Message: fmt.Sprintf("%s: did you mean %s?", message, Quote(near))}
	}
	return 0, &NameError{Name: label, Message: fmt.Sprintf("%s: its values are %s", message, cell.QuoteAll(c.Levels))}
}

// A Gap counts the missing cells of one column.
type Gap struct {
	Column   string
	Cells    int
	FirstRow int // from 0
}

// Data holds the columns that [Table.Load] read. Units are the rows that were
// not left out for a missing cell. Both count from 0, and rows do not count the
// header or empty lines.
type Data struct {
	Columns []*Column // one a request, in order
	Units   int       // at least 1
	Rows    int
	Missing []Gap // the columns in which the policy dropped or imputed cells

	table    *Table
	requests []Request
	kept     []int // each unit's row, or nil if every row is a unit
}

// Column returns the answer to one of the requests given to Load, or nil.
func (d *Data) Column(request Request) *Column {
	if at := slices.Index(d.requests, request); at >= 0 {
		return d.Columns[at]
	}
	return nil
}

// Release lets go of the columns, so that their memory is free while solving.
// Its other methods, but for Column, still work.
func (d *Data) Release() { d.Columns, d.requests = nil, nil }

// Row returns the row of a unit.
func (d *Data) Row(unit int) int {
	if d.kept == nil {
		return unit
	}
	return d.kept[unit]
}

// Where names a unit's place for a message: `study.csv, row 7 (line 8)`.
func (d *Data) Where(unit int) string { return d.table.grid.Where(d.Row(unit)) }

// Cells returns the cells of a few units in one column, less the spaces around
// them. It reads only the parts of the file that hold them.
func (d *Data) Cells(ctx context.Context, name string, units []int) ([]string, error) {
	at, err := d.table.Find(name)
	if err != nil {
		return nil, err
	}
	cells, c := make([]string, len(units)), d.table.grid.NewCursor()
	for i, unit := range units {
		if err := cmp.Or(ctx.Err(), c.Seek(d.Row(unit))); err != nil {
			return nil, err
		}
		cells[i] = cell.Trim(string(c.Cell(at)))
	}
	return cells, nil
}

// Options returns the options that the table was read with.
func (d *Data) Options() Options { return d.table.options }
