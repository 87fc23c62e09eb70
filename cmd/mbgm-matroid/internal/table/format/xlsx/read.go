// Package xlsx reads and writes Excel workbooks.
package xlsx

import (
	"archive/zip"
	"bytes"
	"cmp"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/cell"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/format"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/grid"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/source"
)

const workbook = "xlsx workbook"

// maxWorkbook bounds the bytes after unpacking, all of which are held in memory.
const maxWorkbook = 2 << 30

// Format reads one sheet of a workbook, and writes a workbook of one sheet.
var Format = &format.Format{
	Name:       workbook,
	Shape:      grid.Sheet,
	Recognise:  func(start []byte) bool { return bytes.HasPrefix(start, []byte("PK\x03\x04")) },
	Read:       read,
	Extensions: []string{".xlsx"},
	Check:      func(_ any, rows, columns int) error { return checkSheetSize(rows+1, columns) },
	Write:      write,
}

// An origin is what the writer needs to know of the workbook that was read.
type origin struct{ sheet string }

// read gives the rows of one sheet. Numbers keep all their digits, however they
// are shown, and dates become ISO 8601.
func read(ctx context.Context, in format.Input, cells *format.Cells) (_ any, err error) {
	limit := min(maxWorkbook, source.UnpackLimit(in.Bytes.Size()))
	if err := checkArchive(ctx, in.Bytes, limit); err != nil {
		return nil, err
	}
	book, err := excelize.OpenReader(source.From(in.Bytes, 0), excelize.Options{UnzipSizeLimit: limit, UnzipXMLSizeLimit: limit})
	if err != nil {
		return nil, format.Damaged(workbook, err)
	}
	defer func() { err = errors.Join(err, book.Close()) }()
	markTexts(book)
	sheet, err := chooseSheet(in, book)
	if err != nil {
		return nil, err
	}
	properties, err := book.GetWorkbookProps()
	if err != nil {
		return nil, format.Damaged(workbook, err)
	}
	return &origin{sheet}, eachSheetRow(book, sheet, properties.Date1904 != nil && *properties.Date1904, func(row []string) error {
		for _, content := range row {
			if text, isText := strings.CutSuffix(content, textMark); isText {
				cells.Text([]byte(text))
			} else {
				cells.Value([]byte(text))
			}
		}
		return cells.EndRow()
	})
}

// checkArchive refuses other zip files, those that unpack to too much, and
// damaged ones, of which excelize would read what it can without a word.
func checkArchive(ctx context.Context, src source.Bytes, limit int64) error {
	archive, err := zip.NewReader(src, src.Size())
	if err != nil {
		return format.Damaged(workbook, err)
	}
	size, isWorkbook := uint64(0), false
	for _, part := range archive.File {
		if size += min(part.UncompressedSize64, source.MaxSize); size > uint64(limit) {
			return source.TooLarge(limit)
		}
		name := strings.ToLower(part.Name)
		isWorkbook = isWorkbook || strings.Contains(name, "workbook") && strings.HasSuffix(name, ".xml")
	}
	if !isWorkbook {
		return errors.New("it is a zip archive, but no xlsx workbook: unpack it, or " + format.SaveAs)
	}
	for _, part := range archive.File {
		if err := checkPart(ctx, part); err != nil {
			return cmp.Or(ctx.Err(), format.Damaged(workbook, fmt.Errorf("%s: %w", part.Name, err)))
		}
	}
	return nil
}

// checkPart reads a part to its end, where zip compares the checksum. A sheet
// must be well-formed XML.
func checkPart(ctx context.Context, part *zip.File) (err error) {
	r, err := part.Open()
	if err != nil {
		return err
	}
	defer func() { err = cmp.Or(err, r.Close()) }()
	if name := strings.ToLower(part.Name); !strings.Contains(name, "worksheets/") || !strings.HasSuffix(name, ".xml") {
		_, err = io.Copy(io.Discard, r)
		return err
	}
	for decoder := xml.NewDecoder(r); err == nil; err = cmp.Or(err, ctx.Err()) {
		_, err = decoder.Token()
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

// chooseSheet returns the sheet that the user named, or else the one visible
// sheet that holds a table.
func chooseSheet(in format.Input, book *excelize.File) (string, error) {
	sheets := book.GetSheetList()
	if want := in.Sheet; want != "" {
		at := slices.IndexFunc(sheets, func(sheet string) bool { return cell.Fold(sheet) == cell.Fold(want) })
		if number, _ := strconv.Atoi(want); at < 0 && number <= len(sheets) {
			at = number - 1
		}
		if at < 0 {
			return "", &cell.NameError{Name: want, Message: fmt.Sprintf("it has no sheet %s: --sheet takes one of %s", cell.Quote(want), cell.QuoteAll(sheets))}
		}
		return sheets[at], nil
	}
	var tables []string
	best := 0
	for _, sheet := range sheets {
		if visible, err := book.GetSheetVisible(sheet); err != nil || !visible && len(sheets) > 1 {
			continue
		}
		if likeness := tableLikeness(book, sheet); likeness > best {
			tables, best = []string{sheet}, likeness
		} else if likeness == best && best > 0 {
			tables = append(tables, sheet)
		}
	}
	switch {
	case len(tables) == 0:
		return "", errors.New("it is empty: no visible sheet has a cell")
	case len(tables) > 1:
		return "", fmt.Errorf("it has several sheets with data: choose one of %s with --sheet", cell.QuoteAll(tables))
	case len(sheets) > 1:
		in.Note("%s: reading the sheet %s; --sheet names another", in.Name, cell.Quote(tables[0]))
	}
	return tables[0], nil
}

// tableLikeness is 2 for a sheet with two rows of several cells, 1 for a sheet
// with any cell, and otherwise 0.
func tableLikeness(book *excelize.File, sheet string) (likeness int) {
	rows, err := book.Rows(sheet)
	if err != nil {
		return 0 // a chart, for one
	}
	for wide := 0; rows.Next(); {
		cells, _ := rows.Columns(excelize.Options{RawCellValue: true}) // a fault shows when the sheet is read
		cells = slices.DeleteFunc(cells, func(content string) bool { return content == "" || content == textMark })
		likeness = max(likeness, min(1, len(cells)))
		if len(cells) > 1 {
			if wide++; wide == 2 {
				return 2
			}
		}
	}
	return likeness
}
