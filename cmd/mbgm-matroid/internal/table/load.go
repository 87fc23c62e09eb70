package table

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
)

// defaultNA are the words that mean a missing cell unless the user names others.
var defaultNA = []string{"NA", "NaN", ".", "nan", "NAN", "N/A", "n/a", "#N/A", "<NA>", "NULL", "NaT"}

// isMissing takes a cell with no spaces around it.
func (t *Table) isMissing(cell string) bool {
	words := t.options.NA
	if words == nil {
		words = defaultNA
	}
	return cell == "" || slices.Contains(words, cell)
}

// Load reads the requested columns and applies the policy for missing cells to
// all of them together. With no request it only counts the rows.
//
// It takes one pass over the file. It takes a second if a column's first rows
// are plain numbers and a later one is not.
func (t *Table) Load(ctx context.Context, requests ...Request) (*Data, error) {
	d := &Data{table: t, requests: slices.Clone(requests)}
	var columns []*loaded
	for at, request := range requests {
		if first := slices.Index(requests, request); first < at {
			d.Columns = append(d.Columns, d.Columns[first])
			continue
		}
		l, err := t.plan(request)
		if err != nil {
			return nil, err
		}
		columns, d.Columns = append(columns, l), append(d.Columns, l.Column)
	}
	for todo := columns; ; {
		var err error
		if d.Rows, err = t.scan(ctx, todo); err != nil {
			return nil, err
		}
		if todo = slices.DeleteFunc(slices.Clone(todo), func(l *loaded) bool { return l.Values != nil || l.Codes != nil }); len(todo) == 0 {
			break
		}
	}
	for _, l := range columns {
		if l.Codes != nil {
			if err := t.interpret(l); err != nil {
				return nil, err
			}
		}
	}
	if err := d.applyPolicy(columns); err != nil {
		return nil, err
	}
	return d, nil
}

// plan finds a column, and decides from its first rows whether to try it as
// plain numbers. Any other column is read as text, and interpreted afterwards.
func (t *Table) plan(request Request) (l *loaded, err error) {
	l = &loaded{Request: request}
	if l.at, err = t.Find(request.Name); err != nil {
		return nil, err
	}
	l.Column = &Column{Name: trim(t.header[l.at]), key: t.options.LabelKey}
	if l.Column.Name == "" {
		l.Column.Name = fmt.Sprintf("#%d", l.at+1)
	}
	if l.categorical, err = t.isListed(l.at, t.options.Categorical, "--categorical"); err != nil {
		return nil, err
	}
	if l.numeric, err = t.isListed(l.at, t.options.Numeric, "--numeric"); err != nil {
		return nil, err
	}
	if l.categorical && l.numeric {
		return nil, &NameError{request.Name, fmt.Sprintf("column %s cannot be both --categorical and --numeric", Quote(l.Column.Name))}
	}
	if request.Kind == Number {
		l.categorical, l.numeric = false, true
	}
	// A word for missing such as -99 would pass for a number.
	l.plain = request.Kind <= Number && !l.categorical && !slices.ContainsFunc(t.options.NA, new(markVotes).add)
	var cells []string
	var votes markVotes
	for _, row := range t.top {
		if l.plain && l.at < len(row) && !t.isMissing(trim(row[l.at])) {
			cells = append(cells, trim(row[l.at]))
			votes.add(row[l.at])
		}
	}
	l.mark = t.decimalMark(votes)
	l.plain = l.plain && (l.numeric || !allCompactDates(cells)) && !slices.ContainsFunc(cells, func(cell string) bool {
		_, ok := parsePlain([]byte(cell), l.mark)
		return !ok
	})
	return l, nil
}

func (t *Table) isListed(column int, names []string, flag string) (listed bool, err error) {
	for _, name := range names {
		at, err := t.Find(name)
		if err != nil {
			return false, fmt.Errorf("%s: %w", flag, err)
		}
		listed = listed || at == column
	}
	return listed, nil
}

// A piece is what one pass learned of one chunk.
type piece struct {
	slot     int // where its rows go, before the gaps between chunks are closed
	worker   int
	odd      oddities
	notPlain []*loaded
}

// scan fills in the columns' Values, or their Codes and Levels, and counts the
// rows. A column that turns out not to be plain numbers is left with neither.
func (t *Table) scan(ctx context.Context, columns []*loaded) (rows int, err error) {
	pieces, slots := make([]piece, len(t.chunks)), 0
	for at, c := range t.chunks {
		pieces[at].slot, slots = slots, slots+c.lines
	}
	for _, l := range columns {
		if l.plain {
			l.Values = make([]float64, slots)
		} else {
			l.Codes, l.seen = make([]int, slots), make([]dictionary, t.workers())
		}
	}
	if err := t.eachChunk(ctx, t.chunks, func(worker, at int, c *cursor) error {
		pieces[at].worker = worker
		return t.scanChunk(c, &pieces[at], columns)
	}); err != nil {
		return 0, err
	}
	for at, p := range pieces {
		t.chunks[at].firstRow, rows = rows, rows+t.chunks[at].rows
		for _, l := range p.notPlain {
			l.plain, l.Values = false, nil
		}
	}
	if rows == 0 {
		return 0, fmt.Errorf("%s is empty: it has a header and no rows", t.name)
	}
	for _, l := range columns {
		l.gather(t.chunks, pieces, rows)
	}
	t.noteOddRows(pieces)
	return rows, t.checkSize()
}

func (t *Table) scanChunk(c *cursor, p *piece, columns []*loaded) error {
	slot, width := p.slot, len(t.header)
	for ; c.nextRow(); slot++ {
		if len(c.ends) > width && !c.blankFrom(width) {
			return c.fail(fmt.Errorf("the row has %d cells, but the header has %d: "+
				"put quotation marks around a cell that holds %s, or check --delimiter and --header-row",
				len(c.ends), width, Quote(string(t.delimiter))))
		}
		for _, l := range columns {
			raw := c.raw(l.at)
			if !l.plain {
				l.Codes[slot] = l.seen[p.worker].code(raw)
				continue
			}
			x, ok := parsePlain(raw, l.mark)
			if !ok {
				if x, ok = t.parsePadded(raw, l.mark); !ok && !slices.Contains(p.notPlain, l) {
					p.notPlain = append(p.notPlain, l)
				}
			}
			l.Values[slot] = x
		}
	}
	c.chunk.rows = slot - p.slot
	c.chunk.regular = c.odd.short+c.odd.long == 0 && c.chunk.rows == c.chunk.lines-1 &&
		c.chunk.rows == bytes.Count(c.text, []byte("\n")) && bytes.HasSuffix(c.text, []byte("\n"))
	p.odd = c.odd
	return nil
}

// parsePadded is parsePlain for a cell that may be quoted, have spaces around
// it, or be missing, which gives NaN.
func (t *Table) parsePadded(raw []byte, mark byte) (float64, bool) {
	cell := bytes.TrimFunc(unquote(raw), isPadding)
	if x, ok := parsePlain(cell, mark); ok {
		return x, true
	}
	return math.NaN(), t.isMissing(string(cell))
}

func (t *Table) noteOddRows(pieces []piece) {
	var all oddities
	for _, p := range pieces {
		all.empty, all.comments, all.short = all.empty+p.odd.empty, all.comments+p.odd.comments, all.short+p.odd.short
		all.firstShort = cmp.Or(all.firstShort, p.odd.firstShort)
	}
	if all.empty > 0 {
		t.note("%s: left out %s", t.name, count(all.empty, "empty row"))
	}
	if all.comments > 0 {
		t.note("%s: left out %s starting with #", t.name, count(all.comments, "comment line"))
	}
	if all.short > 0 && !t.converted {
		t.note("%s has %s with fewer cells than the header, the first on line %d: the cells at the end are taken as empty",
			t.name, count(all.short, "row"), all.firstShort)
	}
}
