package table

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io/fs"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/parquet-go/parquet-go"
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

func makeParquet[Row any](t *testing.T, rows ...Row) string {
	t.Helper()
	var content bytes.Buffer
	check(t, parquet.Write(&content, rows, parquet.MaxRowsPerRowGroup(3)))
	return content.String()
}

func cleanParquet(t *testing.T) string {
	type row struct {
		Age    int32   `parquet:"age"`
		Income float64 `parquet:"income,optional"`
		Arm    string  `parquet:"arm,dict,zstd"`
	}
	return makeParquet(t, row{31, 1200.5, "café"}, row{45, -0.25, "tea"}, row{27, 3000, "café"}, row{52, 18.125, "tea"})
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

const mixed = "zip,long,x,day,ok,remark\n007,12345678901234567,1.5,2024-02-29,TRUE,=1+1\n123,1,NA,2024-03-01,FALSE,@SUM(A1)\n"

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

func TestTextThatLooksTypedKeepsItsType(t *testing.T) {
	const want = "code,n\n\"123\",123\n\"2024-01-01\",4\n"
	type row struct {
		Code string `parquet:"code"`
		N    int    `parquet:"n"`
	}
	for _, content := range []string{
		makeParquet(t, row{"123", 123}, row{"2024-01-01", 4}),
		makeWorkbook(t, func(book *excelize.File) {
			setRows(t, book, "Sheet1", []any{"code", "n"}, []any{"123", 123, ""}, []any{"2024-01-01", 4})
		}),
	} {
		for _, path := range []string{"a.xlsx", "a.parquet"} {
			var typed, text bytes.Buffer
			check(t, mustRead(t, content, "").Write(t.Context(), &typed, path))
			check(t, mustRead(t, typed.String(), "").Write(t.Context(), &text, ""))
			same(t, want, text.String())
		}
	}
}

func TestWhatWorkbooksCannotHold(t *testing.T) {
	d := mustRead(t, "a,b\n1,"+strings.Repeat("x", 40000)+"\n", "")
	refused(t, d.Write(t.Context(), &bytes.Buffer{}, "a.xlsx"), "line 2|32767")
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

func TestParquetFromText(t *testing.T) {
	type row struct {
		Zip    string   `parquet:"zip,optional"`
		Long   int64    `parquet:"long,optional"`
		X      *float64 `parquet:"x,optional"`
		Day    int32    `parquet:"day,optional,date"`
		OK     bool     `parquet:"ok,optional"`
		Second string   `parquet:"zip_2,optional"`
		Block  int64    `parquet:"block,optional"`
	}
	content := written(t, mustRead(t, strings.Replace(mixed, "remark", "zip", 1), ""), "a.parquet")
	rows, err := parquet.Read[row](strings.NewReader(content), int64(len(content)))
	check(t, err)
	same(t, []row{{"007", 12345678901234567, new(1.5), 19782, true, "=1+1", 1}, {"123", 1, nil, 19783, false, "@SUM(A1)", 2}}, rows)
	same(t, []string{"zip", "long", "x", "day", "ok", "zip_2", "block"}, mustRead(t, content, "").table.Header())
}

func TestParquetKeepsItsTypes(t *testing.T) {
	type row struct {
		Small  float32   `parquet:"small"`
		Price  int64     `parquet:"price,decimal(2:12)"`
		Wide   [4]byte   `parquet:"wide,decimal(1:9)"`
		Count  uint32    `parquet:"count"`
		Day    int32     `parquet:"day,date"`
		At     time.Time `parquet:"at,timestamp(millisecond)"`
		Skills []string  `parquet:"skills,list"`
		Note   *string   `parquet:"note,optional"`
	}
	rows := []row{
		{0.1, -1205, [4]byte{255, 255, 255, 241}, 1 << 31, -1, time.UnixMilli(1500).UTC(), []string{"a", "b"}, new("x,y")},
		{At: time.Unix(0, 0).UTC()},
	}
	d := mustRead(t, makeParquet(t, rows...), "")
	same(t, "small,price,wide,count,day,at,skills,note,block\n"+
		"0.1,-12.05,-1.5,2147483648,1969-12-31,1970-01-01T00:00:01.5Z,a;b,\"x,y\",1\n"+
		"0,0.00,0.0,0,1970-01-01,1970-01-01T00:00:00Z,,,2\n", written(t, d, ""))
	content := written(t, d, "a.parquet")
	back, err := parquet.Read[row](strings.NewReader(content), int64(len(content)))
	check(t, err)
	same(t, rows, back)
	same(t, d.table.origin.(*parquet.File).Schema().Fields()[0].Type().String(), mustRead(t, content, "").table.origin.(*parquet.File).Schema().Fields()[0].Type().String())
}

func TestParquetRowOfNullsIsARow(t *testing.T) {
	type row struct {
		X *float64 `parquet:"x,optional"`
	}
	d := mustRead(t, makeParquet(t, row{}, row{new(2.0)}, row{}), "--missing drop", Request{Name: "x"})
	same(t, "x,block\n,\n2,1\n,\n", written(t, d, ""))
}

func TestColumnsInPlace(t *testing.T) {
	for name, content := range map[string]string{"text": clean, "xlsx": cleanWorkbook(t), "Parquet": cleanParquet(t)} {
		for _, path := range []string{"a.csv", "a.xlsx", "a.parquet"} {
			t.Run(name+" to "+path, func(t *testing.T) {
				d := mustRead(t, content, "")
				back := mustRead(t, written(t, d, path, Floats("AGE", []float64{0.5, 0.5, math.NaN(), 2}).InPlace(),
					Labels("arm", []int{0, 0, 1, 1}, []string{"1970-01-02", "1970-01-03"}).InPlace()),
					"", Request{"age", Number, KeepRow}, Request{Name: "income"}, Request{Name: "arm"})
				same(t, append(d.table.Header(), "block"), back.table.Header())
				same(t, []float64{0.5, 0.5, math.NaN(), 2}, back.Columns[0].Values)
				same(t, []float64{1200.5, -0.25, 3000, 18.125}, back.Columns[1].Values)
				same(t, []float64{1, 1, 2, 2}, back.Columns[2].Values)
			})
		}
	}
}
