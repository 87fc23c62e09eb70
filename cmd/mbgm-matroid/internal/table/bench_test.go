package table

import (
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"
)

// benchmarkTable times one thread on a table whose rows appendRow makes.
func benchmarkTable(b *testing.B, header string, rows int, appendRow func(text []byte, row int, random *rand.Rand) []byte) {
	random := rand.New(rand.NewPCG(1, 1))
	text, block := []byte(header+"\n"), make([]int, rows)
	for row := range block {
		block[row] = 1 + random.IntN(rows/4)
		text = append(appendRow(text, row, random), '\n')
	}
	path := save(b, string(text))
	load := func(b *testing.B) *Data {
		d, err := readPath(b, path, Options{Threads: 1}, Request{Name: "x1"}, Request{Name: "x2"}, Request{Name: "treat", Kind: Label})
		check(b, err)
		b.SetBytes(int64(len(text)))
		return d
	}
	b.Run("read", func(b *testing.B) {
		for b.Loop() {
			load(b)
		}
	})
	b.Run("write", func(b *testing.B) {
		d := load(b)
		for b.Loop() {
			check(b, d.Write(b.Context(), io.Discard, "", Ints("block", block)))
		}
	})
}

// BenchmarkNumbers has a million short rows, 41 MB.
func BenchmarkNumbers(b *testing.B) {
	benchmarkTable(b, "id,x1,x2,treat,y,left,right", 1_000_000, func(text []byte, row int, random *rand.Rand) []byte {
		return fmt.Appendf(text, "%d,%.7f,%.7f,%d,%.4f,%c,%c", row+1, 2*random.Float64()-1, 2*random.Float64()-1,
			random.IntN(2), 3+2*random.NormFloat64(), 'a'+random.IntN(8), 'a'+random.IntN(8))
	})
}

// BenchmarkQuotedText has 100,000 rows of 43 columns, as R writes a survey: numbers
// in full, and quoted text with accents, commas and now and then a line end.
func BenchmarkQuotedText(b *testing.B) {
	answers := []string{"yes", "no", "strongly agree", "Zürich", "late, as usual", `the ""other"" one`, "", "not at all sure"}
	benchmarkTable(b, "x1,"+strings.Repeat("answer,", 40)+"treat,x2", 100_000, func(text []byte, row int, random *rand.Rand) []byte {
		text = fmt.Appendf(text, "%.15g", random.NormFloat64())
		for range 39 {
			text = fmt.Appendf(text, `,"%s"`, answers[random.IntN(len(answers))])
		}
		remark := map[bool]string{true: "two\nlines"}[row%100 == 0]
		return fmt.Appendf(text, `,"%s","arm %d",%v`, remark, random.IntN(3), random.NormFloat64())
	})
}
