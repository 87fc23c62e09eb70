package table

import (
	"math"
	"testing"
)

func TestCodesOfStatisticsPackagesAreMissing(t *testing.T) {
	for _, code := range []string{".a", ".z", ".M", "._", "#NULL!", `\N`} {
		content := "arm,dose,price\ndrug,.5,$1\n" + code + "," + code + "," + code + "\nplacebo,.25,$2\n"
		d := mustRead(t, content, "", Request{"arm", Label, KeepRow}, Request{"dose", Covariate, KeepRow}, Request{"price", Covariate, KeepRow})
		same(t, []int{0, -1, 1}, d.Columns[0].Codes)
		same(t, []float64{0.5, math.NaN(), 0.25}, d.Columns[1].Values)
		same(t, []float64{1, math.NaN(), 2}, d.Columns[2].Values)
		same(t, []string{".5", ".25"}, mustRead(t, content, "--missing drop", Request{Name: "dose", Kind: Label}).Columns[0].Levels)
		same(t, []string{"drug", code, "placebo"}, mustRead(t, content, "--na=", Request{Name: "arm", Kind: Label}).Columns[0].Levels)
	}
}

func TestFileExtensionsAreNoMissingCodes(t *testing.T) {
	for _, last := range []string{".go", ".o"} {
		d := mustRead(t, "size,kind\n1,.c\n2,.h\n3,NA\n4,"+last+"\n", "--missing drop", Request{Name: "kind", Kind: Label})
		same(t, []string{".c", ".h", last}, d.Columns[0].Levels)
		for _, name := range []string{"out.parquet", "out.xlsx"} {
			again := mustRead(t, written(t, d, name), "--missing drop", Request{Name: "kind", Kind: Label})
			same(t, d.Columns[0].Levels, again.Columns[0].Levels)
		}
	}
}
