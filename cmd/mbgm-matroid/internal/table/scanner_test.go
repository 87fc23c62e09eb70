package table

import (
	"encoding/csv"
	"math"
	"math/big"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

var awkwardTexts = []string{
	"a,b\n1,2\n", "a,\"b\"\"c\"\r\n\"x\ny\",\n", "\n\n,\n\"\"", "a\"b,\"c", " \"a\" ,b\rc", "\"a\"b\n\"\"\"\n",
}

// Whatever encoding/csv accepts, the scanner splits the same way.
func FuzzScanner(f *testing.F) {
	for _, text := range awkwardTexts {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		var got [][]string
		s := scanner{text: []byte(text), delimiter: ','}
		for s.next() {
			cells := s.strings()
			again := scanner{text: append(appendRecord(nil, cells, ';'), '\n'), delimiter: ';'}
			again.next()
			same(t, cells, again.strings())
			for i := range cells {
				cells[i] = strings.ReplaceAll(cells[i], "\r\n", "\n") // as encoding/csv does
			}
			if len(s.record()) > 0 {
				got = append(got, cells)
			}
		}
		reader := csv.NewReader(strings.NewReader(text))
		reader.FieldsPerRecord = -1
		want, err := reader.ReadAll()
		if hasLoneCR := strings.Count(text, "\r") > strings.Count(text, "\r\n"); err == nil && !hasLoneCR {
			check(t, s.err)
			same(t, want, got)
		}
	})
}

// A chunk ends where a record does, wherever the buffer ends.
func FuzzWholeRecords(f *testing.F) {
	for _, text := range awkwardTexts {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		text = text[:min(len(text), 200)]
		for s, done := (scanner{text: []byte(text), delimiter: ','}), 0; s.next(); done = s.at {
			for size := done + 1; size <= s.at; size++ {
				got := wholeRecords([]byte(text[:size]), ',')
				if complete := size == s.at && text[size-1] == '\n'; complete && got != size || !complete && got != done {
					t.Fatalf("%q: %d bytes of whole records, but a record runs from %d to %d", text[:size], got, done, s.at)
				}
			}
		}
	})
}

var plainForm = regexp.MustCompile(`^[-+]?(\d+\.?\d*|\.\d+)([eE]([-+]\d{1,4}|\d{1,5}))?$`)

func agreesWithStrconv(t *testing.T, text string) {
	t.Helper()
	want, err := strconv.ParseFloat(text, 64)
	valid := err == nil && plainForm.MatchString(text)
	swapped := strings.NewReplacer(".", ",", ",", ".").Replace(text)
	for mark, cell := range map[byte]string{'.': text, ',': swapped} {
		if got, ok := parsePlain([]byte(cell), mark); ok != valid || ok && math.Float64bits(got) != math.Float64bits(want) {
			t.Fatalf("%q gives %v, %v, want %v, %v", cell, got, ok, want, valid)
		}
	}
}

func FuzzParsePlain(f *testing.F) {
	for _, text := range []string{
		"0", "-0", "+.5", "5.", ".", "1e5", "1e", "1_0", "1e1_0", "0x1p2", "inf", "1e309", "4.9e-324", "1,5",
		"9007199254740993", "0.30000000000000004", "18446744073709551617", "0.0000000000000000001",
	} {
		f.Add(text)
	}
	f.Fuzz(agreesWithStrconv)
}

func TestParsePlainRoundsAsStrconv(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 100_000 {
		digits := strconv.FormatUint(random.Uint64()>>random.IntN(64), 10)
		point := random.IntN(len(digits) + 1)
		agreesWithStrconv(t, digits[:point]+"."+digits[point:])
	}
}

// No file makes us panic, and what we accept we write back with as many rows.
func FuzzTable(f *testing.F) {
	for _, text := range append(awkwardTexts, clean, "T\n\na;b\n1.234,5;1 Jan 2024\n(2);2/3/24 1:30 pm\n", "\xff\xfea\x00\n\x001\x00", ",a\na,0\n") {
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
		s, records := scanner{text: []byte(written(t, d, "")), delimiter: d.table.delimiter}, 0
		for ; s.next(); records++ {
			same(t, len(d.table.header)+1, len(s.ends))
		}
		same(t, d.Rows+1, records)
		d.table.options.Stdin = strings.NewReader(text)
		if matrix, err := d.ReadMatrix(t.Context(), "-"); err == nil {
			same(t, []int{d.Rows, d.Rows}, []int{len(matrix), len(matrix[0])})
		}
	})
}
