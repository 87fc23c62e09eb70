package table

import (
	"math"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/cell"
)

// An Added column goes after the table's own. It has one entry a unit. Rows that
// are no units get an empty cell.
type Added struct {
	name    string
	ints    []int
	floats  []float64
	levels  []string
	inPlace bool
}

// Ints returns a column of whole numbers, in which a negative one is an empty cell.
func Ints(name string, values []int) Added { return Added{name: name, ints: values} }

// Floats returns a column of numbers, in which NaN is an empty cell.
func Floats(name string, values []float64) Added { return Added{name: name, floats: values} }

// Labels returns a column of text, in which a negative code is an empty cell.
func Labels(name string, codes []int, levels []string) Added {
	return Added{name: name, ints: codes, levels: levels}
}

// InPlace returns a column that takes the place of the table's own of that name,
// as [Table.Find] takes it. None of that column's cells is written.
func (a Added) InPlace() Added {
	a.inPlace = true
	return a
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
		return cell.AppendCount(text, a.ints[unit])
	}
	return text
}

func (a *Added) cellType() cell.Type {
	switch {
	case a.floats != nil:
		return cell.Float
	case a.levels != nil && a.inPlace: // dates stay dates
		types := cell.Date | cell.Moment
		for _, level := range a.levels {
			types &= cell.Parse([]byte(level), '.').Type
		}
		return types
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
	switch {
	case a.floats != nil:
		v.Type, v.Float = cell.Float, a.floats[unit]
	case a.levels == nil:
		v.Type, v.Integer, v.Float = cell.Integer|cell.Float, int64(a.ints[unit]), float64(a.ints[unit])
	case a.inPlace:
		parsed := cell.Parse(v.Text, '.')
		v.Type, v.Moment = parsed.Type&(cell.Date|cell.Moment), parsed.Moment
	}
	return v
}
