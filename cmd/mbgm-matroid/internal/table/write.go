package table

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"unicode/utf16"

	"github.com/klauspost/compress/gzip"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/cell"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/format"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/words"
)

// CheckOutput reports whether the table can be written in the format that path's
// extension asks for. Call it before long work.
func (d *Data) CheckOutput(path string) error {
	const added = 2 // the most columns that a command adds: a block and a weight
	f, err := writerFor(path)
	if f != nil && f.Check != nil {
		err = f.Check(d.table.origin, d.Rows, len(d.table.Header())+added)
	}
	if err == nil && f != nil && f.CheckPath != nil {
		err = f.CheckPath(path)
	}
	if err != nil || f == nil || f.MaxCell == 0 {
		return err
	}
	return d.table.grid.CheckLongCells(f.MaxCell, func(text string) error {
		if len(utf16.Encode([]rune(text))) <= f.MaxCell {
			return nil
		}
		return fmt.Errorf("a cell is longer than the %d characters that %s holds: write .csv or .parquet", f.MaxCell, f.Extensions[0])
	})
}

// Write writes the table to w, every row and cell as given and in order, with
// the added columns after its own. The extension of path chooses the format;
// "" and "-" mean text like the input's. Write does not open path.
func (d *Data) Write(ctx context.Context, w io.Writer, path string, added ...Added) (err error) {
	t := d.table
	if err := d.CheckOutput(path); err != nil {
		return err
	}
	if err := t.checkSize(); err != nil {
		return err
	}
	o, err := d.newOutput(added)
	if err != nil {
		return err
	}
	ext, gzipped := extension(path)
	if gzipped {
		packer := gzip.NewWriter(w)
		defer func() {
			if err == nil {
				err = packer.Close()
			}
		}()
		w = packer
	}
	f, _ := writerFor(path)
	if origin, ok := t.origin.(format.Lossy); ok {
		for _, loss := range origin.Losses(f, t.Header()) {
			t.note("%s", loss)
		}
	}
	if f != nil {
		return o.writeTyped(ctx, w, f)
	}
	model := cmp.Or(t.model, t)
	text := textFormat{model.grid.Delimiter, model.writtenMark(), "\n"}
	if bytes.HasSuffix(model.grid.HeaderText, []byte("\r\n")) {
		text.lineEnd = "\r\n"
	}
	if ext == ".tsv" || ext == ".tab" {
		text.delimiter = '\t'
	} else if ext == ".csv" && text.delimiter != ';' {
		text.delimiter = ','
	}
	return o.writeText(ctx, w, text, model.marked && ext != "")
}

// WriteLike makes t write text as other does: with its delimiter, decimal mark, line
// ends and byte-order mark.
func (t *Table) WriteLike(other *Table) { t.model = other }

// An output is a table with its new columns.
type output struct {
	*Data
	header []string
	added  []*Added // for each name in header; nil where the table's own cells stand
}

func (d *Data) newOutput(added []Added) (*output, error) {
	t := d.table
	o := &output{Data: d, header: slices.Clone(t.Header()), added: make([]*Added, len(t.Header()))}
	for _, a := range added {
		if entries := len(a.ints) + len(a.floats); entries != d.Units {
			return nil, fmt.Errorf("column %s has %d entries for %s", Quote(a.name), entries, words.Count(d.Units, "unit"))
		}
		if a.inPlace {
			at, err := t.Find(a.name)
			if err != nil {
				return nil, err
			}
			o.added[at] = &a
			continue
		}
		name := cell.FreeName(o.header, a.name)
		if name != a.name {
			t.note("%s already has a column %s, which is kept: the new one is %s", t.name, Quote(a.name), Quote(name))
		}
		o.header, o.added = append(o.header, name), append(o.added, &a)
	}
	return o, nil
}

// unitsFrom returns a function that gives the unit of each row in turn, or -1.
func (d *Data) unitsFrom(row int) func() int {
	unit := row
	if d.kept != nil {
		unit, _ = slices.BinarySearch(d.kept, row)
	}
	return func() int {
		row++
		if unit >= d.Units || d.Row(unit) != row-1 {
			return -1
		}
		unit++
		return unit - 1
	}
}
