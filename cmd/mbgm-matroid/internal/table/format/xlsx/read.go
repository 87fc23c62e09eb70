// Package xlsx reads and writes Excel workbooks.
package xlsx

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/xuri/excelize/v2"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/cell"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/format"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/grid"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/source"
)

const workbook = "xlsx workbook"

// maxWorkbook bounds the bytes after unpacking, since a sheet is held in memory.
const maxWorkbook = 2 << 30

// Format reads one sheet of a workbook, and writes a workbook of one sheet.
var Format = &format.Format{
	Name:       workbook,
	Shape:      grid.Sheet,
	Recognise:  func(start []byte) bool { return bytes.HasPrefix(start, []byte("PK\x03\x04")) },
	Read:       read,
	Extensions: []string{".xlsx"},
	Check:      func(_ any, rows, columns int) error { return checkSheetSize(rows+1, columns) },
	MaxCell:    excelize.TotalCellChars,
	Write:      write,
}

// read gives the rows of one sheet. Numbers keep all their digits, however they
// are shown, and dates become ISO 8601.
func read(ctx context.Context, in format.Input, cells *format.Cells) (any, error) {
	b, err := openBook(in.Bytes, min(maxWorkbook, source.UnpackLimit(in.Bytes.Size())))
	if err != nil {
		return nil, err
	}
	chosen, err := b.chooseSheet(ctx, in)
	if err != nil {
		return nil, err
	}
	content, err := b.content(chosen.part)
	if err != nil {
		return nil, format.Damaged(workbook, err)
	}
	merged, err := findMerges(content)
	if err != nil {
		return nil, err
	}
	o := &origin{sheet: chosen.name, hasMerges: len(merged.waiting) > 0}
	for _, s := range b.sheets {
		if s != chosen {
			o.otherSheets = append(o.otherSheets, s.name)
		}
	}
	given, uncalculated := 0, ""
	err = b.eachRow(content, func(number int, row []value) error {
		for given++; given < number; given++ { // so that lines count as the sheet's rows do
			if err := cells.EndRow(); err != nil {
				return err
			}
		}
		row = merged.fill(number, row)
		for column, v := range row {
			o.count(column, v)
			if v.isFormula && !v.hasResult && uncalculated == "" {
				uncalculated, _ = excelize.CoordinatesToCellName(column+1, number)
			}
		}
		for len(row) > 0 && row[len(row)-1].text == "" { // or the row would seem wider than the header
			row = row[:len(row)-1]
		}
		for _, v := range row {
			if v.isText {
				cells.Text([]byte(v.text))
			} else {
				cells.Value([]byte(v.text))
			}
		}
		return cells.EndRow()
	})
	if uncalculated != "" {
		in.Note("%s: formulas with no stored result, such as that in %s, are read as empty: to get their values, "+
			"save the workbook from a spreadsheet program", in.Name, uncalculated)
	}
	return o, err
}

// chooseSheet returns the sheet that the user named, or else the one visible
// sheet that holds a table.
func (b *book) chooseSheet(ctx context.Context, in format.Input) (sheet, error) {
	if want := in.Sheet; want != "" {
		at := slices.IndexFunc(b.sheets, func(s sheet) bool { return cell.Fold(s.name) == cell.Fold(want) })
		if number, _ := strconv.Atoi(want); at < 0 && number <= len(b.sheets) {
			at = number - 1
		}
		if at < 0 {
			return sheet{}, &cell.NameError{
				Name: want, Message: fmt.Sprintf("it has no sheet %s: --sheet takes one of %s", cell.Quote(want), quoteNames(b.sheets)),
			}
		}
		return b.sheets[at], nil
	}
	if len(b.sheets) == 1 {
		return b.sheets[0], nil
	}
	var tables []sheet
	best := hasCell
	for _, s := range b.sheets {
		if s.hidden {
			continue
		}
		switch found, err := b.survey(s); {
		case err != nil || ctx.Err() != nil:
			return sheet{}, cmp.Or(ctx.Err(), err)
		case found > best:
			tables, best = []sheet{s}, found
		case found == best:
			tables = append(tables, s)
		}
	}
	switch {
	case len(tables) == 0:
		return sheet{}, errors.New("it is empty: no visible sheet has a cell")
	case len(tables) > 1:
		return sheet{}, fmt.Errorf("it has several sheets with data: choose one of %s with --sheet", quoteNames(tables))
	}
	in.Note("%s: reading the sheet %s; --sheet names another", in.Name, cell.Quote(tables[0].name))
	return tables[0], nil
}

func quoteNames(sheets []sheet) string {
	var names []string
	for _, s := range sheets {
		names = append(names, s.name)
	}
	return cell.QuoteAll(names)
}

// What a sheet holds, from least to most like a table.
const (
	hasNothing = iota
	hasCell
	hasTable // two rows of several cells
)

func (b *book) survey(s sheet) (found int, err error) {
	content, err := b.content(s.part)
	if err != nil {
		return hasNothing, format.Damaged(workbook, err)
	}
	wideRows, enough := 0, errors.New("enough")
	err = b.eachRow(content, func(_ int, row []value) error {
		filled := countFilled(row)
		if filled > 0 {
			found = hasCell
		}
		if filled > 1 {
			wideRows++
			if wideRows == 2 {
				return enough
			}
		}
		return nil
	})
	if errors.Is(err, enough) {
		return hasTable, nil
	}
	return found, err
}
