package table

import (
	"archive/zip"
	"bufio"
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
)

const workbook = "xlsx workbook"

// readWorkbook turns one sheet into text, a line for each of its rows. Numbers
// keep all their digits, however they are shown, and dates become ISO 8601.
func (t *Table) readWorkbook(ctx context.Context, src source) (text source, err error) {
	defer recoverDamage(workbook, &err)
	limit := min(maxWorkbook, unpackLimit(src.Size()))
	if err := checkArchive(ctx, src, limit); err != nil {
		return nil, err
	}
	book, err := excelize.OpenReader(from(src, 0), excelize.Options{UnzipSizeLimit: limit, UnzipXMLSizeLimit: limit})
	if err != nil {
		return nil, damaged(workbook, err)
	}
	defer func() { err = errors.Join(err, book.Close()) }()
	markTexts(book)
	if t.sheet, err = t.chooseSheet(book); err != nil {
		return nil, err
	}
	properties, err := book.GetWorkbookProps()
	if err != nil {
		return nil, damaged(workbook, err)
	}
	from1904 := properties.Date1904 != nil && *properties.Date1904
	t.converted, t.delimiter = true, ','
	return t.spool(ctx, limit, func(w *bufio.Writer) error {
		return eachSheetRow(book, t.sheet, from1904, func(cells []string) error {
			line := w.AvailableBuffer()
			for at, cell := range cells {
				if at > 0 {
					line = append(line, ',')
				}
				cell, isText := strings.CutSuffix(cell, textMark)
				if line = appendTyped(line, []byte(cell), isText); cell != "" {
					t.sheetWidth = max(t.sheetWidth, at+1)
				}
			}
			_, err := w.Write(append(line, '\n'))
			return err
		})
	})
}

// checkArchive refuses other zip files, those that unpack to too much, and
// damaged ones, of which excelize would read what it can without a word.
func checkArchive(ctx context.Context, src source, limit int64) error {
	archive, err := zip.NewReader(src, src.Size())
	if err != nil {
		return damaged(workbook, err)
	}
	size, isWorkbook := uint64(0), false
	for _, part := range archive.File {
		if size += min(part.UncompressedSize64, maxSpool); size > uint64(limit) {
			return tooLarge(limit)
		}
		name := strings.ToLower(part.Name)
		isWorkbook = isWorkbook || strings.Contains(name, "workbook") && strings.HasSuffix(name, ".xml")
	}
	if !isWorkbook {
		return errors.New("it is a zip archive, but no xlsx workbook: unpack it, or " + saveAs)
	}
	for _, part := range archive.File {
		if err := checkPart(ctx, part); err != nil {
			return cmp.Or(ctx.Err(), damaged(workbook, fmt.Errorf("%s: %w", part.Name, err)))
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
func (t *Table) chooseSheet(book *excelize.File) (string, error) {
	sheets := book.GetSheetList()
	if want := t.options.Sheet; want != "" {
		at := slices.IndexFunc(sheets, func(sheet string) bool { return fold(sheet) == fold(want) })
		if number, _ := strconv.Atoi(want); at < 0 && number <= len(sheets) {
			at = number - 1
		}
		if at < 0 {
			return "", &NameError{want, fmt.Sprintf("it has no sheet %s: --sheet takes one of %s", Quote(want), quoteAll(sheets))}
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
		return "", fmt.Errorf("it has several sheets with data: choose one of %s with --sheet", quoteAll(tables))
	case len(sheets) > 1:
		t.note("%s: reading the sheet %s; --sheet names another", t.name, Quote(tables[0]))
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
		cells = slices.DeleteFunc(cells, func(cell string) bool { return cell == "" || cell == textMark })
		likeness = max(likeness, min(1, len(cells)))
		if len(cells) > 1 {
			if wide++; wide == 2 {
				return 2
			}
		}
	}
	return likeness
}
