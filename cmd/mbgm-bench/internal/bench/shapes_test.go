package bench

import (
	"io"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
)

func generated(t *testing.T, write func(io.Writer) error, names ...string) [][]float64 {
	t.Helper()
	path, err := (&bench{scratch: t.TempDir()}).create("table.csv", write)
	if err != nil {
		t.Fatal(err)
	}
	columns, err := readNumbers(path, names)
	if err != nil {
		t.Fatal(err)
	}
	return columns
}

func TestShapesAreWhatTheySay(t *testing.T) {
	table := func(j job, names ...string) [][]float64 {
		return generated(t, func(w io.Writer) error { return j.writeTable(w, 1) }, names...)
	}
	values := func(column []float64) int { return len(slices.Compact(slices.Sorted(slices.Values(column)))) }

	c := table(job{shape: mixed, units: 5000}, "x1", "x22", "x23", "x21", "treat")
	if r := stat.Correlation(c[0], c[1], nil); math.Abs(r-0.2) > 0.05 || values(c[2]) != 2 || stat.Skew(c[3], nil) < 1 || values(c[4]) != 2 {
		t.Errorf("mixed: correlation %v, %d values of x23, skew %v, %d classes", r, values(c[2]), stat.Skew(c[3], nil), values(c[4]))
	}
	c = table(job{shape: network, units: 500, vertices: 7}, "u", "v")
	for i := range c[0] {
		if c[0][i] == c[1][i] || values(c[1]) != 7 {
			t.Fatalf("network: edge %d is a loop, or there are %d vertices", i, values(c[1]))
		}
	}
	ids := table(job{shape: grid, units: 30}, "id")[0]
	c = generated(t, func(w io.Writer) error { return writeGridEdges(w, 30) }, "from", "to")
	if values(ids) != 25 || len(c[0]) != 2*5*4 {
		t.Errorf("grid: %d cells and %d edges, want 25 and 40", values(ids), len(c[0]))
	}
	for i := range c[0] {
		a, b := int(c[0][i]), int(c[1][i])
		if math.Hypot(float64(a/5-b/5), float64(a%5-b%5)) != 1 {
			t.Errorf("grid: the cells %d and %d share no side", a, b)
		}
	}
}
