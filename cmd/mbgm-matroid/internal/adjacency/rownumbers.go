package adjacency

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
)

// rowNumbers stands in for the ids of a table that has none. It holds the numbers from 0 to
// the count of rows, since only the whole graph shows whether it counts from 0 or from 1.
func rowNumbers(data *table.Data) *idIndex {
	ids := make([]string, data.Rows+1)
	for row := range ids {
		ids[row] = strconv.Itoa(row)
	}
	x := newIndex("the row numbers of "+data.Table().Name(), ids)
	x.units, x.named = data.Rows, make([]bool, len(ids))
	return x
}

// firstNumber returns the number of the first row: 0 if the graph names 0, and 1 if it
// names the count of rows.
func (x *idIndex) firstNumber() (int, error) {
	switch fromZero, fromOne := x.named[0], x.named[x.units]; {
	case fromZero && fromOne:
		return 0, errNoIDs
	case fromZero:
		return 0, nil
	case fromOne:
		return 1, nil
	}
	return 0, fmt.Errorf("%w, or add one, since the graph does not show whether it numbers the rows from 0 or from 1", errNoIDs)
}

// refuseRivals fails if a column of DATA holds each of the graph's ids once, in another
// order than the row numbers, since the graph may then refer to that column.
func (x *idIndex) refuseRivals(ctx context.Context, t *table.Table, first int) error {
	type rival struct {
		holds             map[int]bool // the graph's ids that the column has
		repeats, reorders bool
	}
	rivals, number := make([]rival, len(t.Header())), first
	for column := range rivals {
		rivals[column].holds = map[int]bool{}
	}
	err := t.EachRow(ctx, func(row table.Row) error {
		for column := range rivals {
			r := &rivals[column]
			if id, ok := x.lookUp(row.Cell(column)); ok && x.named[id] && !r.repeats {
				r.repeats, r.reorders = r.holds[id], r.reorders || id != number
				r.holds[id] = true
			}
		}
		number++
		return nil
	})
	named := len(slices.DeleteFunc(slices.Clone(x.named), func(named bool) bool { return !named }))
	for column, r := range rivals {
		if err == nil && len(r.holds) == named && r.reorders && !r.repeats {
			err = fmt.Errorf("%w. They may be those in column %s; if they are row numbers, add a column of those", errNoIDs, table.Quote(t.Header()[column]))
		}
	}
	return err
}

// countFrom turns pairs of row numbers into pairs of rows.
func (p pairs) countFrom(first int) {
	for at := range p {
		p[at] -= uint64(first)<<32 | uint64(first)
	}
}
