package table

import (
	"math/big"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/source"
)

const clean = "id,age,income,arm\n1,31,1200.5,café\n2,45,-0.25,tea\n3,27,3000,café\n4,52,18.125,tea\n"

var cleanRequests = []Request{{Name: "age"}, {Name: "income"}, {Name: "arm", Kind: Label}}

func edited(oldNew ...string) string { return strings.NewReplacer(oldNew...).Replace(clean) }

func isClean(t *testing.T, d *Data) {
	t.Helper()
	same(t, []float64{31, 45, 27, 52}, d.Columns[0].Values)
	same(t, []float64{1200.5, -0.25, 3000, 18.125}, d.Columns[1].Values)
	same(t, []int{0, 1, 0, 1}, d.Columns[2].Codes)
	same(t, []string{"café", "tea"}, d.Columns[2].Levels)
}

// Each form gives the clean table, and so does what we write from it. A form has
// a note if, and only if, reading it takes a guess.
func TestForms(t *testing.T) {
	semicolons := edited(",", ";", ".", ",")
	const rNames = "\"age\",\"income\",\"arm\"\n\"1\",31,1200.5,\"café\"\n\"2\",45,-0.25,\"tea\"\n\"3\",27,3000,\"café\"\n\"4\",52,18.125,\"tea\"\n"
	for _, form := range []struct{ name, content, flags, note string }{
		{"clean", clean, "", ""},
		{"semicolons", edited(",", ";"), "", ""},
		{"tabs", edited(",", "\t"), "", ""},
		{"pipes", edited(",", "|"), "", ""},
		{"spaces", edited(",", " "), "", ""},
		{"spaces, and other delimiters in cells", edited("\n1,", "\na;b ", "\n2,", "\nc;d ", "\n4,", "\ne;f,g ", ",", " "), "", ""},
		{"spaces and row names", edited("id,", "", ",", " "), "", "one cell more"},
		{"R's escaped quotes", strings.NewReplacer(",", "\t", `"2"`, `"2\" \"b\""`).Replace(`"id",` + rNames), "", "as R writes it"},
		{"R's escaped quotes and spaces", strings.NewReplacer(",", " ", `"2"`, `"say \"a\" b"`).Replace(rNames), "", "inside a cell|one cell more"},
		{"backslash before a closing quote", edited("\n2,", "\n\"C:\\\","), "", ""},
		{"blank names", edited("id,", ",,,,", "\n1,", "\n1,a,b,c,", "\n2,", "\n2,d,e,f,", "\n3,", "\n3,g,h,i,", "\n4,", "\n4,j,k,l,"), "", ""},
		{"sep line", "sep=;\n" + semicolons, "", ""},
		{"decimal commas", semicolons, "", ""},
		{"decimal commas and tabs", edited(",", "\t", ".", ","), "", ""},
		{"quoted decimal commas", edited("1200.5", `"1200,5"`, "-0.25", `"-0,25"`, "18.125", `"18,125"`), "", ""},
		{"thousands commas", edited("1200.5", `"1,200.5"`, "3000", `"3,000"`), "", `"3,000" is read as 3000`},
		{"thousands points", strings.NewReplacer("1200", "1.200", "3000", "3.000").Replace(semicolons), "", `"3.000" is read as 3000`},
		{"thousands spaces", strings.NewReplacer("1200", "1\u00a0200", "3000", "3 000").Replace(semicolons), "", ""},
		{"exponents", edited("1200.5", "1.2005E+03", "-0.25", "-25e-2"), "", ""},
		{"typographic digits", edited("-", "−", "31", "３１"), "", ""},
		{"accounting", edited("1200.5", "$1200.50", "-0.25", "($0.25)", "3000", "$3000", "18.125", "$18.125"), "", ""},
		{"byte-order mark", source.ByteOrderMark + clean, "", ""},
		{"UTF-16LE", encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), edited(",", "\t", "\n", "\r\n")), "", ""},
		{"UTF-16BE", encoded(t, unicode.UTF16(unicode.BigEndian, unicode.UseBOM), clean), "", ""},
		{"UTF-16 with no mark", encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), clean), "", ""},
		{"Windows-1252", encoded(t, charmap.Windows1252, clean), "", "Windows-1252|--encoding"},
		{"Mac Roman", encoded(t, charmap.Macintosh, clean), "--encoding macintosh", ""},
		{"CRLF", edited("\n", "\r\n"), "", ""},
		{"CR", edited("\n", "\r"), "", ""},
		{"mixed line ends", edited("\n2", "\r\n2", "\n4", "\r4"), "", ""},
		{"no last line end", strings.TrimSpace(clean), "", ""},
		{"title", "Study of drinks, 2024\n\n" + clean, "", "line 3|--header-row"},
		{"title with no gap", "Study of drinks\n" + clean, "", "line 2"},
		{"title with a comma above semicolons", "Drinks, by age\n" + semicolons, "", "line 2"},
		{"Markdown fence", "```csv\n" + clean + "```\n", "", "line 2"},
		{"padded title", "Study,,,\n,,,\n" + clean, "", "line 3"},
		{"title with a stray quote", "\"Drinks\" study\n\n" + clean, "", "line 3"},
		{"export details", "Exported,2024-01-05\nBy,me\n\n" + clean, "", "line 4"},
		{"names of groups", "Who,,What,\n" + clean, "", "line 2"},
		{"title as wide as the table", "a,b,c,d\n" + clean, "--header-row 2", ""},
		{"comments", "# made by a script\n" + edited("\n3", "\n# second wave\n3"), "", "1 comment line"},
		{"empty rows", "\n" + edited("\n3", "\n\n  \n,,,\n\"\",,,\n3") + "\n,,,\n", "", "3 empty rows"},
		{"empty lines", edited("\n", "\n\n"), "", ""},
		{"empty first column", "," + edited("\n", "\n,"), "", "1 empty row"},
		{"trailing delimiters", edited("\n", ",\n"), "", ""},
		{"trailing delimiters in rows", edited("café\n", "café,\n", "tea\n", "tea,\n"), "", ""},
		{"short rows", edited("arm", "arm,remark", "-0.25,tea", "-0.25,tea,late"), "", "3 rows with fewer cells|line 2"},
		{"stray spaces", edited(",", " , ", "tea", "\u00a0tea\t"), "", ""},
		{"spaces before quotes", edited("café", ` "café" `), "", ""},
		{"quoted numbers", edited("31", `"31"`, "age", `"age"`), "", ""},
		{"quoted line ends", edited("\n2,", "\n\"two\nlines, \"\"quoted\"\"\","), "", ""},
		{"inch marks", edited("\n2,", "\n2\","), "", ""},
		{"case in names", edited("age", "AGE", "arm", " Arm"), "", ""},
		{"case in labels", edited("3000,café", "3000,CAFÉ"), "", "letter case|--case-sensitive"},
		{"full stop after a label", edited("3000,café", "3000,café."), "", "full stop"},
		{"decomposed accent", edited("3000,café", "3000,cafe\u0301"), "", ""},
		{"pandas index", edited("id,", ","), "", ""},
		{"R write.csv", `"",` + rNames, "", ""},
		{"R write.table", strings.ReplaceAll(rNames, ",", " "), "", "one cell more"},
		{"totals", clean + "Total,155,4218.375,\n", "--footer-rows 1", ""},
		{"gzip", gzipped(t, clean), "", ""},
		{"gzip in two members", gzipped(t, clean[:30]) + gzipped(t, clean[30:]), "", ""},
		{"gzipped UTF-16", gzipped(t, "\xff\xfe"+encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), semicolons)), "", ""},
		{"xlsx", cleanWorkbook(t), "", `sheet "Data"`},
		{"xlsx by name", cleanWorkbook(t), "--sheet data --header-row 3", ""},
		{"xlsx by number", cleanWorkbook(t), "--sheet 2 --header-row 3 --decimal comma", ""},
		{"Parquet", cleanParquet(t), "", ""},
	} {
		t.Run(form.name, func(t *testing.T) {
			d := mustRead(t, form.content, form.flags, cleanRequests...)
			isClean(t, d)
			if said := notes(d); form.note == "" {
				same(t, "", said)
			} else {
				says(t, said, form.note)
			}
			options, err := parseFlags(form.flags)
			check(t, err)
			options.Stdin = strings.NewReader(form.content)
			piped, err := readPath(t, "-", options, cleanRequests...)
			check(t, err)
			isClean(t, piped)
			for _, path := range []string{"a.csv", "a.TSV", "a.csv.gz", "a.xlsx", "a.parquet"} {
				back := mustRead(t, written(t, d, path), "--footer-rows "+map[bool]string{true: "1", false: "0"}[form.name == "totals"],
					append(cleanRequests[:3:3], Request{Name: "block", Kind: Number})...)
				isClean(t, back)
				same(t, []float64{1, 2, 3, 4}, back.Columns[3].Values)
			}
		})
	}
}

func TestRefusals(t *testing.T) {
	for _, bad := range []struct{ name, content, flags, message string }{
		{"no bytes", "", "", "empty"},
		{"only blank lines", "\n \n,,\n", "", "empty"},
		{"only a header", "id,age,income,arm\n", "", "a header and no rows"},
		{"no header", "1,31,1200.5\n2,45,7\n", "", "first row that names"},
		{"misspelt name", edited("income", "incme"), "", `no column "income": did you mean "incme"?`},
		{"unknown name", edited("income", "wage"), "", `its columns are "id", "age", "wage", "arm"`},
		{"repeated name", edited("id", "age"), "", `2 columns named "age"|"age#2"`},
		{"unknown name in a flag", clean, "--categorical agee", `--categorical|did you mean "age"`},
		{"forced both ways", clean, "--categorical age --numeric age", "both"},
		{"stray word", edited("27", "unknown"), "", `row 3 (line 4), column "age": "unknown" is not a number|--na|--categorical`},
		{"line after a quoted line end", edited("\n2,", "\n\n\"a\nb\",", "27", "x"), "", "row 3 (line 6)"},
		{"units in cells", edited("31", "31 y", "45", "45 y", "27", "27 y", "52", "52 y"), "", `"31 y" is not a number`},
		{"row of units", edited("arm\n", "arm\n,years,EUR,\n"), "", `line 2|"years"`},
		{"two currencies", edited("1200.5", "$1200.5", "-0.25", "€2"), "", "same unit"},
		{"infinity", edited("27", "-Inf"), "", "row 3|not a finite number"},
		{"overflow", edited("27", "1e999"), "", "not a finite number"},
		{"hexadecimal", edited("27", "0x1b"), "", "not a number"},
		{"missing cells", edited("27", "NA", "45", "", "tea", "."), "", `2 in column "age", 2 in column "arm"|row 2 (line 3)|--missing drop`},
		{"NaN", edited("27", "NaN"), "", `1 in column "age"`},
		{"missing label", edited("tea", ""), "--missing impute", "--missing impute,drop"},
		{"all missing", edited("tea", "", "café", ""), "--missing drop", `no row is left|"arm"`},
		{"nothing to impute from", "age,income,arm\n,1,a\n,2,b\n", "--missing impute", `"age" has no value`},
		{"thousands or decimals", "age,income,arm\n1,\"1,200\",a\n2,900,b\n", "", `"1,200"|--decimal`},
		{"thousands or decimals after semicolons", "age;income;arm\n1;900;a\n2;1.200;b\n", "", `row 2|"1.200"|--decimal`},
		{"both marks", edited("-0.25", `"-0,25"`), "", "one mark|--decimal"},
		{"day or month", "age,income,arm\n01/02/2024,1,a\n03/04/2024,2,b\n", "", "--date-format dmy or --date-format mdy"},
		{"no such day", "age,income,arm\n2023-02-28,1,a\n2023-02-29,2,b\n", "", `"2023-02-29" is not a date`},
		{"long row", edited("1200.5", "1,200.5"), "", "line 2|5 cells|header has 4"},
		{"decimal commas between commas", "id,age,income,arm\n1,31,7,5,a\n2,45,8,25,b\n", "", "line 2|5 cells"},
		{"open quote", edited("\n3", "\n\"3"), "", "line 4|never closed"},
		{"text after a quote", edited("\n3", "\n\"3\"x"), "", "line 4|closing quotation mark"},
		{"cut short", clean[:len(clean)-7], "", "cut short"},
		{"totals", clean + "Total,155,4218.375,x\n", "", `line 6|"Total"|--footer-rows 1`},
		{"all rows in the footer", clean, "--footer-rows 9", "no rows"},
		{"header past the end", clean, "--header-row 9", "--header-row"},
		{"another code page", encoded(t, japanese.ShiftJIS, edited("café", "喫茶店の表")), "", "line 2|--encoding"},
		{"two encodings", edited("3000,café", "3000,caf\xe9"), "", "line 4|--encoding"},
		{"wrong encoding", edited("café", "caf\xff"), "--encoding shift_jis", "line 2|--encoding"},
		{"binary", strings.Repeat("\x01\x02\x03\x80", 100), "", "not text"},
		{"old Excel", "\xd0\xcf\x11\xe0\xa1\xb1", "", ".xls|save"},
		{"JSON", `[{"age": 1}]`, "", "JSON"},
		{"cut gzip", gzipped(t, clean)[:40], "", "cut short"},
		{"cut workbook", cleanWorkbook(t)[:900], "", "not a readable xlsx"},
		{"cut Parquet", cleanParquet(t)[:200], "", "not a readable Parquet"},
		{"unknown sheet", cleanWorkbook(t), "--sheet 3", `no sheet "3"|"Data"`},
		{"sheet of a CSV", clean, "--sheet 1", "--sheet"},
		{"long cell", edited("tea", strings.Repeat("x", 4<<20+1)), "", "line 3|limit of 4 MiB"},
		{"many columns", strings.Repeat("a,", 100_000) + "a\n", "", "limit of 100000 columns"},
		{"terminal codes", edited("27", "\x1b[2J"), "", `"\x1b[2J"`},
	} {
		t.Run(bad.name, func(t *testing.T) {
			_, err := read(t, bad.content, bad.flags, cleanRequests...)
			refused(t, err, bad.message)
		})
	}
}

func TestBadPaths(t *testing.T) {
	_, err := Open(t.Context(), t.TempDir(), Options{})
	refused(t, err, "folder")
	_, err = Open(t.Context(), "absent.csv", Options{})
	refused(t, err, "absent.csv: ")
}

func TestBadFlags(t *testing.T) {
	for _, flag := range []string{
		"--missing skip", "--delimiter ab", `--delimiter "`, "--decimal ;", "--encoding klingon",
		"--date-format ydm", "--header-row 0", "--footer-rows -1",
	} {
		_, err := parseFlags(flag)
		refused(t, err, strings.Fields(flag)[0])
	}
}

// No file makes us panic, and what we accept we write back with as many rows.
func FuzzTable(f *testing.F) {
	for _, text := range []string{"a,\"b\"\"c\"\r\n\"x\ny\",\n", "\n\n,\n\"\"", " \"a\" ,b\rc", clean, "T\n\na;b\n1.234,5;1 Jan 2024\n(2);2/3/24 1:30 pm\n", "\xff\xfea\x00\n\x001\x00", ",a\na,0\n"} {
		f.Add(text, uint8(Exact))
	}
	f.Fuzz(func(t *testing.T, text string, kind uint8) {
		d, err := readPath(t, "-", Options{Stdin: strings.NewReader(text)}, Request{"#1", Kind(kind % 5), KeepRow})
		if err != nil {
			return
		}
		c := d.Columns[0]
		same(t, d.Rows, len(c.Values)+len(c.Codes))
		for _, level := range c.Levels {
			if _, ok := new(big.Rat).SetString(level); c.Numeric && !ok {
				t.Errorf("level %q is no exact number", level)
			}
		}
		back, err := readPath(t, "-", Options{
			Stdin: strings.NewReader(written(t, d, "")), Delimiter: d.table.grid.Delimiter, HeaderRow: 1, FooterRows: new(0), Encoding: unicode.UTF8,
		})
		check(t, err)
		same(t, []int{d.Rows, len(d.table.Header()) + 1}, []int{back.Rows, len(back.table.Header())})
		d.table.options.Stdin = strings.NewReader(text)
		if matrix, _, err := d.ReadMatrix(t.Context(), "-", nil); err == nil {
			same(t, []int{d.Rows, d.Rows}, []int{len(matrix), len(matrix[0])})
		}
	})
}
