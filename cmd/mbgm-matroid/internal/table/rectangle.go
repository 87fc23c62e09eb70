package table

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/grid"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/words"
)

// Arms let [Data.ReadMatrix] read a rectangle: the distances from the units of one class to
// those of the other.
type Arms struct {
	Treatment *Column // with two levels
	ID        string  // the column that names rows, or ""
}

// An axis is the rows or the columns of a rectangle.
type axis struct {
	size  int
	names []string // nil if there are none
}

// counts reports whether the names say nothing but the order, as 0, 1, 2 and V1, V2, V3 do.
func (a axis) counts() bool {
	if len(a.names) == 0 {
		return true
	}
	stem := strings.TrimRight(a.names[0], "0123456789")
	start := slices.Index([]string{"0", "1"}, a.names[0][len(stem):])
	for at, name := range a.names {
		if start < 0 || name != stem+strconv.Itoa(start+at) {
			return false
		}
	}
	return true
}

// A reading is one way to take a matrix as a rectangle.
type reading struct {
	layout
	named int // how many of its two axes were matched by name
}

// A rectangle looks for the readings of a matrix that fit the table's two classes.
type rectangle struct {
	*Data
	outline
	members [2][]int // each class's units
}

// findRectangle returns the layout of a matrix of one class by the other. Names decide which
// is which, and where there are none the shape does.
func (d *Data) findRectangle(ctx context.Context, m *Table, o outline, arms *Arms) (layout, error) {
	r := rectangle{Data: d, outline: o}
	for unit, class := range arms.Treatment.Codes {
		r.members[class] = append(r.members[class], unit)
	}
	keys, err := d.keys(ctx, arms.ID)
	if err != nil {
		return layout{}, err
	}
	var best []reading
	for at, key := range keys {
		for _, found := range r.readings(m, key) {
			switch {
			case best == nil || found.named > best[0].named:
				best = []reading{found}
			case found.named == best[0].named && !slices.ContainsFunc(best, found.equal):
				best = append(best, found)
			}
		}
		if at == 0 && arms.ID != "" && len(best) == 1 && best[0].named > 0 {
			break // the ids have the last word
		}
	}
	const advice = "name its rows and columns by the units' ids, and name that column of the table with --id"
	levels := arms.Treatment.Levels
	classes := fmt.Sprintf("the %s of class %s by the %d of class %s",
		words.Count(len(r.members[0]), "unit"), Quote(levels[0]), len(r.members[1]), Quote(levels[1]))
	switch len(best) {
	case 0:
		return layout{}, fmt.Errorf("%s is no square matrix of all %s, and its shape or its names do not fit %s: "+
			"give each of them one row or column, %s", m.name, words.Count(d.Rows, "row"), classes, advice)
	case 1:
		if best[0].named < 2 {
			d.table.note("%s holds %s; where it has no ids, they are taken in the order of %s", m.name, classes, d.table.name)
		}
		return best[0].layout, nil
	}
	return layout{}, fmt.Errorf("%s may hold %s, but does not show which units are its rows: %s", m.name, classes, advice)
}

func (a reading) equal(b reading) bool {
	return a.top == b.top && a.left == b.left && slices.Equal(a.rows, b.rows) && slices.Equal(a.columns, b.columns)
}

// keys returns the ways in which a matrix may name the table's rows: by the column id, if
// that is not "", by any of the first columns, or by their numbers from 1 or from 0.
func (d *Data) keys(ctx context.Context, id string) ([][]string, error) {
	columns := searchedColumns(d.table)
	if at, err := d.table.Find(id); id != "" && err == nil {
		columns = slices.Insert(columns, 0, at)
	}
	keys, err := d.table.texts(ctx, columns)
	numbers := make([]string, d.Rows+1)
	for row := range numbers {
		numbers[row] = strconv.Itoa(row)
	}
	return append(keys, numbers[1:], numbers[:d.Rows]), err
}

// readings tries the matrix with a header and without, with row names and without, and
// with either class as its rows.
func (r rectangle) readings(m *Table, key []string) (found []reading) {
	for _, margins := range [][2]int{{0, 0}, {0, 1}, {1, 0}, {1, 1}} {
		top, left := margins[0], margins[1]
		down, across, ok := r.axes(m, top, left)
		for class := 0; ok && class < 2; class++ {
			rows, columns := r.byName(down, key, class), r.byName(across, key, 1-class)
			named := 2
			if rows == nil || columns == nil {
				// Names that only count may be row numbers by chance, so alone they show nothing.
				if down.counts() {
					rows, named = r.byOrder(down, class), named-1
				}
				if across.counts() {
					columns, named = r.byOrder(across, 1-class), named-1
				}
			}
			if rows != nil && columns != nil {
				found = append(found, reading{layout{top, left, rows, columns}, named})
			}
		}
	}
	return found
}

// axes returns the rows and columns that lie within the margins, if they form a rectangle.
func (o outline) axes(m *Table, top, left int) (down, across axis, ok bool) {
	body := o.widths[top:]
	if len(body) == 0 || slices.Min(body) != slices.Max(body) || top == 0 && m.grid.Shape == grid.Records {
		return down, across, false
	}
	down.size, across.size = len(body), body[0]-left
	if top == 1 && (o.widths[0] < across.size || o.widths[0] > body[0]) {
		return down, across, false
	}
	if top == 1 {
		across.names = o.header(m, across.size)
	}
	if left == 1 {
		down.names = o.first[top:]
	}
	return down, across, true
}

// byName returns each unit's place on the axis, or nil unless its names are those of the
// class's units under key, beside any of rows that are no units.
func (r rectangle) byName(a axis, key []string, class int) []int {
	if len(a.names) < len(r.members[class]) {
		return nil
	}
	place := make(map[string]int, a.size)
	for at, name := range a.names {
		place[name] = at
	}
	rows := 0
	for _, name := range key {
		if _, named := place[name]; named {
			rows++
		}
	}
	if len(place) != a.size || rows != a.size {
		return nil
	}
	places := slices.Repeat([]int{absent}, r.Units)
	for side, members := range r.members {
		for _, unit := range members {
			at, named := place[key[r.Row(unit)]]
			if named != (side == class) {
				return nil
			}
			if named {
				places[unit] = at
				delete(place, key[r.Row(unit)])
			}
		}
	}
	return places
}

// byOrder is byName for an axis that has the class's units in the table's order.
func (r rectangle) byOrder(a axis, class int) []int {
	if a.size != len(r.members[class]) {
		return nil
	}
	places := slices.Repeat([]int{absent}, r.Units)
	for at, unit := range r.members[class] {
		places[unit] = at
	}
	return places
}

// mirror makes a square of a rectangle, whose rows stand at their units in matrix. Two
// units of one class are infinitely far apart.
func mirror(matrix [][]float64, l layout) {
	for a := range matrix {
		if l.rows[a] == absent {
			matrix[a] = slices.Repeat([]float64{math.Inf(1)}, len(matrix))
		}
		matrix[a][a] = 0
	}
	for a, row := range matrix {
		for b := range row {
			if l.rows[a] != absent && l.columns[b] != absent {
				matrix[b][a] = row[b]
			}
		}
	}
}
