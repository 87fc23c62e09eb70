package table

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
)

func checkSheetSize(rows, columns int) error {
	if rows > excelize.TotalRows || columns > excelize.MaxColumns {
		return fmt.Errorf("the table has %d rows and %d columns, but an xlsx sheet holds at most %d and %d: write .csv or .parquet",
			rows, columns, excelize.TotalRows, excelize.MaxColumns)
	}
	return nil
}

// A sheetWriter writes values, and never a formula.
type sheetWriter struct {
	*output
	stream                 *excelize.StreamWriter
	types                  []cellType
	dateStyle, momentStyle int
	rows                   int
}

func (o *output) writeWorkbook(ctx context.Context, w io.Writer) (err error) {
	book := excelize.NewFile()
	defer func() { err = errors.Join(err, book.Close()) }()
	s, err := o.newSheetWriter(ctx, book)
	if err != nil {
		return err
	}
	values := make([]any, len(o.header))
	for i, name := range o.header {
		if values[i], err = s.text(name); err != nil {
			return fmt.Errorf("%s, in the header: %w", o.table.name, err)
		}
	}
	if err := s.writeRow(values); err != nil {
		return err
	}
	if err := o.eachRow(ctx, func(c *cursor, unit int) (err error) {
		for i := range s.types {
			if values[i], err = s.value(c.raw(i), s.types[i]); err != nil {
				return c.fail(err)
			}
		}
		for i, a := range o.added {
			value := a.value(unit)
			if x, ok := value.(float64); ok {
				value = sheetNumber(x)
			}
			values[len(s.types)+i] = value
		}
		return s.writeRow(values)
	}); err != nil {
		return err
	}
	if err := s.stream.Flush(); err != nil {
		return err
	}
	return book.Write(w)
}

func (o *output) newSheetWriter(ctx context.Context, book *excelize.File) (s *sheetWriter, err error) {
	s = &sheetWriter{output: o}
	if s.types, err = o.columnTypes(ctx, false); err != nil {
		return nil, err
	}
	if name := o.table.sheet; name != "" {
		_ = book.SetSheetName(book.GetSheetName(0), name) // the default name will do as well
	}
	date, moment := "yyyy-mm-dd", "yyyy-mm-dd hh:mm:ss"
	if s.dateStyle, err = book.NewStyle(&excelize.Style{CustomNumFmt: &date}); err != nil {
		return nil, err
	}
	if s.momentStyle, err = book.NewStyle(&excelize.Style{CustomNumFmt: &moment}); err != nil {
		return nil, err
	}
	if s.stream, err = book.NewStreamWriter(book.GetSheetName(0)); err != nil {
		return nil, err
	}
	for i, types := range s.types {
		if types&asMoment != 0 { // Excel shows a date that does not fit as ####
			width := map[bool]int{true: len(date), false: len(moment)}[types&asDate != 0]
			if err := s.stream.SetColWidth(i+1, i+1, float64(width+2)); err != nil {
				return nil, err
			}
		}
	}
	return s, nil
}

func (s *sheetWriter) writeRow(values []any) error {
	s.rows++
	if err := checkSheetSize(s.rows, len(values)); err != nil {
		return err
	}
	return s.stream.SetRow("A"+strconv.Itoa(s.rows), values)
}

func (s *sheetWriter) value(raw []byte, column cellType) (any, error) {
	c := s.table.typeOf(raw)
	if column != 0 || s.table.sheet == "" { // a sheet's column may mix numbers and text
		c.cellType &= column
	}
	switch {
	case c.cellType&asFloat != 0:
		x := sheetNumber(c.float)
		if x != c.float {
			s.table.note("xlsx holds 15 digits of a number, so longer ones are rounded; .csv and .parquet keep them")
		}
		return x, nil
	case c.cellType&asBoolean != 0:
		return c.boolean, nil
	case c.cellType&asMoment == 0 || c.moment.Year() <= 1900: // Excel has no earlier dates
		return s.text(string(unquote(raw)))
	case c.cellType&asDate != 0:
		return excelize.Cell{StyleID: s.dateStyle, Value: c.moment}, nil
	}
	return excelize.Cell{StyleID: s.momentStyle, Value: c.moment}, nil
}

// sheetNumber rounds to Excel's 15 digits, where excelize would cut.
func sheetNumber(x float64) float64 {
	if rounded, err := strconv.ParseFloat(strconv.FormatFloat(x, 'e', 14, 64), 64); err == nil {
		return rounded
	}
	return x
}

// text guards against what excelize would change without a word.
func (s *sheetWriter) text(cell string) (any, error) {
	if cell == "" {
		return nil, nil
	}
	if len(cell) > excelize.TotalCellChars && len(utf16.Encode([]rune(cell))) > excelize.TotalCellChars {
		return nil, fmt.Errorf("a cell is longer than the %d characters that xlsx holds: write .csv or .parquet", excelize.TotalCellChars)
	}
	if !utf8.ValidString(cell) || strings.ContainsFunc(cell, func(r rune) bool { return r < ' ' && r != '\t' && r != '\n' && r != '\r' }) {
		s.table.note("some cells hold control characters or stray bytes, which xlsx shows as \ufffd; .csv keeps them")
	}
	return cell, nil
}
