package xlsx

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/format"
)

// A merge is a range of cells that show one value. Rows and columns count from 1.
type merge struct {
	top, left, bottom, right int
	value                    value
}

// merges gives each cell of a merged range its value, as the rows go by.
type merges struct {
	waiting []merge // by their top row
	open    []merge
	used    []bool // the columns in which an earlier row had a value
}

// findMerges reads the list that follows the cells in a sheet's XML.
func findMerges(content []byte) (*merges, error) {
	m := &merges{}
	_, rest, _ := bytes.Cut(content[max(0, bytes.LastIndex(content, []byte("sheetData>"))):], []byte(">"))
	for d := newDecoder(rest); ; {
		token, err := d.RawToken()
		if errors.Is(err, io.EOF) {
			slices.SortStableFunc(m.waiting, func(a, b merge) int { return a.top - b.top })
			return m, nil
		} else if err != nil {
			return nil, format.Damaged(workbook, err)
		}
		if element, ok := token.(xml.StartElement); ok && element.Name.Local == "mergeCell" {
			first, last, _ := strings.Cut(attribute(element, "ref"), ":")
			left, top, err := excelize.CellNameToCoordinates(first)
			right, bottom, other := excelize.CellNameToCoordinates(cmp.Or(last, first))
			if err := cmp.Or(err, other); err != nil {
				return nil, format.Damaged(workbook, err)
			}
			m.waiting = append(m.waiting, merge{top: top, left: left, bottom: bottom, right: right})
		}
	}
}

// fill returns the row with its merged cells filled. A value spreads sideways
// only in a row that has other cells and under columns that are in use, so that
// a title, a heading over several columns or a footnote stays one cell.
func (m *merges) fill(number int, row []value) []value {
	for ; len(m.waiting) > 0 && m.waiting[0].top <= number; m.waiting = m.waiting[1:] {
		if next := m.waiting[0]; next.top == number && next.left <= len(row) && row[next.left-1].text != "" {
			next.value = row[next.left-1]
			m.open = append(m.open, next)
		}
	}
	m.open = slices.DeleteFunc(m.open, func(r merge) bool { return r.bottom < number })
	filled := countFilled(row)
	if filled == 0 {
		return row
	}
	for _, r := range m.open {
		row = extend(row, r.left)
		if row[r.left-1].text == "" {
			filled++
		}
		row[r.left-1] = r.value
	}
	for _, r := range m.open {
		for column := r.left + 1; column <= min(r.right, len(m.used)) && filled > 1; column++ {
			if m.used[column-1] {
				row = extend(row, column)
				row[column-1] = r.value
			}
		}
	}
	m.used = append(m.used, make([]bool, max(0, len(row)-len(m.used)))...)
	for at, v := range row {
		m.used[at] = m.used[at] || v.text != ""
	}
	return row
}

func countFilled(row []value) (filled int) {
	for _, v := range row {
		if v.text != "" {
			filled++
		}
	}
	return filled
}
