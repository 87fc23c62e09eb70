package table

import (
	"bytes"
	"math"
	"testing"

	"github.com/xuri/excelize/v2"
)

const mixed = "zip,long,x,day,ok,remark\n007,12345678901234567,1.5,2024-02-29,TRUE,=1+1\n123,1,NA,2024-03-01,FALSE,@SUM(A1)\n"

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
