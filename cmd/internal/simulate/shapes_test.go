package simulate

import (
	"encoding/csv"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func TestEachShapeAloneHasItsTrait(t *testing.T) {
	const n = 3000
	count := func(holds func(i int) bool) (total int) {
		for i := range n {
			total += indicator(holds(i))
		}
		return total
	}
	type columns = map[string][]float64
	traits := map[Shape]func(columns) bool{
		Wide:    func(c columns) bool { return len(c["x20"]) == n },
		Ties:    func(c columns) bool { return len(slices.Compact(slices.Sorted(slices.Values(c["x2"])))) == 10 },
		Rare:    func(c columns) bool { return count(func(i int) bool { return c["treat"][i] == 1 }) == n/1000 },
		Outlier: func(c columns) bool { return count(func(i int) bool { return c["x1"][i] > 100 }) == 1 },
		Sorted:  func(c columns) bool { return slices.IsSorted(c["x1"]) },
		Apart: func(c columns) bool {
			strays := count(func(i int) bool { return (c["x1"][i] > 0) != (c["treat"][i] == 1) })
			return strays > 0 && strays < n/50
		},
	}
	for shape := range traits {
		var text strings.Builder
		if err := WriteShape(&text, shape, n, 1); err != nil {
			t.Fatal(err)
		}
		rows, err := csv.NewReader(strings.NewReader(text.String())).ReadAll()
		if err != nil {
			t.Fatal(err)
		}
		table := columns{}
		for _, row := range rows[1:] {
			for i, cell := range row {
				if number, err := strconv.ParseFloat(cell, 64); err == nil {
					table[rows[0][i]] = append(table[rows[0][i]], number)
				}
			}
		}
		for other, has := range traits {
			if has(table) != (other == shape) {
				t.Errorf("shape %s has the trait of %s: %t", shape, other, has(table))
			}
		}
	}
}
