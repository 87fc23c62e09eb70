package xlsx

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

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/cell"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/format"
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
	*format.Output
	origin                 *origin // nil unless the input was a workbook
	stream                 *excelize.StreamWriter
	dateStyle, momentStyle int
	rows                   int
}

func write(_ context.Context, w io.Writer, out *format.Output) (err error) {
	book := excelize.NewFile()
	defer func() { err = errors.Join(err, book.Close()) }()
	s, err := newSheetWriter(out, book)
	if err != nil {
		return err
	}
	values := make([]any, len(out.Columns))
	for i, column := range out.Columns {
		if values[i], err = s.text(column.Name); err != nil {
			return fmt.Errorf("%s, in the header: %w", out.Name, err)
		}
	}
	if err := s.writeRow(values); err != nil {
		return err
	}
	if err := out.EachRow(func(row format.Row) (err error) {
		for i, column := range out.Columns {
			if values[i], err = s.value(row(i), column); err != nil {
				return err
			}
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

func newSheetWriter(out *format.Output, book *excelize.File) (s *sheetWriter, err error) {
	s = &sheetWriter{Output: out}
	if s.origin, _ = out.Origin.(*origin); s.origin != nil {
		_ = book.SetSheetName(book.GetSheetName(0), s.origin.sheet) // the default name will do as well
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
	for i, column := range out.Columns {
		if types := column.BodyType; types&cell.Moment != 0 { // Excel shows a date that does not fit as ####
			width := map[bool]int{true: len(date), false: len(moment)}[types&cell.Date != 0]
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

func (s *sheetWriter) value(c cell.Value, column format.Column) (any, error) {
	if column.BodyType != 0 || s.origin == nil { // a sheet's column may mix numbers and text
		c.Type &= column.BodyType
	}
	switch {
	case c.Type&cell.Float != 0:
		x := sheetNumber(c.Float)
		if x != c.Float && !column.New {
			s.Note("xlsx holds 15 digits of a number, so longer ones are rounded; .csv and .parquet keep them")
		}
		return x, nil
	case c.Type&cell.Boolean != 0:
		return c.Boolean, nil
	case c.Type&cell.Moment == 0 || c.Moment.Year() <= 1900: // Excel has no earlier dates
		return s.text(string(c.Text))
	case c.Type&cell.Date != 0:
		return excelize.Cell{StyleID: s.dateStyle, Value: c.Moment}, nil
	}
	return excelize.Cell{StyleID: s.momentStyle, Value: c.Moment}, nil
}

// sheetNumber rounds to Excel's 15 digits, where excelize would cut.
func sheetNumber(x float64) float64 {
	if rounded, err := strconv.ParseFloat(strconv.FormatFloat(x, 'e', 14, 64), 64); err == nil {
		return rounded
	}
	return x
}

// text guards against what excelize would change without a word.
func (s *sheetWriter) text(content string) (any, error) {
	if content == "" {
		return nil, nil
	}
	if len(content) > excelize.TotalCellChars && len(utf16.Encode([]rune(content))) > excelize.TotalCellChars {
		return nil, fmt.Errorf("a cell is longer than the %d characters that xlsx holds: write .csv or .parquet", excelize.TotalCellChars)
	}
	if !utf8.ValidString(content) || strings.ContainsFunc(content, func(r rune) bool { return r < ' ' && r != '\t' && r != '\n' && r != '\r' }) {
		s.Note("some cells hold control characters or stray bytes, which xlsx shows as \ufffd; .csv keeps them")
	}
	return content, nil
}
