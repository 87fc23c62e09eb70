package report

import (
	"fmt"
	"slices"
)

// readIDs fetches the ids of units, so that the page can name them.
func (r *report) readIDs(units []int) {
	if r.IDColumn == "" {
		return
	}
	units = slices.Compact(slices.Sorted(slices.Values(units)))
	cells, err := r.IDs(units)
	if err != nil {
		r.IDColumn, r.ids = "", nil
		return
	}
	if r.ids == nil {
		r.ids = map[int]string{}
	}
	for at, unit := range units {
		r.ids[unit] = clip(cells[at], labelLength)
	}
}

func (r *report) row(unit int) int {
	if r.Row == nil {
		return unit + 1
	}
	return r.Row(unit)
}

// unitName returns "id p003", or "row 3" for a unit without an id.
func (r *report) unitName(unit int) string {
	const longestColumn = 12
	if id := r.ids[unit]; id != "" {
		return clip(r.IDColumn, longestColumn) + " " + id
	}
	return fmt.Sprint("row ", r.row(unit))
}

func (r *report) blockName(block int) string {
	return fmt.Sprintf("block %d: %s, diameter %s", block+1, counted(r.sizes[block], "unit"), number(r.Result.Diameters[block]))
}
