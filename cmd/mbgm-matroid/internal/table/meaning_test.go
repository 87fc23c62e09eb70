package table

import (
	"math"
	"regexp"
	"strings"
	"testing"
)

func TestMissingWordsInOtherSpellings(t *testing.T) {
	nan := math.NaN()
	for _, c := range []struct {
		cells, na string
		want      []float64
	}{
		{"1.5|-99.0|-99|-9.9e1|-99.5", "-99", []float64{1.5, nan, nan, nan, -99.5}},
		{"1,5|-99,00", "-99", []float64{1.5, nan}},
		{"1|-99", "-99.0", []float64{1, nan}},
		{"1,200.5|9,999|099", "9999,99", []float64{1200.5, nan, nan}},
		{"1,5|99.000", "99", []float64{1.5, 99000}},
		{"1|Unknown", "unknown", []float64{1, nan}},
		{"1970-01-02 00:00:00|1900-01-01 00:00:00", "1900-01-01", []float64{1, nan}},
		{"true|false|0", "0", []float64{1, 0, nan}},
	} {
		content := "id\tx\n0\t" + strings.ReplaceAll(c.cells, "|", "\n0\t") + "\n"
		same(t, c.want, mustRead(t, content, "--na "+c.na, Request{"x", Covariate, KeepRow}).Columns[0].Values)
	}
	for kind, want := range map[Kind][]int{Label: {0, -1, 1}, Verbatim: {0, -1, 1}, Exact: {0, -1, -1}} {
		same(t, want, mustRead(t, "x\n1.0\n99.0\n099\n", "--na 99", Request{"x", kind, KeepRow}).Columns[0].Codes)
	}
}

func TestCodesThatAreOneNumber(t *testing.T) {
	d, err := column(t, "250.0|250.00|250|7.0", "", Label)
	check(t, err)
	same(t, []int{0, 0, 0, 1}, d.Columns[0].Codes)
	says(t, notes(d), `"250.0" and "250.00"|--categorical`)

	d, err = column(t, "250.0|250.00|7.0", "--categorical x", Label)
	check(t, err)
	same(t, []any{[]int{0, 1, 2}, ""}, []any{d.Columns[0].Codes, notes(d)})
	code, err := d.Columns[0].Level("7")
	check(t, err)
	same(t, 2, code)
	_, err = d.Columns[0].Level("250")
	refused(t, err, `no value "250"`)
}

func TestCodesStayTextInTypedFormats(t *testing.T) {
	const unused = Kind(-1)
	for _, c := range []struct {
		cells, flags string
		kind         Kind
		want, note   string
	}{
		{"250.1|250.10", "", Label, "250.1|250.10", ""},
		{"250.10|401.90", "", Label, "250.10|401.90", ""},
		{"1E5|2", "", Verbatim, "1E5|2", ""},
		{"1.0|0.0", "", Label, "1|0", ""},
		{"1.0|0.0", "--categorical x", unused, "1.0|0.0", ""},
		{"250.1|250.10", "", unused, "250.1|250.10", "as text"},
		{"250.1|250.10", "", Covariate, "250.1|250.1", ""},
		{"250.10|401.9", "", unused, "250.1|401.9", "--categorical"},
		{"1.50|2.25|3", "", unused, "1.5|2.25|3", ""},
	} {
		for _, path := range []string{"a.xlsx", "a.parquet"} {
			t.Run(c.cells+" "+path, func(t *testing.T) {
				var requests []Request
				if c.kind != unused {
					requests = []Request{{Name: "x", Kind: c.kind}}
				}
				d := mustRead(t, "x\n"+strings.ReplaceAll(c.cells, "|", "\n"), c.flags, requests...)
				back := mustRead(t, written(t, d, path), "", Request{Name: "x", Kind: Verbatim}).Columns[0]
				var got []string
				for _, code := range back.Codes {
					got = append(got, back.Levels[code])
				}
				same(t, c.want, strings.Join(got, "|"))
				said := notes(d)
				says(t, said, c.note)
				same(t, c.note == "", said == "")
			})
		}
	}
}

func TestHeaders(t *testing.T) {
	for content, want := range map[string][]string{
		",x,,y\n0,1,a,2\n1,2,b,3\n":                       {"", "x", "", "y"},
		"x,,,\n1,2,3,4\n5,6,7,8\n":                        {"x", "", "", ""},
		",,,y\na,b,c,2\nd,e,f,3\n":                        {"", "", "", "y"},
		",x,,y\na,m,c,t\nb,m,d,u\n":                       {"", "x", "", "y"},
		"Title\n\n,x,,y\n0,1,a,2\n1,2,b,3\n":              {"", "x", "", "y"},
		"Sales,,,\nid,2019,2020,2021\na,1,2,3\nb,4,5,6\n": {"id", "2019", "2020", "2021"},
		"Who,,Dose,\nid,age,10,20\na,1,2,3\nb,4,5,6\n":    {"id", "age", "10", "20"},
		"full name\nAnn Lee\nBo Ray\n":                    {"full name"},
		"net pay\n12\n13\n":                               {"net pay"},
		"\"x\"\n\"1\" 5\n\"2\" 6\n":                       {"", "x"},
	} {
		same(t, want, mustRead(t, content, "").table.Header())
	}
}

func TestEscapedQuoteFarDown(t *testing.T) {
	content := "\"a\"\t\"b\"\n" + strings.Repeat("\"x\"\t1\n", 100_000) + "\"5\\\" or C:\\y\"\t2\n"
	same(t, []string{"x", `5" or C:\y`}, mustRead(t, content, "", Request{Name: "a", Kind: Verbatim}).Columns[0].Levels)
}

// Each policy that the message names must then work.
func TestAdviceForMissingCellsWorks(t *testing.T) {
	for content, want := range map[string][]string{
		"x,site\n1,a\n,b\n3,c\n": {"drop", "impute"},
		"x,site\n1,a\n2,\n3,c\n": {"drop"},
		"x,site\n1,a\n,b\n3,\n":  {"drop", "impute,drop"},
		"x,site\n,a\n,b\n":       nil,
	} {
		requests := []Request{{Name: "x"}, {Name: "site", Kind: Label}}
		_, err := read(t, content, "", requests...)
		refused(t, err, "missing cells")
		var advised []string
		for _, match := range regexp.MustCompile(`--missing (\S+)`).FindAllStringSubmatch(err.Error(), -1) {
			mustRead(t, content, match[0], requests...)
			advised = append(advised, match[1])
		}
		same(t, want, advised)
	}
}
