package table

import (
	"fmt"
	"io"
	"math/rand/v2"
	"testing"
)

// BenchmarkMillionRows times one thread on a table of 45 MB.
func BenchmarkMillionRows(b *testing.B) {
	const rows = 1_000_000
	random := rand.New(rand.NewPCG(1, 1))
	text, block := []byte("id,x1,x2,treat,y,left,right\n"), make([]int, rows)
	for row := range block {
		block[row] = 1 + random.IntN(rows/4)
		text = fmt.Appendf(text, "%d,%.7f,%.7f,%d,%.4f,%c,%c\n", row+1, 2*random.Float64()-1, 2*random.Float64()-1,
			random.IntN(2), 3+2*random.NormFloat64(), 'a'+random.IntN(8), 'a'+random.IntN(8))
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
