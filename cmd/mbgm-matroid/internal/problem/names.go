package problem

import (
	"context"
	"fmt"
	"strconv"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/words"
)

// idColumn returns the column that names rows, or "" if there is none.
func idColumn(t *table.Table, chosen string) (string, error) {
	if chosen != "" {
		_, err := t.Find(chosen)
		return chosen, err
	}
	if _, err := t.Find("id"); err == nil {
		return "id", nil
	}
	return "", nil
}

// Row returns the number by which people know a unit: its row, from 1, not
// counting the header.
func (p *Problem) Row(unit int) int { return p.Data.Row(unit) + 1 }

// Name names the first few of units for people: `row 3 (id p003) and row 9 (id p009)`.
func (p *Problem) Name(ctx context.Context, units ...int) string {
	named := units[:min(words.MostListed, len(units))]
	var ids []string
	if p.IDColumn != "" {
		ids, _ = p.Data.Cells(ctx, p.IDColumn, named) // the rows alone will do
	}
	var names []string
	for at, unit := range named {
		name := "row " + strconv.Itoa(p.Row(unit))
		if at < len(ids) && ids[at] != "" {
			name += fmt.Sprintf(" (%s %s)", table.Safe(p.IDColumn), table.Quote(ids[at]))
		}
		names = append(names, name)
	}
	return words.FirstOf(names, len(units))
}
