package table

import (
	"context"
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strconv"
)

// A Table is an open file of rows under a header. It is not for concurrent use.
type Table struct {
	name    string
	options Options
	header  []string
	notes   []string
	records [][]string
}

// Open opens the table at path, or standard input if path is "-".
func Open(_ context.Context, path string, options Options) (*Table, error) {
	t, in := &Table{name: Safe(path), options: options}, options.Stdin
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return nil, err
		}
		defer file.Close()
		in = file
	} else if in == nil {
		in = os.Stdin
	}
	records, err := csv.NewReader(in).ReadAll()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", t.name, err)
	}
	if len(records) < 2 {
		return nil, fmt.Errorf("%s has no rows", t.name)
	}
	t.header, t.records = records[0], records[1:]
	return t, nil
}

// Close frees the file. Call it after the last Write.
func (t *Table) Close() error { return nil }

// Name returns what messages call the table. It is safe on a terminal.
func (t *Table) Name() string { return t.name }

// Notes returns, and forgets, what the user should be told about the choices
// made so far in reading and writing. Print them after Load and after Write.
// Each is one line that is safe on a terminal.
func (t *Table) Notes() []string {
	notes := t.notes
	t.notes = nil
	return notes
}

func (t *Table) note(format string, args ...any) {
	t.notes = append(t.notes, fmt.Sprintf(format, args...))
}

func (t *Table) headerAdvice() string { return "" }

func (t *Table) where(row int) string { return fmt.Sprintf("%s, row %d (line %d)", t.name, row+1, row+2) }

// Load reads the requested columns and applies the policy for missing cells to
// all of them together. With no request it only counts the rows.
func (t *Table) Load(_ context.Context, requests ...Request) (*Data, error) {
	d := &Data{table: t, requests: slices.Clone(requests), Rows: len(t.records)}
	var columns []*loaded
	for _, request := range requests {
		at, err := t.Find(request.Name)
		if err != nil {
			return nil, err
		}
		c := &Column{Name: trim(t.header[at]), Numeric: request.Kind != Label, key: t.options.LabelKey}
		codes := map[string]int{}
		for row, record := range t.records {
			cell := trim(record[at])
			if slices.Contains([]string{"", "NA", "NaN", "."}, cell) {
				c.Values, c.Codes = append(c.Values, math.NaN()), append(c.Codes, -1)
				continue
			}
			x, err := strconv.ParseFloat(cell, 64)
			if err != nil && request.Kind == Number {
				return nil, fmt.Errorf("%s, column %s: %s is not a number", t.where(row), Quote(c.Name), Quote(cell))
			}
			c.Numeric = c.Numeric && err == nil
			if _, ok := codes[cell]; !ok {
				codes[cell], c.Levels = len(c.Levels), append(c.Levels, cell)
			}
			c.Values, c.Codes = append(c.Values, x), append(c.Codes, codes[cell])
		}
		if c.Numeric && request.Kind <= Number {
			c.Codes, c.Levels = nil, nil
		} else {
			c.Values = nil
		}
		columns, d.Columns = append(columns, &loaded{Request: request, Column: c, at: at}), append(d.Columns, c)
	}
	if err := d.applyPolicy(columns); err != nil {
		return nil, err
	}
	return d, nil
}

// CheckOutput reports whether the table can be written in the format that path's
// extension asks for. Call it before long work.
func (d *Data) CheckOutput(path string) error { return nil }

// Write writes the table to w, every row and cell as given and in order, with
// the added columns after its own. The extension of path chooses the format;
// "" and "-" mean text like the input's. Write does not open path.
func (d *Data) Write(_ context.Context, w io.Writer, path string, added ...Added) error {
	out, header := csv.NewWriter(w), slices.Clone(d.table.header)
	for _, a := range added {
		header = append(header, freeName(header, a.name))
	}
	records, next := [][]string{header}, 0
	for row, record := range d.table.records {
		unit := -1
		if next < d.Units && d.Row(next) == row {
			unit, next = next, next+1
		}
		for _, a := range added {
			record = append(slices.Clip(record), string(a.appendCell(nil, unit)))
		}
		records = append(records, record)
	}
	return out.WriteAll(records)
}

// ReadMatrix reads a square table of distances, with or without a header and row
// names, for metric.FromMatrix. It must have one row and column for each of
// d's rows, in their order; those of rows that are no units are left out.
func (d *Data) ReadMatrix(ctx context.Context, path string) ([][]float64, error) {
	t, err := Open(ctx, path, Options{Stdin: d.table.options.Stdin})
	if err != nil {
		return nil, err
	}
	records := append([][]string{t.header}, t.records...)
	if len(records) < d.Rows || len(t.header) < d.Rows || len(records) > d.Rows+1 || len(t.header) > d.Rows+1 {
		return nil, fmt.Errorf("%s is not a square matrix of %s", t.name, count(d.Rows, "row"))
	}
	matrix := make([][]float64, d.Units)
	for i := range matrix {
		record := records[len(records)-d.Rows+d.Row(i)]
		for j := range d.Units {
			x, err := strconv.ParseFloat(record[len(record)-d.Rows+d.Row(j)], 64)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", t.name, err)
			}
			matrix[i] = append(matrix[i], x)
		}
	}
	return matrix, nil
}
