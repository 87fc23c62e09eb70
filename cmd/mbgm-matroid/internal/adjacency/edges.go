package adjacency

import (
	"bytes"
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
)

// readPairs reads a table with a row for each pair. The second cell may also list several
// ids, and then it is empty for a unit without neighbours.
func (t *graphTable) readPairs(ctx context.Context, from, to int, rows *pairs) error {
	if t.headless {
		t.note("%s has no header, so its first row, %s and %s, is a pair", t.Name(), table.Quote(t.first[from]), table.Quote(t.first[to]))
	}
	hasLists, err := t.hasLists(ctx, to)
	if err != nil {
		return err
	}
	others := t.otherColumns(from, to)
	err = t.each(ctx, t.headless, func(row cells) error {
		switch {
		case len(row) > len(t.first):
			return errors.New("the row has more cells than the header: give each pair of ids a row of its own")
		case hasLists:
			return addAll(t.ids, rows, row.at(from), t.ids.withoutPadding(t.ids.split(row.at(to))))
		case len(row.at(from)) == 0 || len(row.at(to)) == 0:
			return errors.New("a pair needs two ids: remove the line if it stands for a unit in no pair")
		}
		place := len(*rows)
		err := addAll(t.ids, rows, row[from], row[to:to+1])
		if len(*rows) > place { // a loop adds no pair
			for _, other := range others {
				other.add(place, row.at(other.column))
			}
		}
		return err
	})
	if err != nil {
		return err
	}
	used, err := t.dropZeros(t.Name(), rows, others)
	if len(t.first) > 2 && !used {
		t.note("%s: every row is a pair, by its columns %d and %d; the other columns are not read", t.Name(), from+1, to+1)
	}
	return err
}

// otherColumns returns the columns that may hold weights.
func (t *graphTable) otherColumns(from, to int) (others []*weightColumn) {
	for column := t.firstColumn(); column < len(t.first); column++ {
		if column == from || column == to {
			continue
		}
		name := t.name(column)
		// NetworkX ends a line with {'weight': 2}, which the space cuts into a name and a value.
		if t.headless && strings.HasSuffix(t.first[column-1], ":") {
			name = strings.ToLower(strings.Trim(t.first[column-1], "{':"))
		}
		others = append(others, &weightColumn{column: column, label: t.describe(column), meaning: meaningOf(name)})
	}
	return others
}

// hasLists reports whether a cell near the top of a column lists several ids.
func (t *graphTable) hasLists(ctx context.Context, column int) (found bool, err error) {
	rowsLeft := 1000 // among which some unit has two neighbours
	err = t.each(ctx, t.headless, func(row cells) error {
		cell := row.at(column)
		ids := t.ids.split(cell)
		found = len(ids) > 0 && len(ids[0]) < len(cell) && !slices.ContainsFunc(ids, func(id []byte) bool { return t.ids.classify(id) < 0 })
		rowsLeft--
		if found || rowsLeft == 0 {
			return errEnough
		}
		return nil
	})
	return found, err
}

// split returns the ids in a cell such as [2, 3], c(2, 3), 2;3 or 2 3. Spaces separate
// ids only if nothing else does.
func (x *idIndex) split(cell []byte) cells {
	if _, ok := x.lookUp(cell); ok {
		return cells{cell}
	}
	if bytes.HasPrefix(cell, []byte("c(")) {
		cell = cell[1:]
	}
	var ids cells
	for part := range bytes.FieldsFuncSeq(bytes.Trim(cell, "[]{}()"), func(r rune) bool { return strings.ContainsRune(",;|", r) }) {
		ids = append(ids, bytes.Trim(part, ` '"`))
	}
	if len(ids) == 1 && x.classify(ids[0]) == foreign {
		return bytes.Fields(ids[0])
	}
	return ids
}

// addAll adds the pairs of one unit with each of its neighbours.
func addAll(ids *idIndex, rows *pairs, unit []byte, neighbours cells) error {
	a, err := ids.find(unit)
	if err != nil {
		return err
	}
	for _, neighbour := range neighbours {
		b, err := ids.find(neighbour)
		if err != nil {
			return err
		}
		if err := rows.add(a, b); err != nil {
			return err
		}
	}
	return nil
}
