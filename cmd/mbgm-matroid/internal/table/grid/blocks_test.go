package grid

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// randomText is mostly strict CSV, with now and then a byte out of place.
func randomText(random *rand.Rand, delimiter byte) []byte {
	cells := []string{"", "12.5", "é", `""`, `"a"`, `"a,""b"" c"`, "\"\r\n\"", `""""`, strings.Repeat("x", 70)}
	var text []byte
	for range random.IntN(120) {
		text = append(text, cells[random.IntN(len(cells))]...)
		text = append(text, []string{"\n", "\r\n", "\r", string(delimiter), string(delimiter)}[random.IntN(5)]...)
		if random.IntN(100) == 0 {
			text = slices.Insert(text, random.IntN(len(text)), `" x`[random.IntN(3)])
		}
	}
	return text[:len(text)-random.IntN(min(len(text), 2)+1)]
}

func TestBlocksAgreeWithScanningEachByte(t *testing.T) {
	random, indexed := rand.New(rand.NewPCG(5, 6)), 0
	for range 3000 {
		delimiter := ",\t "[random.IntN(3)]
		text := randomText(random, delimiter)
		plain, quick := scanner{text: text, delimiter: delimiter}, scanner{text: text, delimiter: delimiter, index: &index{}}
		quick.index.build(text, delimiter)
		indexed += len(quick.index.records)
		var want, got []string
		for plain.next() {
			if !quick.next() || plain.start != quick.start || plain.at != quick.at || !slices.Equal(plain.ends, quick.ends) {
				t.Fatalf("%q: the record at %d has cells to %v, want %v", text, plain.start, quick.ends, plain.ends)
			}
			want = append(want, string(plain.record()))
		}
		if quick.next() || !errors.Is(quick.err, plain.err) {
			t.Fatalf("%q: ends with %v, want %v", text, quick.err, plain.err)
		}
		c := Cursor{scanner: scanner{text: text, delimiter: delimiter}}
		c.EachRecord(func(record []byte) { got = append(got, string(record)) })
		if diff := cmp.Diff(want, got); diff != "" {
			t.Fatalf("%q: %s", text, diff)
		}
		text = text[:random.IntN(len(text)+1)]
		if got, want := wholeRecords(text, delimiter, findBlocks(nil, text, delimiter)), wholeRecords(text, delimiter, nil); got != want {
			t.Fatalf("%q: %d bytes of whole records, want %d", text, got, want)
		}
	}
	if indexed < 10_000 {
		t.Errorf("only %d records were indexed", indexed)
	}
}

func TestClassifyIsTheSameOnEveryProcessor(t *testing.T) {
	random, text := rand.New(rand.NewPCG(7, 8)), make([]byte, 1000*blockSize)
	for at := range text {
		text[at] = []byte{';', '"', '\n', '\r', ';' + 1, ';' + 128, byte(random.Uint32())}[random.IntN(7)]
	}
	want, got := make([]block, 1000), make([]block, 1000)
	classifyPortably(want, text, ';')
	if classify(got, text, ';'); !slices.Equal(want, got) {
		t.Error("the masks differ")
	}
}
