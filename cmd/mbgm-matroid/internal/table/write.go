package table

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/klauspost/compress/gzip"
)

// extension returns path's extension in lower case, looking through .gz.
func extension(path string) (ext string, gzipped bool) {
	path, gzipped = strings.CutSuffix(strings.ToLower(path), ".gz")
	return filepath.Ext(path), gzipped
}

// unwritten are extensions that promise a format which we do not write.
var unwritten = []string{
	".xls", ".xlsm", ".xlsb", ".ods", ".json", ".jsonl", ".html", ".zip", ".bz2", ".xz", ".zst",
	".dta", ".sav", ".rds", ".rdata", ".feather", ".arrow",
}

// CheckOutput reports whether the table can be written in the format that path's
// extension asks for. Call it before long work.
func (d *Data) CheckOutput(path string) error {
	ext, _ := extension(path)
	if slices.Contains(unwritten, ext) {
		return fmt.Errorf("cannot write %s: choose .csv, .tsv, .csv.gz, .xlsx or .parquet", Safe(path))
	}
	if ext == ".xlsx" {
		return checkSheetSize(d.Rows+1, len(d.table.header)+1)
	}
	return nil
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
	o := output{Data: d, added: slices.Clone(added), header: slices.Clone(t.header)}
	for at, a := range added {
		if entries := len(a.ints) + len(a.floats); entries != d.Units {
			return fmt.Errorf("column %s has %d entries for %s", Quote(a.name), entries, count(d.Units, "unit"))
		}
		name := freeName(o.header, a.name)
		if name != a.name {
			t.note("%s already has a column %s, which is kept: the new one is %s", t.name, Quote(a.name), Quote(name))
		}
		o.added[at].name, o.header = name, append(o.header, name)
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
	switch delimiter := t.delimiter; ext {
	case ".xlsx":
		return o.writeWorkbook(ctx, w)
	case ".parquet", ".pq":
		return o.writeParquet(ctx, w)
	case ".tsv", ".tab":
		return o.writeText(ctx, w, '\t', t.marked)
	case ".csv":
		if delimiter != ';' {
			delimiter = ','
		}
		fallthrough
	default:
		return o.writeText(ctx, w, delimiter, t.marked && ext != "")
	}
}

// An output is a table with its added columns.
type output struct {
	*Data
	added  []Added
	header []string
}

// unitsFrom returns a function that gives the unit of each row in turn, or -1.
func (d *Data) unitsFrom(row int) func() int {
	unit := row
	if d.kept != nil {
		unit, _ = slices.BinarySearch(d.kept, row)
	}
	return func() int {
		if row++; unit >= d.Units || d.Row(unit) != row-1 {
			return -1
		}
		unit++
		return unit - 1
	}
}

// allChunks returns the table's chunks and its footer's, whose rows are no units.
func (d *Data) allChunks() []chunk {
	for at := range d.table.footer {
		d.table.footer[at].firstRow = d.Rows
	}
	return slices.Concat(d.table.chunks, d.table.footer)
}

// eachRow visits the rows in order.
func (o *output) eachRow(ctx context.Context, visit func(c *cursor, unit int) error) error {
	c, chunks, nextUnit := o.table.newCursor(), o.allChunks(), o.unitsFrom(0)
	for at := range chunks {
		if err := c.open(&chunks[at]); err != nil {
			return err
		}
		for c.nextRow() {
			if err := visit(c, nextUnit()); err != nil {
				return err
			}
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}

// A textFormat says how rows are written as text.
type textFormat struct {
	delimiter, mark byte
	lineEnd         string
}

// writeText renders a few chunks a thread at a time, and writes them in order.
func (o *output) writeText(ctx context.Context, w io.Writer, delimiter byte, marked bool) error {
	t := o.table
	f := textFormat{delimiter, t.writtenMark(), "\n"}
	if bytes.HasSuffix(t.headerText, []byte("\r\n")) {
		f.lineEnd = "\r\n"
	}
	var header []byte
	if marked {
		header = []byte(byteOrderMark)
	}
	s := scanner{text: t.headerText, delimiter: t.delimiter}
	s.next()
	header = o.appendOwn(header, &s, f)
	for _, a := range o.added {
		header = appendQuoted(append(header, delimiter), []byte(a.name), delimiter)
	}
	if _, err := w.Write(append(header, f.lineEnd...)); err != nil {
		return err
	}
	texts := make([][]byte, 4*t.workers())
	for batch := range slices.Chunk(o.allChunks(), len(texts)) {
		if err := t.eachChunk(ctx, batch, func(_, at int, c *cursor) error {
			texts[at] = o.appendChunk(slices.Grow(texts[at][:0], len(c.text)*5/4), c, f)
			return nil
		}); err != nil {
			return err
		}
		for _, text := range texts[:len(batch)] {
			if _, err := w.Write(text); err != nil {
				return err
			}
		}
	}
	return nil
}

func (o *output) appendChunk(text []byte, c *cursor, f textFormat) []byte {
	nextUnit := o.unitsFrom(c.chunk.firstRow)
	if c.chunk.regular && f.delimiter == c.delimiter { // no need to look at the cells
		for line := range bytes.Lines(c.text) {
			end := len(line) - 1
			if end > 0 && line[end-1] == '\r' {
				end--
			}
			text = o.appendAdded(append(text, line[:end]...), nextUnit(), f)
		}
		return text
	}
	for c.nextRow() {
		text = o.appendAdded(o.appendOwn(text, &c.scanner, f), nextUnit(), f)
	}
	return text
}

// appendOwn appends the table's own cells of a record, as many as the header has.
func (o *output) appendOwn(text []byte, s *scanner, f textFormat) []byte {
	for i := range o.table.header {
		if i > 0 {
			text = append(text, f.delimiter)
		}
		if f.delimiter == s.delimiter {
			text = append(text, s.raw(i)...)
		} else {
			text = appendQuoted(text, s.cell(i), f.delimiter)
		}
	}
	return text
}

// appendAdded ends a row.
func (o *output) appendAdded(text []byte, unit int, f textFormat) []byte {
	for at := range o.added {
		a := &o.added[at]
		start := len(text) + 1
		text = a.appendCell(append(text, f.delimiter), unit)
		if a.levels != nil || a.floats != nil && f.mark != '.' {
			cell := bytes.Clone(text[start:])
			if a.floats != nil {
				cell = bytes.Replace(cell, []byte("."), []byte{f.mark}, 1)
			}
			text = appendQuoted(text[:start], cell, f.delimiter)
		}
	}
	return append(text, f.lineEnd...)
}
