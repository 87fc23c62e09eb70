package table

import (
	"strings"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/cell"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/grid"
)

// decimalMark returns the mark for a column whose cells gave the votes, or 0 if
// nothing settles it. The flag decides, then the column, then the whole table.
func (t *Table) decimalMark(column cell.MarkVotes) byte {
	switch table := t.marks; {
	case t.grid.Shape != grid.Text && column.Comma == 0 && (column.Point > 0 || strings.Contains(column.Either, ".")):
		return '.' // we wrote these ourselves, from a typed format
	case t.options.Decimal != 0:
		return t.options.Decimal
	case column.Comma > column.Point:
		return ','
	case column.Point > 0, table.Point > 0 && table.Comma == 0:
		return '.'
	case table.Comma > 0 && table.Point == 0 && t.grid.Delimiter != ',':
		return ','
	case strings.Contains(column.Either, ","), t.grid.Delimiter == ';':
		return 0
	case table.Comma > 0 && table.Point == 0:
		return 0 // quoted commas may be lists as well as decimals
	}
	return '.'
}

// writtenMark returns the decimal mark that the table mostly uses.
func (t *Table) writtenMark() byte {
	if t.grid.Shape == grid.Text && t.options.Decimal == ',' || t.options.Decimal == 0 && t.marks.Comma > t.marks.Point && t.grid.Delimiter != ',' {
		return ','
	}
	return '.'
}
