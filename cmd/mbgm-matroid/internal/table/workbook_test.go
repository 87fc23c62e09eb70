package table

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"regexp"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

func makeWorkbook(t *testing.T, fill func(book *excelize.File)) string {
	t.Helper()
	book := excelize.NewFile()
	fill(book)
	content, err := book.WriteToBuffer()
	check(t, err)
	return content.String()
}

func setRows(t *testing.T, book *excelize.File, sheet string, rows ...[]any) {
	t.Helper()
	_, err := book.NewSheet(sheet)
	check(t, err)
	for at, row := range rows {
		check(t, book.SetSheetRow(sheet, fmt.Sprint("A", at+1), &row))
	}
}

func setFormat(t *testing.T, book *excelize.File, sheet, columns, format string) {
	t.Helper()
	style, err := book.NewStyle(&excelize.Style{CustomNumFmt: &format})
	check(t, err)
	check(t, book.SetColStyle(sheet, columns, style))
}

// cleanWorkbook has a sheet of notes, a title, and a format that hides digits.
func cleanWorkbook(t *testing.T) string {
	return makeWorkbook(t, func(book *excelize.File) {
		setRows(t, book, "Sheet1", []any{"Read me"}, []any{"The data is on the next sheet."})
		setRows(t, book, "Data", []any{"Drinks"}, nil, []any{"id", "age", "income", "arm"},
			[]any{1, 31, 1200.5, "café"}, []any{2, "45", -0.25, "tea"}, nil, []any{3, 27, 3000, "café"}, []any{4, 52, 18.125, "tea"})
		setFormat(t, book, "Data", "C", `#,##0 "dollars";[Red](#,##0)`)
	})
}

func TestWorkbookCells(t *testing.T) {
	for from1904, serial := range map[bool]float64{false: 45351, true: 43889} {
		content := makeWorkbook(t, func(book *excelize.File) {
			check(t, book.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &from1904}))
			setRows(t, book, "Sheet1", []any{"day", "at", "lasts", "share", "ok", "code"},
				[]any{serial, 0.75, 1.5, 0.123456789012345, true, "007"},
				[]any{serial + 0.5, 0.5, 2, 1, false, "two\nlines", "no name above"},
				[]any{"soon"})
			for column, format := range map[string]string{"A": "d mmm", "B": "h:mm", "C": "[h]:mm", "D": "0%"} {
				setFormat(t, book, "Sheet1", column, format)
			}
		})
		same(t, "day,at,lasts,share,ok,code,,block\n2024-02-29,18:00:00,1.5,0.123456789012345,TRUE,007,,1\n"+
			"2024-02-29 12:00:00,12:00:00,2,1,FALSE,\"two\nlines\",no name above,2\nsoon,,,,,,,3\n",
			written(t, mustRead(t, content, ""), ""))
		_, err := read(t, content, "", Request{Name: "day"})
		refused(t, err, "row 3 (line 4)|soon")
	}
}

func TestTwoSheetsWithData(t *testing.T) {
	_, err := read(t, makeWorkbook(t, func(book *excelize.File) {
		setRows(t, book, "2023", []any{"a", "b"}, []any{1, 2})
		setRows(t, book, "2024", []any{"a", "b"}, []any{3, 4})
	}), "")
	refused(t, err, `"2023", "2024"|--sheet`)
}

func TestOtherArchives(t *testing.T) {
	for message, part := range map[string]zip.FileHeader{
		"no xlsx workbook":  {Name: "data.csv"},
		"more than 256 MiB": {Name: "xl/workbook.xml", UncompressedSize64: 1 << 30},
	} {
		var content bytes.Buffer
		archive := zip.NewWriter(&content)
		_, err := archive.CreateRaw(&part)
		check(t, err)
		check(t, archive.Close())
		_, err = read(t, content.String(), "")
		refused(t, err, message)
	}
}

func TestDamagedSheet(t *testing.T) {
	whole := cleanWorkbook(t)
	parts, err := zip.NewReader(strings.NewReader(whole), int64(len(whole)))
	check(t, err)
	var content bytes.Buffer
	archive := zip.NewWriter(&content)
	for _, part := range parts.File {
		text, err := fs.ReadFile(parts, part.Name)
		check(t, err)
		w, err := archive.CreateHeader(&zip.FileHeader{Name: part.Name})
		check(t, err)
		_, err = w.Write(bytes.Replace(text, []byte(`<row r="7"`), []byte(`&<row r="7"`), 1))
		check(t, err)
	}
	check(t, archive.Close())
	_, err = read(t, content.String(), "")
	refused(t, err, "not a readable xlsx|XML syntax")
	_, err = read(t, strings.NewReplacer("&<row", " <row").Replace(content.String()), "")
	refused(t, err, "checksum")
}

func TestTextStaysTextInWorkbooks(t *testing.T) {
	d := mustRead(t, mixed, "")
	content := written(t, d, "a.xlsx")
	same(t, content, written(t, d, "a.xlsx"))
	book, err := excelize.OpenReader(strings.NewReader(content))
	check(t, err)
	rows, err := book.GetRows("Sheet1")
	check(t, err)
	same(t, [][]string{
		{"zip", "long", "x", "day", "ok", "remark", "block"},
		{"007", "12345678901234567", "1.5", "2024-02-29", "TRUE", "=1+1", "1"},
		{"123", "1", "NA", "2024-03-01", "FALSE", "@SUM(A1)", "2"},
	}, rows)
	const text, number = excelize.CellTypeInlineString, excelize.CellTypeUnset
	for cell, want := range map[string]excelize.CellType{
		"A2": text, "A3": text, "B2": text, "C2": number, "D2": number, "E2": excelize.CellTypeBool, "F2": text, "G2": number,
	} {
		got, err := book.GetCellType("Sheet1", cell)
		check(t, err)
		formula, err := book.GetCellFormula("Sheet1", cell)
		check(t, err)
		same(t, []any{cell, want, ""}, []any{cell, got, formula})
	}
}

func TestWhatWorkbooksCannotHold(t *testing.T) {
	d := mustRead(t, "a,b\n1,"+strings.Repeat("x", 40000)+"\n", "")
	refused(t, d.CheckOutput("a.xlsx"), "line 2|32767")
	d = mustRead(t, "a\n"+strings.Repeat("1\n", excelize.TotalRows), "")
	refused(t, d.CheckOutput("a.xlsx"), "1048576|.csv")
	refused(t, d.CheckOutput("a.xls"), ".xlsx")
	d = mustRead(t, "a,b\n1,\x1b\n", "")
	written(t, d, "a.xlsx")
	says(t, notes(d), "control characters")
	d = mustRead(t, "a\n0.7999999999999999\n", "")
	same(t, "a,block,block_2\n0.8,1,1\n", written(t, mustRead(t, written(t, d, "a.xlsx"), ""), ""))
	says(t, notes(d), "15 digits")
}

// withSheet returns a workbook whose one sheet has the given XML.
func withSheet(t *testing.T, sheet string) string {
	whole := makeWorkbook(t, func(*excelize.File) {})
	parts, err := zip.NewReader(strings.NewReader(whole), int64(len(whole)))
	check(t, err)
	var content bytes.Buffer
	archive := zip.NewWriter(&content)
	for _, part := range parts.File {
		if part.Name != "xl/worksheets/sheet1.xml" {
			check(t, archive.Copy(part))
		}
	}
	w, err := archive.Create("xl/worksheets/sheet1.xml")
	check(t, err)
	_, err = w.Write([]byte(sheet))
	check(t, errors.Join(err, archive.Close()))
	return content.String()
}

func TestTextFromFormulasAndPrefixedXML(t *testing.T) {
	const sheet = `<worksheet xmlns="s"><sheetData>
		<row><c t="inlineStr"><is><t>a</t></is></c><c t="inlineStr"><is><r><t>b</t></r><r><t>_x0063_</t></r><rPh><t>no</t></rPh></is></c></row>
		<row><c t="str"><f>"250.10"</f><v>250.10</v></c><c t="inlineStr"><is><t>1E5</t></is></c></row>
		<row><c><f>1+1</f><v>2</v></c><c t="d"><v>2024-02-29T00:00:00Z</v></c></row>
		<row r="5"><c r="A5"><v>3</v></c><c r="B5"><f>A5</f></c></row>
		</sheetData></worksheet>`
	prefixed := strings.Replace(regexp.MustCompile(`<(/?)`).ReplaceAllString(sheet, "<${1}x:"), "xmlns", "xmlns:x", 1)
	for _, sheet := range []string{sheet, prefixed} {
		d := mustRead(t, withSheet(t, sheet), "")
		says(t, notes(d), "no stored result|B5")
		same(t, "a,bc,block,block_2\n\"250.10\",\"1E5\",1,1\n2,2024-02-29,2,2\n3,,3,3\n", written(t, mustRead(t, written(t, d, "a.xlsx"), ""), ""))
		says(t, notes(d), "leaves out formulas")
	}
}

func TestMergedCells(t *testing.T) {
	d := mustRead(t, makeWorkbook(t, func(book *excelize.File) {
		setRows(t, book, "Sheet1", []any{"Title"}, []any{"site", "left", "right"},
			[]any{"north", 1, 2}, []any{nil, 3}, []any{"south", 5, 6}, []any{nil, 7, 8}, []any{nil, 9, 10})
		for _, corners := range [][2]string{{"A1", "C1"}, {"A3", "A4"}, {"B4", "C4"}, {"A5", "A6"}} {
			check(t, book.MergeCell("Sheet1", corners[0], corners[1]))
		}
	}), "")
	same(t, "site,left,right,block\nnorth,1,2,1\nnorth,3,3,2\nsouth,5,6,3\nsouth,7,8,4\n,9,10,5\n", written(t, d, ""))
}

func TestWorkbookKeepsItsFormats(t *testing.T) {
	content := makeWorkbook(t, func(book *excelize.File) {
		setRows(t, book, "Codebook", []any{"Read me"})
		setRows(t, book, "Sheet1", []any{"zip", "at", "lasts", "share", "day", "_x005F_x0041_"}, []any{2134, 0.375, 1.25, 0.125, 45351, "x"})
		for column, format := range map[string]string{"A": "00000", "B": "hh:mm", "C": "[h]:mm", "D": "0.0%", "E": "dd/mm/yyyy"} {
			setFormat(t, book, "Sheet1", column, format)
		}
	})
	d := mustRead(t, content, "")
	output := written(t, d, "a.xlsx")
	says(t, notes(d), `other sheets ("Codebook")`)
	book, err := excelize.OpenReader(strings.NewReader(output))
	check(t, err)
	for raw, want := range map[bool][]string{
		false: {"02134", "09:00", "30:00", "12.5%", "29/02/2024", "x", "1"},
		true:  {"2134", "0.375", "1.25", "0.125", "45351", "x", "1"},
	} {
		rows, err := book.GetRows("Sheet1", excelize.Options{RawCellValue: raw})
		check(t, err)
		same(t, want, rows[1])
	}
	same(t, d.table.Header()[5], mustRead(t, output, "").table.Header()[5])
	written(t, d, "a.csv")
	says(t, notes(d), `"zip" is written without the leading zeros|"lasts" are written as days`)
}
