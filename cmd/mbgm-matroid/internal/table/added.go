package table

import (
	"math"
	"strconv"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/cell"
)

// An Added column goes after the table's own. It has one entry a unit. Rows that
// are no units get an empty cell.
type Added struct {
	name   string
	ints   []int
	floats []float64
	levels []string
}

// Ints returns a column of whole numbers, in which a negative one is an empty cell.
func Ints(name string, values []int) Added { return Added{name: name, ints: values} }

// Floats returns a column of numbers, in which NaN is an empty cell.
func Floats(name string, values []float64) Added { return Added{name: name, floats: values} }

// Labels returns a column of text, in which a negative code is an empty cell.
func Labels(name string, codes []int, levels []string) Added {
	return Added{name: name, ints: codes, levels: levels}
}

// appendCell appends a unit's cell, with no quotes. Unit -1 is a row left out.
func (a *Added) appendCell(text []byte, unit int) []byte {
	switch {
	case unit < 0:
	case a.floats != nil:
		if !math.IsNaN(a.floats[unit]) {
			return cell.AppendFloat(text, a.floats[unit], 64)
		}
	case a.ints[unit] < 0:
	case a.levels != nil:
		return append(text, a.levels[a.ints[unit]]...)
	default:
		return strconv.AppendInt(text, int64(a.ints[unit]), 10)
	}
	return text
}

func (a *Added) cellType() cell.Type {
	switch {
	case a.floats != nil:
		return cell.Float
	case a.levels != nil:
		return 0
	}
	return cell.Integer | cell.Float
}

// value returns a unit's cell, with its text appended to room.
func (a *Added) value(room []byte, unit int) cell.Value {
	v := cell.Value{Text: a.appendCell(room, unit)}
	if len(v.Text) == 0 {
		return v
	}
	if v.Type = a.cellType(); a.floats != nil {
		v.Float = a.floats[unit]
	} else {
		v.Integer, v.Float = int64(a.ints[unit]), float64(a.ints[unit])
	}
	return v
}
