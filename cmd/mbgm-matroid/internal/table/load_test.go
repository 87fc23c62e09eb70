package table

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/source"
)

// column reads cells, which | separates, as one column of a table.
func column(t *testing.T, cells, flags string, kind Kind) (*Data, error) {
	t.Helper()
	return read(t, "id\tx\n0\t"+strings.ReplaceAll(cells, "|", "\n0\t")+"\n", flags, Request{Name: "x", Kind: kind})
}

func TestNumbersAndDates(t *testing.T) {
	for _, c := range []struct {
		cells, flags string
		want         []float64
	}{
		{"1.234|5", "", []float64{1.234, 5}},
		{"1.234|5", "--decimal comma", []float64{1234, 5}},
		{"1,234|5", "--decimal comma", []float64{1.234, 5}},
		{"1,234|5", "--decimal point", []float64{1234, 5}},
		{"1,234|1,234,567", "", []float64{1234, 1234567}},
		{"12,34,567|1'000.5", "", []float64{1234567, 1000.5}},
		{"12,5 %|0|3-%", "", []float64{12.5, 0, -3}},
		{"TRUE|false|True", "", []float64{1, 0, 1}},
		{"1|-99|3", "--na -99 --missing impute", []float64{1, 2, 3}},
		{"1970-01-02|1969/12/31|2024-02", "", []float64{1, -1, 19754}},
		{"1970-01-02T12:00:00Z|1970-01-02 06:00|1970-01-02T05:30+05:30|1970-01-01T18:30:00.0-0530", "", []float64{1.5, 1.25, 1, 1}},
		{"13/01/1970|01/02/1970", "", []float64{12, 31}},
		{"1/13/1970 12:00 AM|1/2/1970 6:00 PM", "", []float64{12, 1.75}},
		{"01.02.70|03.01.70", "--date-format DD.MM.YY", []float64{31, 2}},
		{"2 Jan 1970|February 1, 1970|03jan1970|04-Jan-70", "", []float64{1, 31, 2, 3}},
		{"19700131|19700201", "", []float64{30, 31}},
		{"19700131|19700201", "--numeric x", []float64{19700131, 19700201}},
		{"06:00|18:00:00", "", []float64{0.25, 0.75}},
	} {
		t.Run(c.cells, func(t *testing.T) {
			d, err := column(t, c.cells, c.flags, Covariate)
			check(t, err)
			same(t, c.want, d.Columns[0].Values)
		})
	}
}

func TestLevels(t *testing.T) {
	for _, c := range []struct {
		cells, flags string
		kind         Kind
		codes        []int
		levels       []string
		numeric      bool
	}{
		{"b|a|B|B", "", Covariate, []int{0, 1, 0, 0}, []string{"B", "a"}, false},
		{"b|a|B", "--case-sensitive", Label, []int{0, 1, 2}, []string{"b", "a", "B"}, false},
		{"1|1.0|01|1.1|1.10", "", Label, []int{0, 0, 1, 2, 3}, []string{"1", "01", "1.1", "1.10"}, false},
		{"1st|2nd|18-24|25-34", "", Covariate, []int{0, 1, 2, 3}, []string{"1st", "2nd", "18-24", "25-34"}, false},
		{"1|2|3+", "--categorical x", Covariate, []int{0, 1, 2}, []string{"1", "2", "3+"}, false},
		{"NA|EU", "--na=", Label, []int{0, 1}, []string{"NA", "EU"}, false},
		{"a||b", "--missing impute", Covariate, []int{0, 1, 2}, []string{"a", MissingLevel, "b"}, false},
		{"0,1|1.234,50|0,10000000000000000001", "", Exact, []int{0, 1, 2}, []string{"0.1", "1234.50", "0.10000000000000000001"}, true},
		{"1970-01-03|1970-01-01", "", Exact, []int{0, 1}, []string{"2", "0"}, true},
		{"a|A", "", Exact, []int{0, 0}, []string{"a"}, false},
		{"0,5| 007", "", Text, []int{0, 1}, []string{"0.5", "007"}, true},
		{"1,000|+1|1.0", "", Verbatim, []int{0, 1, 2}, []string{"1,000", "+1", "1.0"}, false},
		{"0,5|a|A", "", Text, []int{0, 1, 2}, []string{"0,5", "a", "A"}, false},
	} {
		t.Run(c.cells, func(t *testing.T) {
			d, err := column(t, c.cells, c.flags, c.kind)
			check(t, err)
			got := d.Columns[0]
			same(t, []any{c.codes, c.levels, c.numeric}, []any{got.Codes, got.Levels, got.Numeric})
		})
	}
	d, err := column(t, "Yes|no|Y|F", "", Number)
	check(t, err)
	same(t, []float64{1, 0, 1, 0}, d.Columns[0].Values)
	_, err = column(t, "a|b", "--numeric x", Covariate)
	refused(t, err, `"a" is not a number`)
}

func TestMissingCells(t *testing.T) {
	const content = "x,arm,y\n1,gone,\n,b,2\n3,,3\n8,a,4\n4,b,5\n"
	x, arm := Request{Name: "x"}, Request{Name: "arm", Kind: Label}

	d := mustRead(t, content, "--missing drop", x, arm, x)
	same(t, []float64{1, 8, 4}, d.Column(x).Values)
	same(t, []Gap{{"x", 1, 1}, {"arm", 1, 2}}, d.Missing)
	same(t, "x,arm,y,block\n1,gone,,1\n,b,2,\n3,,3,\n8,a,4,2\n4,b,5,3\n", written(t, d, ""))
	d.Release()
	says(t, d.Where(1), "row 4 (line 5)")
	cells, err := d.Cells(t.Context(), "y", []int{2, 0})
	check(t, err)
	same(t, []string{"5", ""}, cells)

	d = mustRead(t, content, "--missing impute,drop", x, arm, Request{"y", Number, SkipRow})
	same(t, &Column{Name: "x", Values: []float64{6, 8, 4}, Numeric: true, Imputed: []int{0}}, d.Column(x))
	same(t, &Column{Name: "arm", Codes: []int{0, 1, 0}, Levels: []string{"b", "a"}}, d.Column(arm))

	d = mustRead(t, content, "", Request{"x", Number, KeepRow}, Request{"arm", Text, KeepRow})
	same(t, []float64{1, math.NaN(), 3, 8, 4}, d.Columns[0].Values)
	same(t, []int{0, 1, -1, 2, 1}, d.Columns[1].Codes)
}

func TestOneColumn(t *testing.T) {
	for content, want := range map[string][]float64{
		"x\n1\n\"\"\n3\n":      {1, math.NaN(), 3},
		"x\n1,5\n2,5\n3,25\n":  {1.5, 2.5, 3.25},
		"x\n1\n2,5\n":          {1, 2.5},
		"x\n7":                 {7},
		"Heights\n\nx\n1\n2\n": {1, 2},
	} {
		same(t, want, mustRead(t, content, "", Request{"x", Number, KeepRow}).Columns[0].Values)
	}
}

func TestNames(t *testing.T) {
	d := mustRead(t, "x,X, Net  Pay ,y,y,a#2\n1,2,3,4,5,Tea\n", "", Request{Name: "#6", Kind: Label})
	for name, want := range map[string]int{"x": 0, "X": 1, "net pay": 2, "net_pay": 2, "y#1": 3, "Y#2": 4, "a#2": 5, "#2": 1} {
		got, err := d.table.Find(name)
		check(t, err)
		same(t, want, got)
	}
	for _, name := range []string{"y", "y#3", "#0", "#7", ""} {
		_, err := d.table.Find(name)
		if unknown, ok := errors.AsType[*NameError](err); !ok || unknown.Name != name {
			t.Errorf("Find(%q) gives %v", name, err)
		}
	}
	code, err := d.Columns[0].Level(" TEA")
	check(t, err)
	same(t, 0, code)
	_, err = d.Columns[0].Level("tee")
	refused(t, err, `did you mean "Tea"`)
}

func TestSafe(t *testing.T) {
	same(t, `é "a" \x1b[2J\n\u202e\xff\u009b`, Safe("é \"a\" \x1b[2J\n\u202e\xff\u009b"))
	same(t, `"`+strings.Repeat("é", 60)+`…"`, Quote(strings.Repeat("é", 61)))
}

func TestWriteKeepsWhatWasGiven(t *testing.T) {
	more := []Added{Floats("w", []float64{0.5, math.NaN()}), Labels("arm", []int{-1, 0}, []string{`a;"b"`})}
	d := mustRead(t, source.ByteOrderMark+"x; \"Block\"\r\n01,50; \"a\tb\"\r\n\r\n2\r\n", "")
	const text = "x; \"Block\";block_2;w;arm\r\n01,50; \"a\tb\";1;0,5;\r\n2;;2;;\"a;\"\"b\"\"\"\r\n"
	same(t, text, written(t, d, "-", more...))
	same(t, source.ByteOrderMark+text, written(t, d, "a.csv", more...))
	same(t, source.ByteOrderMark+"x\tBlock\tblock_2\r\n01,50\t\"a\tb\"\t1\r\n2\t\t2\r\n", written(t, d, "a.tsv"))
	says(t, notes(d), `the new one is "block_2"`)
	back := mustRead(t, text, "").table
	same(t, []string{"block_2", "block_3", "w", "new"}, []string{back.Latest("block"), back.NewName("block"), back.Latest("w"), back.NewName("new")})
	same(t, "x,y,block\n1,2,1\nTotal,2,\n", written(t, mustRead(t, "x,y\n1,2\nTotal,2", "--footer-rows 1"), ""))
}

// A table of many chunks, with every awkward row on and near their edges, reads
// and writes alike on any number of threads, from a file or a spool.
func TestManyChunks(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	var in, out strings.Builder
	in.WriteString("remark,x,late,arm\n")
	out.WriteString("remark,x,late,arm,block\n")
	var x, late []float64
	var arms []string
	const size = 9 << 19 // more than a spool keeps in memory
	for row := 0; in.Len() < size; row++ {
		remark, end := strings.Repeat("é", 40), "\n"
		if in.Len() > size/2 {
			remark = []string{"\"a\r\n\"\"b\"\",\n\"", `5"`, strings.Repeat("long", 50)}[random.IntN(3)]
			end = []string{"\n", "\r\n", "\r", "\n\n"}[random.IntN(4)]
		}
		value, arm := random.NormFloat64(), fmt.Sprint("arm", random.IntN(1+row/50))
		line := fmt.Sprintf("%s,%v,%d,%s", remark, value, row, arm)
		if row >= 30_000 {
			line = fmt.Sprintf("%s,%v,%d %03d,%s", remark, value, row/1000, row%1000, arm)
		}
		if random.IntN(100) == 0 {
			line = remark + ",NA,1,unused"
			fmt.Fprintf(&out, "%s,\n", line)
		} else {
			x, late, arms = append(x, value), append(late, float64(row)), append(arms, arm)
			fmt.Fprintf(&out, "%s,%d\n", line, len(x))
		}
		in.WriteString(line + end)
	}
	var levels []string
	for threads, path := range map[int]string{1: save(t, in.String()), 5: "-"} {
		d, err := readPath(t, path, Options{Threads: threads, Missing: Drop, Stdin: strings.NewReader(in.String())},
			Request{Name: "x"}, Request{Name: "late"}, Request{Name: "arm", Kind: Label})
		check(t, err)
		same(t, len(x), d.Units)
		for unit, code := range d.Columns[2].Codes {
			if d.Columns[0].Values[unit] != x[unit] || d.Columns[1].Values[unit] != late[unit] || d.Columns[2].Levels[code] != arms[unit] {
				t.Fatalf("%s is misread on %d threads", d.Where(unit), threads)
			}
		}
		if levels != nil {
			same(t, levels, d.Columns[2].Levels)
		}
		levels = d.Columns[2].Levels
		same(t, out.String(), written(t, d, ""))
	}
}

func TestFirstFaultIsReported(t *testing.T) {
	rows := strings.Repeat("1,2\r\n", 100_000)
	_, err := readPath(t, save(t, "a,b\r\n"+rows+"1,2,3\r\n"+rows+"1,2,3,4\r\n"+rows), Options{Threads: 4})
	refused(t, err, "line 100002|3 cells")
}

func TestChangedFile(t *testing.T) {
	for _, changed := range []string{edited("31", "13"), clean + "5,1,1,tea\n", clean[:20]} {
		path := save(t, clean)
		d, err := readPath(t, path, Options{})
		check(t, err)
		check(t, os.WriteFile(path, []byte(changed), 0o600))
		refused(t, d.Write(t.Context(), io.Discard, ""), "changed")
	}
}

func TestCancelWhileWaitingForInput(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	r, w := io.Pipe()
	go func() {
		_, _ = w.Write([]byte("a,b\n")) // returns once Open reads
		cancel()
	}()
	if _, err := Open(ctx, "-", Options{Stdin: r}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	check(t, w.Close())
}

func TestUnpackingIsLimited(t *testing.T) {
	_, err := read(t, strings.Repeat(gzipped(t, strings.Repeat("0", 1<<20)), 40), "")
	refused(t, err, "limit of 32 MiB")
}
