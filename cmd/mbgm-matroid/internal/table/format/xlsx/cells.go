package xlsx

import (
	"bytes"
	"errors"
	"regexp"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/cell"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/format"
)

// eachSheetRow visits a sheet's rows. Excelize streams either a cell's stored
// value or its shown text, but not its type, so this walks both in step: a date
// or a boolean is a number that is not shown as one.
func eachSheetRow(book *excelize.File, sheet string, from1904 bool, visit func([]string) error) error {
	simplifyFormats(book)
	stored, err := book.Rows(sheet)
	if err != nil {
		return format.Damaged(workbook, err)
	}
	shown, err := book.Rows(sheet)
	if err != nil {
		return format.Damaged(workbook, err)
	}
	for stored.Next() && shown.Next() {
		cells, err := stored.Columns(excelize.Options{RawCellValue: true})
		texts, other := shown.Columns(excelize.Options{})
		if err := errors.Join(err, other); err != nil {
			return format.Damaged(workbook, err)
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

// textMark is a character for private use.
const textMark = "\uf8f0"

// markTexts ends each text cell of the workbook in memory with textMark, since
// excelize's stream does not tell the text "123" from the number.
func markTexts(book *excelize.File) {
	book.Pkg.Range(func(name, part any) bool {
		if text, ok := part.([]byte); ok {
			for _, end := range []string{"</si>", "</is>"} { // of a shared and of an inline string
				if bytes.Contains(text, []byte(end)) {
					text = bytes.ReplaceAll(text, []byte(end), []byte("<r><t>"+textMark+"</t></r>"+end))
					book.Pkg.Store(name, text)
				}
			}
		}
		return true
	})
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
		for _, custom := range book.Styles.NumFmts.NumFmt {
			codes[custom.NumFmtID] = strings.ToLower(custom.FormatCode)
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
	x, isNumber := cell.ParsePlain([]byte(stored), '.')
	_, shownAsNumber := cell.ParsePlain([]byte(shown), '.')
	switch {
	case !isNumber || stored == shown:
		return stored
	case shown == "TRUE" || shown == "FALSE":
		return shown
	case shownAsNumber || x < 0 || x > 3e6:
		return string(cell.AppendFloat(nil, x, 64)) // Excel stores 0.1 as 0.10000000000000001
	}
	origin := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	if from1904 {
		origin = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	} else if x < 60 {
		origin = origin.AddDate(0, 0, 1) // Excel counts a 29 February 1900
	}
	moment := time.UnixMilli(origin.UnixMilli() + int64(x*cell.SecondsADay*1000+0.5)).UTC()
	if x < 1 && (x > 0 || !from1904) {
		return moment.Format("15:04:05.999")
	}
	return strings.TrimSuffix(moment.Format(cell.MomentLayout), " 00:00:00")
}
