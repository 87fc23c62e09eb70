package table

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/cell"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/grid"
)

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
	for _, l := range columns {
		l.dropNumbers(t.na.numbers)
		if l.Numeric && l.Kind != Text {
			t.uses[l.at] |= asNumbers
		} else if l.Kind != Text {
			t.uses[l.at] |= asLabels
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
	l.Column = &Column{Name: cell.Trim(t.grid.Header[l.at]), caseSensitive: t.options.CaseSensitive}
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
		return nil, &NameError{Name: request.Name, Message: fmt.Sprintf("column %s cannot be both --categorical and --numeric", Quote(l.Column.Name))}
	}
	l.keepsZeros = l.categorical
	if request.Kind == Number {
		l.categorical, l.numeric = false, true
	}
	l.plain = request.Kind <= Number && !l.categorical
	var cells []string
	var votes cell.MarkVotes
	for _, row := range t.grid.Top {
		if l.plain && l.at < len(row) && !t.isMissing(cell.Trim(row[l.at])) {
			cells = append(cells, cell.Trim(row[l.at]))
			votes.Add(row[l.at])
		}
	}
	l.mark = t.decimalMark(votes)
	l.plain = l.plain && (l.numeric || !cell.AllCompactDates(cells)) && !slices.ContainsFunc(cells, func(text string) bool {
		_, ok := cell.ParsePlain([]byte(text), l.mark)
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
	notPlain []*loaded
}

// scan fills in the columns' Values, or their Codes and Levels, and counts the
// rows. A column that turns out not to be plain numbers is left with neither.
func (t *Table) scan(ctx context.Context, columns []*loaded) (rows int, err error) {
	pieces, slots := make([]piece, len(t.grid.Chunks)), 0
	for at, c := range t.grid.Chunks {
		pieces[at].slot, slots = slots, slots+c.Lines
	}
	for _, l := range columns {
		if l.plain {
			l.Values = make([]float64, slots)
		} else {
			l.Codes, l.seen = make([]int, slots), make([]dictionary, t.grid.Workers())
		}
	}
	if rows, err = t.grid.Scan(ctx, func(worker, at int, c *grid.Cursor) {
		pieces[at].worker = worker
		t.scanChunk(c, &pieces[at], columns)
	}); err != nil {
		return 0, err
	}
	for _, p := range pieces {
		for _, l := range p.notPlain {
			l.plain, l.Values = false, nil
		}
	}
	for _, l := range columns {
		l.gather(t.grid.Chunks, pieces, rows)
	}
	return rows, t.checkSize()
}

func (t *Table) scanChunk(c *grid.Cursor, p *piece, columns []*loaded) {
	for slot := p.slot; c.NextRow(); slot++ {
		for _, l := range columns {
			raw := c.Raw(l.at)
			if !l.plain {
				l.Codes[slot] = l.seen[p.worker].code(raw)
				continue
			}
			x, ok := cell.ParsePlain(raw, l.mark)
			if !ok {
				x, ok = t.parsePadded(raw, l.mark)
				if !ok && !slices.Contains(p.notPlain, l) {
					p.notPlain = append(p.notPlain, l)
				}
			}
			l.Values[slot] = x
		}
	}
}

// parsePadded is [cell.ParsePlain] for a cell that may be quoted, have spaces around
// it, or be missing, which gives NaN.
func (t *Table) parsePadded(raw []byte, mark byte) (float64, bool) {
	text := bytes.TrimFunc(grid.Unquote(raw), cell.IsPadding)
	if x, ok := cell.ParsePlain(text, mark); ok {
		return x, true
	}
	return math.NaN(), t.isMissing(string(text))
}
