package grid

import (
	"encoding/csv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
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
			again := scanner{text: append(AppendRecord(nil, cells, ';'), '\n'), delimiter: ';'}
			again.next()
			if diff := cmp.Diff(cells, again.strings()); diff != "" {
				t.Error(diff)
			}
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
			if s.err != nil {
				t.Fatal(s.err)
			}
			if diff := cmp.Diff(want, got); diff != "" {
				t.Error(diff)
			}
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
				got := wholeRecords([]byte(text[:size]), ',', nil)
				if complete := size == s.at && text[size-1] == '\n'; complete && got != size || !complete && got != done {
					t.Fatalf("%q: %d bytes of whole records, but a record runs from %d to %d", text[:size], got, done, s.at)
				}
			}
		}
	})
}
