package table

import (
	"archive/zip"
	"bufio"
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

const workbook = "xlsx workbook"

// readWorkbook turns one sheet into text, a line for each of its rows. Numbers
// keep all their digits, however they are shown, and dates become ISO 8601.
func (t *Table) readWorkbook(ctx context.Context, src source) (text source, err error) {
	defer recoverDamage(workbook, &err)
	limit := min(maxWorkbook, unpackLimit(src.Size()))
	if err := checkArchive(src, limit); err != nil {
		return nil, err
	}
	book, err := excelize.OpenReader(from(src, 0), excelize.Options{UnzipSizeLimit: limit, UnzipXMLSizeLimit: limit})
	if err != nil {
		return nil, damaged(workbook, err)
	}
	defer func() { err = errors.Join(err, book.Close()) }()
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
			t.sheetWidth = max(t.sheetWidth, len(cells))
			_, err := w.Write(append(appendRecord(w.AvailableBuffer(), cells, ','), '\n'))
			return err
		})
	})
}

// checkArchive refuses other zip files, and those that unpack to too much.
func checkArchive(src source, limit int64) error {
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
	return nil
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
		cells = slices.DeleteFunc(cells, func(cell string) bool { return cell == "" })
		likeness = max(likeness, min(1, len(cells)))
		if len(cells) > 1 {
			if wide++; wide == 2 {
				return 2
			}
		}
	}
	return likeness
}

// eachSheetRow visits a sheet's rows. Excelize streams either a cell's stored
// value or its shown text, but not its type, so this walks both in step: a date
// or a boolean is a number that is not shown as one.
func eachSheetRow(book *excelize.File, sheet string, from1904 bool, visit func([]string) error) error {
	simplifyFormats(book)
	stored, err := book.Rows(sheet)
	if err != nil {
		return damaged(workbook, err)
	}
	shown, err := book.Rows(sheet)
	if err != nil {
		return damaged(workbook, err)
	}
	for stored.Next() && shown.Next() {
		cells, err := stored.Columns(excelize.Options{RawCellValue: true})
		texts, other := shown.Columns(excelize.Options{})
		if err := errors.Join(err, other); err != nil {
			return damaged(workbook, err)
		}
		for at := range min(len(cells), len(texts)) {
			cells[at] = sheetCell(cells[at], texts[at], from1904)
		}
		if err := visit(cells); err != nil {
			return err
		}
	}
	return stored.Error()
}

// literalInFormat matches the parts of a number format that show no value.
var literalInFormat = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|[\\_*].`)

// simplifyFormats leaves the workbook in memory with two number formats: one for
// dates and times of day, and General.
func simplifyFormats(book *excelize.File) {
	if book.Styles == nil || book.Styles.CellXfs == nil {
		return
	}
	codes := map[int]string{}
	if book.Styles.NumFmts != nil {
		for _, format := range book.Styles.NumFmts.NumFmt {
			codes[format.NumFmtID] = strings.ToLower(format.FormatCode)
		}
	}
	for at, style := range book.Styles.CellXfs.Xf {
		id := 0
		if style.NumFmtID != nil {
			id = *style.NumFmtID
		}
		isDate := id >= 14 && id <= 22 || id >= 27 && id <= 36 || id == 45 || id == 47 || id >= 50 && id <= 58
		if code, ok := codes[id]; ok {
			isDuration := strings.Contains(code, "[h") || strings.Contains(code, "[m]") || strings.Contains(code, "[mm]")
			isDate = !isDuration && strings.ContainsAny(literalInFormat.ReplaceAllString(code, ""), "ymdhs")
		}
		if id = 0; isDate {
			id = sheetDateFormat
		}
		book.Styles.CellXfs.Xf[at].NumFmtID = &id
	}
	book.Styles.NumFmts = nil
}

// sheetDateFormat is the built-in format that shows a date in the reader's style.
const sheetDateFormat = 14

func sheetCell(stored, shown string, from1904 bool) string {
	x, isNumber := parsePlain([]byte(stored), '.')
	_, shownAsNumber := parsePlain([]byte(shown), '.')
	switch {
	case !isNumber || stored == shown:
		return stored
	case shown == "TRUE" || shown == "FALSE":
		return shown
	case shownAsNumber || x < 0 || x > 3e6:
		return string(appendFloat(nil, x, 64)) // Excel stores 0.1 as 0.10000000000000001
	}
	origin := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	if from1904 {
		origin = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	} else if x < 60 {
		origin = origin.AddDate(0, 0, 1) // Excel counts a 29 February 1900
	}
	moment := time.UnixMilli(origin.UnixMilli() + int64(x*secondsADay*1000+0.5)).UTC()
	if x < 1 && (x > 0 || !from1904) {
		return moment.Format("15:04:05.999")
	}
	return strings.TrimSuffix(moment.Format(momentLayout), " 00:00:00")
}
