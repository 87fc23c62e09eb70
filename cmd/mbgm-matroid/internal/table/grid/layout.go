package grid

import (
	"bytes"
	"errors"
	"fmt"
	"strings"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/cell"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/source"
)

// sampleRecords is how many records decide the layout.
const sampleRecords = 1000

// A sampled record is one from the top of the file that is not blank.
type sampled struct {
	cells      []string
	start, end int // in the text; end is past the line end
	line       int
	filled     int  // cells that hold something
	numbers    int  // cells that hold a number
	quoted     bool // its first cell is
	afterBlank bool
	err        error // if set, the record is its whole line in one cell
}

// sample splits the top of the text. It goes on past broken records, since a
// title may hold anything.
func (g *Grid) sample(text []byte, whole bool, delimiter byte) (records []sampled) {
	s, line, blank := scanner{text: text, delimiter: delimiter}, 1, false
	for s.at < len(text) && (len(records) < sampleRecords || line <= g.HeaderRow+sampleRecords) {
		r := sampled{line: line, afterBlank: blank}
		if s.next() {
			r.cells = s.strings()
		} else {
			rest := text[s.start:]
			if end := bytes.IndexAny(rest, "\r\n"); end >= 0 {
				rest = rest[:end]
			}
			r.cells, r.err, s.at = []string{string(rest)}, s.err, afterLineEnd(text, s.start+len(rest))
		}
		if !whole && (s.at == len(text) || errors.Is(r.err, errOpenQuote)) {
			break
		}
		r.start, r.end, r.quoted = s.start, s.at, text[s.start] == '"'
		for _, text := range r.cells {
			text = cell.Trim(text)
			if text != "" {
				r.filled++
				if _, ok := cell.ParsePlain([]byte(strings.Replace(text, ",", ".", 1)), '.'); ok {
					r.numbers++
				}
			}
		}
		blank = r.filled == 0 && g.Shape != Records
		if !blank {
			records = append(records, r)
		}
		line++
		if g.Shape == Text {
			line += source.LineEnds(text[r.start:r.end]) - 1
		}
	}
	return records
}

// findLayout finds the delimiter and the header, and returns the records from
// the header on.
func (g *Grid) findLayout() ([]sampled, error) {
	for size := chunkSize; ; size *= 4 {
		text, err := source.Head(g.text, size)
		if err != nil {
			return nil, err
		}
		g.lookForEscapes(text)
		whole, hint := int64(len(text)) == g.text.Size(), 0
		// Excel takes a first line such as sep=; as the delimiter.
		if len(text) > 5 && bytes.HasPrefix(text, []byte("sep=")) && (text[5] == '\r' || text[5] == '\n') {
			hint = 1
			if g.Delimiter == 0 && CanDelimit(text[4]) {
				g.Delimiter = text[4]
			}
		}
		delimiter := g.Delimiter
		if delimiter == 0 {
			delimiter = g.guessDelimiter(text, whole)
		}
		records := g.sample(text, whole, delimiter)
		records = records[min(hint, len(records)):]
		const enough = 20
		if !whole && size <= source.MaxRow && (len(records) < enough || records[len(records)-1].line <= g.HeaderRow) {
			continue
		}
		if len(records) == 0 && !whole && len(bytes.TrimSpace(text)) > 0 {
			return nil, source.ErrLongRow
		}
		g.Delimiter = delimiter
		if records, err = g.skipTitle(records); err == nil {
			g.HeaderText = bytes.Clone(text[records[0].start:records[0].end])
		}
		return records, err
	}
}

func (g *Grid) skipTitle(records []sampled) ([]sampled, error) {
	if len(records) == 0 {
		return nil, errors.New("it is empty: a table needs a header and at least one row")
	}
	at := g.firstOfGraph(records, g.findHeader(records))
	if row := g.HeaderRow; row > 0 && g.Shape != Records && (at < 0 || records[at].line != row) {
		return nil, fmt.Errorf("--header-row names line %d, which is empty or past the end", row)
	}
	for _, r := range records[at:] {
		if r.err != nil {
			return nil, fmt.Errorf("line %d: %w", r.line, r.err)
		}
	}
	if at > 0 && g.HeaderRow == 0 {
		g.notes = append(g.notes,
			fmt.Sprintf("the table starts on line %d, and the text above it is left out; --header-row names another line", records[at].line))
	}
	return records[at:], nil
}
