package xlsx

import (
	"fmt"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/cell"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/format"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/words"
)

// An origin is what a workbook held beside the values that were read.
type origin struct {
	sheet       string
	otherSheets []string
	hasFormulas bool
	hasMerges   bool
	tallies     [][meanings]tally // by column
}

// A tally counts the formats of one column's cells.
type tally struct {
	cells     map[numberFormat]int
	commonest numberFormat
}

func (o *origin) count(column int, v value) {
	o.hasFormulas = o.hasFormulas || v.isFormula
	if !v.isNumber {
		return
	}
	o.tallies = append(o.tallies, make([][meanings]tally, max(0, column+1-len(o.tallies)))...)
	t := &o.tallies[column][v.meaning]
	if t.cells == nil {
		t.cells = map[numberFormat]int{}
	}
	t.cells[v.format]++
	if t.cells[v.format] > t.cells[t.commonest] {
		t.commonest = v.format
	}
}

// format returns the commonest format of a column's cells of one meaning, and whether it has such cells.
func (o *origin) format(column int, m meaning) (numberFormat, bool) {
	if o == nil || column >= len(o.tallies) {
		return numberFormat{}, false
	}
	return o.tallies[column][m].commonest, o.tallies[column][m].cells != nil
}

// Losses implements [format.Lossy].
func (o *origin) Losses(to *format.Format, header []string) (notes []string) {
	if to != nil && to.Name == workbook {
		var lost []string
		if len(o.otherSheets) > 0 {
			lost = append(lost, "the other sheets ("+cell.QuoteAll(o.otherSheets)+")")
		}
		if o.hasFormulas {
			lost = append(lost, "formulas")
		}
		if o.hasMerges {
			lost = append(lost, "the merging of cells")
		}
		return []string{fmt.Sprintf("the output has the values of sheet %s and each column's commonest number format; it leaves out %s",
			cell.Quote(o.sheet), words.And(append(lost, "styling")))}
	}
	for column, name := range header {
		if f, _ := o.format(column, number); f.isDuration() {
			notes = append(notes, fmt.Sprintf("the durations in column %s are written as days; .xlsx keeps their format", cell.Quote(name)))
		} else if paddedFormat.MatchString(f.code) {
			notes = append(notes, fmt.Sprintf("column %s is written without the leading zeros that its format shows; .xlsx keeps them", cell.Quote(name)))
		}
	}
	return notes
}
