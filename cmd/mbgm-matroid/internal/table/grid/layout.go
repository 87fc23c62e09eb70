package grid

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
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
			if text = cell.Trim(text); text != "" {
				r.filled++
				if _, ok := cell.ParsePlain([]byte(strings.Replace(text, ",", ".", 1)), '.'); ok {
					r.numbers++
				}
			}
		}
		if blank = r.filled == 0 && g.Shape != Records; !blank {
			records = append(records, r)
		}
		if line++; g.Shape == Text {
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
		whole, hint := int64(len(text)) == g.text.Size(), 0
		// Excel takes a first line such as sep=; as the delimiter.
		if len(text) > 5 && bytes.HasPrefix(text, []byte("sep=")) && (text[5] == '\r' || text[5] == '\n') {
			if hint = 1; g.Delimiter == 0 && CanDelimit(text[4]) {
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
	at := g.findHeader(records)
	if row := g.HeaderRow; row > 0 && g.Shape != Records && (at < 0 || records[at].line != row) {
		return nil, fmt.Errorf("--header-row names line %d, which is empty or past the end", row)
	}
	for _, r := range records[at:] {
		if r.err != nil {
			return nil, fmt.Errorf("line %d: %w", r.line, r.err)
		}
	}
	if at > 0 && g.HeaderRow == 0 {
		g.Note("%s: the table starts on line %d, and the text above it is left out; --header-row names another line",
			g.Name, records[at].line)
	}
	return records[at:], nil
}

// guessDelimiter picks the delimiter under which most records fit a header. A
// comma loses ties, since it also stands in numbers and prose.
func (g *Grid) guessDelimiter(text []byte, whole bool) byte {
	best, bestShare := byte(0), 0.0
	for _, delimiter := range []byte("\t;|, ") {
		// Spaces separate R's write.table and NumPy's savetxt, and also words.
		if !bytes.Contains(text, []byte{delimiter}) ||
			delimiter == ' ' && (best != 0 || !g.IsMatrix && !bytes.Contains(text, []byte(`" "`))) {
			continue
		}
		records := g.sample(text, whole, delimiter)
		at := g.findHeader(records)
		if at < 0 || len(records[at].cells) < 2 && (delimiter == ',' || len(records[len(records)-1].cells) < 2) {
			continue
		}
		header, fit := records[at], 0
		if !g.IsMatrix && at > 0 && header.numbers == header.filled && !header.afterBlank && len(header.cells) == 2 {
			continue // one column of decimal commas
		}
		for _, r := range records[at:] {
			if len(r.cells) > 1 && r.filled <= len(header.cells)+1 {
				fit++
			}
		}
		// A delimiter that splits the header outranks any that does not.
		share := float64(fit) / float64(len(records))
		if len(header.cells) < 2 || header.numbers > 0 && at > 0 && !g.IsMatrix && !header.afterBlank {
			share /= 2
		}
		if share > bestShare && 2*fit >= len(records)-at {
			best, bestShare = delimiter, share
		}
	}
	if best != 0 {
		return best
	}
	// One column, or rows that fit nothing: the first line decides.
	first, _, _ := bytes.Cut(bytes.TrimSpace(text), []byte("\n"))
	if at := bytes.IndexAny(first, "\t;|,"); at >= 0 {
		return first[at]
	}
	if bytes.Contains(text, []byte(",")) {
		return ';'
	}
	return ','
}

// findHeader returns the first record that is as full as the rows below it, or
// nearly so and right above numbers. A wrong guess does no silent harm, since
// the columns that the user names are then not found.
func (g *Grid) findHeader(records []sampled) int {
	if g.Shape == Records {
		return 0
	}
	if g.HeaderRow > 0 || len(records) == 0 {
		return slices.IndexFunc(records, func(r sampled) bool { return r.line >= g.HeaderRow })
	}
	filled := make([]int, len(records))
	for at, r := range records {
		filled[at] = r.filled
	}
	slices.Sort(filled)
	usual := filled[len(filled)*3/4]
	aboveNumbers := func(at int) bool {
		return at+1 < len(records) && records[at].numbers < records[at+1].numbers && !records[at+1].afterBlank
	}
	if usual <= 2 { // notes such as "Exported,today" are as wide as the table
		for at := 1; at < min(len(records), 10); at++ {
			if r := records[at]; r.afterBlank && r.filled >= usual && r.numbers == 0 && aboveNumbers(at) && !aboveNumbers(0) {
				return at
			}
		}
	}
	for at, r := range records {
		unnamedIndex := cell.Trim(r.cells[0]) == "" && r.filled == usual-1 && len(r.cells) >= usual
		switch {
		case strings.HasPrefix(r.cells[0], "# ") && !aboveNumbers(at) && at+1 < len(records): // a comment
		case r.filled >= usual, unnamedIndex && at+1 < len(records) && records[at+1].numbers > 0:
			return at
		case (2*r.filled > usual || r.filled == usual-1) && r.numbers == 0 && aboveNumbers(at):
			return at
		case r.err != nil && aboveNumbers(at):
			return at
		}
	}
	return 0
}

// takeHeader makes the first of records the header, and the others the sample.
func (g *Grid) takeHeader(records []sampled) {
	first, widest := records[0], 0
	g.Header, g.HeaderLine, g.numericHeader = first.cells, first.line, first.numbers == first.filled
	for _, r := range records[1:] {
		g.Top, widest = append(g.Top, r.cells), max(widest, len(r.cells))
	}
	switch {
	case g.Shape != Text:
		g.Header = append(g.Header, make([]string, max(0, g.Width-len(g.Header)))...)
		g.HeaderText = append(AppendRecord(nil, g.Header, g.Delimiter), '\n')
	// Between commas, the extra cell may be half of a number unless R has quoted it.
	case widest == len(g.Header)+1 && hasRowNames(g.Top, widest) && (g.Delimiter != ',' || records[1].quoted):
		g.Note("%s: every row has one cell more than the header, so the first is taken as its name, as R writes it", g.Name)
		g.Header = slices.Insert(g.Header, 0, "")
		g.HeaderText = append([]byte{'"', '"', g.Delimiter}, g.HeaderText...)
	}
}

// hasRowNames reports whether all rows have the given width, start with a name
// of their own, and do not merely end in a delimiter.
func hasRowNames(rows [][]string, width int) bool {
	seen, usesLast := map[string]bool{}, false
	for _, row := range rows {
		if len(row) != width || seen[row[0]] {
			return false
		}
		seen[row[0]], usesLast = true, usesLast || cell.Trim(row[width-1]) != ""
	}
	return usesLast && len(rows) > 1
}

// HeaderAdvice continues a message that lists the columns.
func (g *Grid) HeaderAdvice() string {
	switch {
	case g.Shape == Records:
		return ""
	case g.numericHeader:
		return " (the table needs a first row that names its columns)"
	case g.Shape != Text:
		return fmt.Sprintf(" (from row %d; --header-row names another row, and --sheet another sheet)", g.HeaderLine)
	case len(g.Header) == 1:
		return " (if it has more, pass --delimiter or --header-row)"
	}
	return fmt.Sprintf(" (from line %d; --header-row names another line)", g.HeaderLine)
}
