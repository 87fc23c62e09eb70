package grid

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/cell"
)

// The limits that docs/input.md states.
const (
	maxCell    = 4 << 20 // bytes
	maxColumns = 100_000
)

var (
	errOpenQuote  = errors.New(`a quotation mark opens a cell and is never closed: remove it, or quote the cell and write it as ""`)
	errAfterQuote = errors.New(`text follows a cell's closing quotation mark: ` +
		`write a quotation mark inside a quoted cell as "", or check --delimiter`)
	errLongCell = fmt.Errorf("a cell is longer than the limit of %d MiB: is a quotation mark left open?", maxCell>>20)
	errWide     = fmt.Errorf("a row has more than the limit of %d columns", maxColumns)
)

// A scanner splits text into records and cells without copying it, which
// encoding/csv cannot do. It reads RFC 4180, and also takes a lone CR as a line
// end, spaces around a quoted cell, and quotation marks inside a bare cell.
type scanner struct {
	text      []byte
	delimiter byte
	start     int    // of the current record
	ends      []int  // of its cells
	at        int    // where the next record starts
	err       error  // what is wrong with the record at start
	index     *index // if set, the records that it lists need no scanning
	room      []int  // for the ends of the others
}

// next moves to the next record. An empty line is a record of one empty cell.
func (s *scanner) next() bool {
	x := s.index
	if x == nil || x.next == len(x.records) {
		return s.scan()
	}
	first, last := int32(0), x.records[x.next]
	if x.next > 0 {
		first = x.records[x.next-1]
	}
	x.next++
	if last-first > maxColumns || x.ends[last-1]-s.at > maxCell {
		return s.scan() // which knows the limits
	}
	s.start, s.ends, s.at = s.at, x.ends[first:last], afterLineEnd(s.text, x.ends[last-1])
	return true
}

// scan is next, byte by byte.
func (s *scanner) scan() bool {
	text, at, delimiter, ends := s.text, s.at, s.delimiter, s.room[:0]
	if at >= len(text) {
		return false
	}
	s.start = at
	for ; at < len(text); at++ {
		c := text[at]
		if c == delimiter {
			ends = append(ends, at)
			if len(ends) >= maxColumns {
				s.err = errWide
				return false
			}
		} else if c <= '"' {
			if c == '\n' || c == '\r' {
				break
			}
			if c == '"' && opensCell(text, at, delimiter) {
				if at, s.err = s.skipQuoted(at); s.err != nil {
					return false
				}
			}
		}
	}
	s.ends, s.at = append(ends, at), afterLineEnd(text, at)
	s.room = s.ends
	if at-s.start > maxCell {
		for i := range s.ends {
			if len(s.Raw(i)) > maxCell {
				s.err = errLongCell
				return false
			}
		}
	}
	return true
}

// skipQuoted returns the last position of the cell whose quotation mark is at open.
func (s *scanner) skipQuoted(open int) (int, error) {
	at := closingQuote(s.text, open)
	if at < 0 {
		return 0, errOpenQuote
	}
	for ; at+1 < len(s.text); at++ {
		if c := s.text[at+1]; c == s.delimiter || c == '\n' || c == '\r' {
			break
		} else if c != ' ' {
			return 0, errAfterQuote
		}
	}
	return at, nil
}

// opensCell reports whether only spaces stand before position at in its cell.
func opensCell(text []byte, at int, delimiter byte) bool {
	for at--; at >= 0; at-- {
		if c := text[at]; c != ' ' || c == delimiter {
			return c == delimiter || c == '\n' || c == '\r'
		}
	}
	return true
}

// closingQuote returns the position of the mark that closes the one at open, or -1.
func closingQuote(text []byte, open int) int {
	for at := open + 1; ; at += 2 {
		skip := bytes.IndexByte(text[at:], '"')
		if skip < 0 {
			return -1
		}
		at += skip
		if at+1 == len(text) || text[at+1] != '"' {
			return at
		}
	}
}

// afterLineEnd steps over the line end at position at, if the text goes on.
func afterLineEnd(text []byte, at int) int {
	if at+1 < len(text) && text[at] == '\r' && text[at+1] == '\n' {
		return at + 2
	}
	return min(at+1, len(text))
}

// record returns the current record as given, less its line end.
func (s *scanner) record() []byte { return s.text[s.start:s.ends[len(s.ends)-1]] }

// Raw returns a cell as given, with its quotation marks. Cells past the end of
// the record are empty.
func (s *scanner) Raw(i int) []byte {
	switch {
	case i >= len(s.ends):
		return nil
	case i == 0:
		return s.text[s.start:s.ends[0]]
	}
	return s.text[s.ends[i-1]+1 : s.ends[i]]
}

// Cells returns how many cells the current record has.
func (s *scanner) Cells() int { return len(s.ends) }

// Cell returns a cell's content.
func (s *scanner) Cell(i int) []byte { return Unquote(s.Raw(i)) }

func (s *scanner) strings() []string {
	cells := make([]string, len(s.ends))
	for i := range cells {
		cells[i] = string(s.Cell(i))
	}
	return cells
}

// BlankFrom reports whether the cells from the given one on hold nothing.
func (s *scanner) BlankFrom(first int) bool {
	isVisible := func(c byte) bool { return c > '"' && c <= '~' }
	for i := first; i < len(s.ends); i++ {
		raw := s.Raw(i)
		if len(raw) > 0 && isVisible(raw[0]) || len(raw) > 1 && isVisible(raw[1]) || len(bytes.TrimFunc(Unquote(raw), cell.IsPadding)) > 0 {
			return false
		}
	}
	return true
}

// Unquote returns the content of a cell that the scanner has accepted.
func Unquote(raw []byte) []byte {
	if len(raw) == 0 || raw[0] > '"' {
		return raw
	}
	quoted := bytes.Trim(raw, " ")
	if len(quoted) < 2 || quoted[0] != '"' {
		return raw
	}
	content := quoted[1 : len(quoted)-1]
	if bytes.IndexByte(content, '"') < 0 {
		return content
	}
	return bytes.ReplaceAll(content, []byte(`""`), []byte(`"`))
}

// AppendQuoted appends a cell, in quotation marks if it needs them.
func AppendQuoted(text, cell []byte, delimiter byte) []byte {
	for _, c := range cell {
		if c == delimiter || c == '"' || c == '\n' || c == '\r' {
			text = append(text, '"')
			text = append(text, bytes.ReplaceAll(cell, []byte(`"`), []byte(`""`))...)
			return append(text, '"')
		}
	}
	return append(text, cell...)
}

// AppendRecord appends cells, with no line end.
func AppendRecord(text []byte, cells []string, delimiter byte) []byte {
	for i, cell := range cells {
		if i > 0 {
			text = append(text, delimiter)
		}
		text = AppendQuoted(text, []byte(cell), delimiter)
	}
	return text
}
