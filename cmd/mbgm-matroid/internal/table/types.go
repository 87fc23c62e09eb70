package table

import (
	"bytes"
	"cmp"
	"context"
	"strings"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/cell"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/format"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/grid"
)

// A use says how the command has read a column.
type use uint8

const (
	asNumbers use = 1 << iota
	asLabels
)

// spelling is what one pass learns of how a column's numbers are written.
type spelling struct {
	decimals int  // of the first number with a decimal mark, or 0
	ragged   bool // another has more or fewer
	padded   bool // one ends in a zero that is not its only decimal, like 250.10
	lost     bool // as a number, one would read back as another label
	lettered bool // one is digits around an E, like 12E3: programs write a sign or a point too
}

// decimals counts the digits after a number's decimal mark. It is 0 with an exponent.
func decimals(number []byte) int {
	at := bytes.LastIndexAny(number, ".,eE")
	if at < 0 || number[at]|0x20 == 'e' {
		return 0
	}
	return len(number) - at - 1
}

// add takes a number. If the column holds labels, key tells them apart.
func (s *spelling) add(v cell.Value, key func(string) string) {
	text := bytes.TrimSpace(v.Text)
	if n := decimals(text); n > 0 {
		s.decimals = cmp.Or(s.decimals, n)
		s.ragged, s.padded = s.ragged || n != s.decimals, s.padded || n > 1 && text[len(text)-1] == '0'
	}
	s.lettered = s.lettered || v.Type&cell.Integer == 0 && bytes.ContainsAny(text, "eE") && !bytes.ContainsAny(text, ".,+-")
	if key != nil && !s.lost && v.Type&cell.Integer == 0 {
		s.lost = key(strings.Replace(string(text), ",", ".", 1)) != key(string(cell.AppendFloat(nil, v.Float, 64)))
	}
}

// labelKeys returns, for each column that is to be kept as labels, what tells them apart.
func (t *Table) labelKeys() []func(string) string {
	keys := make([]func(string) string, len(t.Header()))
	for at, use := range t.uses {
		if use == asLabels {
			keys[at] = (&Column{}).Key
		}
	}
	for _, name := range t.options.Categorical {
		if at, err := t.Find(name); err == nil { // Load reports a wrong name
			keys[at] = (&Column{keepsZeros: true}).Key
		}
	}
	return keys
}

// ownColumns finds the types of the table's own columns.
func (o *output) ownColumns(ctx context.Context) ([]format.Column, error) {
	const undecided = ^cell.Type(0)
	t, row := o.table, 0
	columns, spellings, keys := make([]format.Column, len(t.Header())), make([]spelling, len(t.Header())), t.labelKeys()
	for i := range columns {
		columns[i] = format.Column{Name: o.header[i], Type: undecided, BodyType: undecided}
	}
	if err := t.grid.EachRow(ctx, t.grid.AllChunks(), func(c *grid.Cursor) error {
		row++
		for i := range columns {
			column := &columns[i]
			if column.BodyType == 0 || t.isMissing(string(bytes.TrimSpace(c.Cell(i)))) {
				continue
			}
			v := t.value(c.Raw(i))
			column.Type &= v.Type
			if row <= o.Rows {
				column.BodyType = column.Type
			}
			if v.Type&cell.Float != 0 {
				spellings[i].add(v, keys[i])
			}
		}
		return nil
	}); err != nil {
		return nil, err
	}
	declared, _ := t.origin.(format.Declared)
	for i := range columns {
		if declared != nil && declared.IsReal(i) && columns[i].Type&cell.Float != 0 {
			columns[i].Type, columns[i].BodyType = cell.Float, cell.Float
		}
		if columns[i].Type == undecided {
			columns[i].Type = 0
		}
		if columns[i].BodyType == undecided {
			columns[i].BodyType = 0
		}
	}
	if t.grid.Shape != grid.Text { // a typed format has said what is a number
		return columns, nil
	}
	return columns, o.keepCodes(ctx, columns, spellings)
}

// keepCodes leaves those columns text whose cells only look like numbers: labels
// that would change, and codes of which two would become one, like 250.1 and 250.10.
func (o *output) keepCodes(ctx context.Context, columns []format.Column, spellings []spelling) error {
	t := o.table
	keep := func(i int) { columns[i].Type, columns[i].BodyType = 0, 0 }
	// No program writes numbers both padded and ragged, so those may be codes.
	var doubtful []int
	for i, s := range spellings {
		switch unused := columns[i].BodyType&cell.Float != 0 && t.uses[i]&asNumbers == 0 && o.added[i] == nil; {
		case s.lost:
			keep(i)
		case unused && s.lettered:
			keep(i)
			t.note("column %s is written as text, since cells such as 12E3 may be codes", Quote(columns[i].Name))
		case unused && s.padded && s.ragged:
			doubtful = append(doubtful, i)
		}
	}
	if doubtful == nil {
		return nil
	}
	type number struct {
		column int
		value  float64
	}
	seen := map[number]int{} // the decimals with which each was first written
	err := t.grid.EachRow(ctx, t.grid.Chunks, func(c *grid.Cursor) error {
		for _, i := range doubtful {
			v := t.value(c.Raw(i))
			if n := decimals(bytes.TrimSpace(v.Text)); n > 0 && v.Type&columns[i].BodyType&cell.Float != 0 {
				if first, ok := seen[number{i, v.Float}]; !ok {
					seen[number{i, v.Float}] = n
				} else if first != n {
					keep(i)
				}
			}
		}
		return nil
	})
	for _, i := range doubtful {
		if name := Quote(columns[i].Name); columns[i].BodyType == 0 {
			t.note("column %s is written as text, since some of its cells differ only in zeros at the end", name)
		} else {
			t.note("column %s is written as numbers, without the zeros at the end of some cells; --categorical keeps it as text", name)
		}
	}
	return err
}
