package xlsx

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"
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
	origin *origin // nil unless the input was a workbook
	stream *excelize.StreamWriter
	styles []columnStyles
	rows   int
}

// columnStyles are the styles of one column's cells, with 0 for none.
type columnStyles struct{ number, date, moment, timeOfDay int }

func write(_ context.Context, w io.Writer, out *format.Output) (err error) {
	file := excelize.NewFile()
	defer func() { err = errors.Join(err, file.Close()) }()
	s, err := newSheetWriter(out, file)
	if err != nil {
		return err
	}
	values := make([]any, len(out.Columns))
	for i, column := range out.Columns {
		values[i] = s.text(column.Name)
	}
	if err := s.writeRow(values); err != nil {
		return err
	}
	if err := out.EachRow(func(row format.Row) error {
		for i := range values {
			values[i] = s.value(row(i), i)
		}
		return s.writeRow(values)
	}); err != nil {
		return err
	}
	if err := s.stream.Flush(); err != nil {
		return err
	}
	return file.Write(w)
}

func newSheetWriter(out *format.Output, file *excelize.File) (s *sheetWriter, err error) {
	s = &sheetWriter{Output: out}
	s.origin, _ = out.Origin.(*origin)
	if s.origin != nil {
		_ = file.SetSheetName(file.GetSheetName(0), s.origin.sheet) // the default name will do as well
	}
	if s.stream, err = file.NewStreamWriter(file.GetSheetName(0)); err != nil {
		return nil, err
	}
	for i := range out.Columns {
		if err := s.styleColumn(file, i); err != nil {
			return nil, err
		}
	}
	return s, nil
}

// styleColumn gives a column the number formats that it had, or else ISO 8601 for dates.
func (s *sheetWriter) styleColumn(file *excelize.File, i int) (err error) {
	const isoDate, isoMoment, isoTime = "yyyy-mm-dd", "yyyy-mm-dd hh:mm:ss", "hh:mm:ss"
	column, width := s.Columns[i], 0
	style := func(m meaning, code string, wanted bool) int {
		f, had := s.origin.format(i, m)
		if column.New {
			f, had = numberFormat{}, false
		}
		if f.id == 0 {
			f.code = cmp.Or(f.code, code)
		}
		if !had && !wanted || f.id == 0 && f.code == "" || err != nil {
			return 0
		}
		given := &excelize.Style{NumFmt: f.id}
		if f.code != "" {
			given.CustomNumFmt = &f.code
		}
		if m == date {
			width = max(width, len(code), len(f.code))
		}
		var id int
		id, err = file.NewStyle(given)
		return id
	}
	styles := columnStyles{
		number: style(number, "", false), timeOfDay: style(timeOfDay, isoTime, false),
		date: style(date, isoDate, column.BodyType&cell.Moment != 0),
	}
	if column.BodyType&cell.Date == 0 {
		styles.moment = style(date, isoMoment, column.BodyType&cell.Moment != 0)
	}
	s.styles = append(s.styles, styles)
	if width == 0 || err != nil {
		return err
	}
	return s.stream.SetColWidth(i+1, i+1, float64(min(width+2, excelize.MaxColumnWidth))) // Excel shows a date that does not fit as ####
}

func (s *sheetWriter) writeRow(values []any) error {
	s.rows++
	if err := checkSheetSize(s.rows, len(values)); err != nil {
		return err
	}
	return s.stream.SetRow("A"+strconv.Itoa(s.rows), values)
}

func (s *sheetWriter) value(c cell.Value, i int) any {
	column, styles := s.Columns[i], s.styles[i]
	if column.BodyType != 0 || s.origin == nil { // a sheet's column may mix numbers and text
		c.Type &= column.BodyType
	}
	switch {
	case c.Type&cell.Float != 0:
		x := sheetNumber(c.Float)
		if x != c.Float && !column.New {
			s.Note("xlsx holds 15 digits of a number, so longer ones are rounded; .csv and .parquet keep them")
		}
		return excelize.Cell{StyleID: styles.number, Value: x}
	case c.Type&cell.Boolean != 0:
		return c.Boolean
	case c.Type&cell.Moment != 0 && c.Moment.Year() > 1900: // Excel has no earlier dates
		if c.Type&cell.Date != 0 {
			return excelize.Cell{StyleID: styles.date, Value: c.Moment}
		}
		return excelize.Cell{StyleID: styles.moment, Value: c.Moment}
	case styles.timeOfDay != 0:
		if clock, err := time.Parse(timeLayout, string(c.Text)); err == nil {
			sinceMidnight := clock.Sub(time.Date(0, 1, 1, 0, 0, 0, 0, time.UTC))
			return excelize.Cell{StyleID: styles.timeOfDay, Value: sheetNumber(sinceMidnight.Seconds() / cell.SecondsADay)}
		}
	}
	return s.text(string(c.Text))
}

// sheetNumber rounds to Excel's 15 digits, where excelize would cut.
func sheetNumber(x float64) float64 {
	if rounded, err := strconv.ParseFloat(strconv.FormatFloat(x, 'e', 14, 64), 64); err == nil {
		return rounded
	}
	return x
}

// text notes what excelize would change without a word.
func (s *sheetWriter) text(content string) any {
	if content == "" {
		return nil
	}
	if !utf8.ValidString(content) || strings.ContainsFunc(content, func(r rune) bool { return r < ' ' && r != '\t' && r != '\n' && r != '\r' }) {
		s.Note("some cells hold control characters or stray bytes, which xlsx shows as \ufffd; .csv keeps them")
	}
	return content
}
