package adjacency

import (
	"context"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/geo"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
)

// An idIndex finds a row by its id. Ids are text, so 01001 and 1001 are two ids.
type idIndex struct {
	place string // names the ids in messages: `column "id" of x.csv`
	ids   []string
	rows  map[string]int32
	// wholes finds the rows whose id is a whole number in another spelling, such as 1.0.
	// It holds -1 where several rows spell one number.
	wholes map[string]int32
	// respelled is the first id that was found by its value, and the table's own.
	respelled [2]string

	units  int  // the table's rows
	chosen bool // --id named the column
	// named is nil unless the ids are [rowNumbers]. It marks those that were found.
	named []bool
}

// readIDs indexes a column, in the rows that were dropped too.
func readIDs(ctx context.Context, data *table.Data, name string) (*idIndex, error) {
	t := data.Table()
	column, err := t.Find(name)
	if err != nil {
		return nil, err
	}
	// The ids share one string, which spares the garbage collector a million.
	var text strings.Builder
	ends := make([]int, 0, data.Rows)
	if err := t.EachRow(ctx, func(row table.Row) error {
		text.Write(row.Cell(column))
		ends = append(ends, text.Len())
		return nil
	}); err != nil {
		return nil, err
	}
	ids, start := make([]string, len(ends)), 0
	for row, end := range ends {
		ids[row], start = text.String()[start:end], end
	}
	quoted := table.Quote(t.Header()[column])
	for unit := range data.Units {
		if ids[data.Row(unit)] == "" {
			return nil, fmt.Errorf("%s has no id in column %s, so no pair can name it", whereRow(data, data.Row(unit)), quoted)
		}
	}
	x := newIndex("column "+quoted+" of "+t.Name(), ids)
	for row, id := range ids {
		if len(x.rows) == len(ids) {
			break
		}
		if first := int(x.rows[id]); id != "" && first != row {
			return nil, fmt.Errorf("%s repeats the id %s of row %d in column %s: "+
				"give each row an id of its own, or name another column with --id", whereRow(data, row), table.Quote(id), first+1, quoted)
		}
	}
	return x, nil
}

// whereRow is [table.Data.Where] for a row, which may be no unit or a map's feature.
func whereRow(data *table.Data, row int) string {
	if m := geo.Of(data.Table().Origin()); m != nil && m.Lines != nil {
		return fmt.Sprintf("%s, feature %d (line %d)", data.Table().Name(), row+1, m.Lines[row])
	}
	for unit := range data.Units {
		if data.Row(unit) == row {
			return data.Where(unit)
		}
	}
	return fmt.Sprintf("%s, row %d", data.Table().Name(), row+1)
}

// newIndex keeps the first row of a repeated id.
func newIndex(place string, ids []string) *idIndex {
	x := &idIndex{place: place, ids: ids, units: len(ids), rows: make(map[string]int32, len(ids)), wholes: map[string]int32{}}
	for row := len(ids) - 1; row >= 0; row-- {
		id := ids[row]
		x.rows[id] = int32(row)
		if whole := plainWhole(id); whole != id {
			if _, taken := x.wholes[whole]; taken {
				x.wholes[whole] = -1
			} else {
				x.wholes[whole] = int32(row)
			}
		}
	}
	delete(x.rows, "")
	return x
}

// plainWhole undoes what a program does to an id that it holds as a floating-point
// number: 1.0 becomes 1, and R's 1e+05 becomes 100000. Other text stays as it is.
func plainWhole(id string) string {
	if !strings.ContainsAny(id, ".+") {
		return id
	}
	digits, zeros, _ := strings.Cut(id, ".")
	if strings.Trim(zeros, "0") == "" && digits != "" && strings.Trim(strings.TrimPrefix(digits, "-"), "0123456789") == "" {
		return digits
	}
	const exact = 1 << 53 // a float64 holds every whole number below this
	if x, err := strconv.ParseFloat(id, 64); err == nil && strings.Contains(strings.ToLower(id), "e+") && x == math.Trunc(x) && math.Abs(x) < exact {
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return id
}

// lookUp returns the row of an id: the row that has the same text or, failing that,
// the one row that has the same whole number.
func (x *idIndex) lookUp(id []byte) (row int, ok bool) {
	if row, ok := x.rows[string(id)]; ok {
		return int(row), true
	}
	whole := plainWhole(string(id))
	found, ok := x.rows[whole]
	if !ok {
		found, ok = x.wholes[whole]
	}
	return int(found), ok && found >= 0
}

// mayHold reports whether a cell of a file's first row is an id and no column's name.
func (x *idIndex) mayHold(cell string) bool {
	_, found := x.lookUp([]byte(cell))
	_, err := strconv.ParseUint(cell, 10, 64)
	return found || err == nil
}

// find is lookUp with an error that names the likely cause.
func (x *idIndex) find(id []byte) (int, error) {
	row, ok := x.lookUp(id)
	switch {
	case x.named != nil && !ok:
		return 0, errNoIDs
	case x.named != nil:
		x.named[row] = true
	case !ok:
		return 0, fmt.Errorf("the id %s is not in %s%s", table.Quote(string(id)), x.place, x.advice(string(id)))
	}
	if x.respelled[0] == "" && x.ids[row] != string(id) {
		x.respelled = [2]string{string(id), x.ids[row]}
	}
	return row, nil
}

func (x *idIndex) advice(id string) string {
	unpadded := strings.TrimLeft(plainWhole(id), "0")
	for _, own := range x.ids {
		switch {
		case own == "":
		case strings.EqualFold(own, id):
			return fmt.Sprintf(", which has %s: letter case counts in ids", table.Quote(own))
		case strings.TrimLeft(plainWhole(own), "0") == unpadded && plainWhole(own) != plainWhole(id):
			return fmt.Sprintf(", which has %s: leading zeros count in ids, so save that column as text in both files", table.Quote(own))
		}
	}
	if id == "0" {
		return ": if the graph numbers the rows from 0, add a column of those numbers and name it with --id"
	}
	return ": add its row or remove its pairs, or name the right column with --id"
}
