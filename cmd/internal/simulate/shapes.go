package simulate

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
)

// A Shape is a way in which real data is awkward for a neighbour search.
type Shape string

// The shapes, each a change to [Units].
const (
	Plain   Shape = "plain"   // no change
	Wide    Shape = "wide"    // 20 independent uniform covariates
	Ties    Shape = "ties"    // each covariate has ten values
	Rare    Shape = "rare"    // one unit in a thousand is treated
	Apart   Shape = "apart"   // the classes meet only in a thin strip
	Outlier Shape = "outlier" // one unit lies a thousand times as far out
	Sorted  Shape = "sorted"  // rows are in order of the first covariate
)

// Shapes lists them all.
var Shapes = []Shape{Plain, Wide, Ties, Rare, Apart, Outlier, Sorted}

// Covariates returns the names of the shape's covariates.
func (s Shape) Covariates() []string {
	names := []string{"x1", "x2"}
	for s == Wide && len(names) < 20 {
		names = append(names, fmt.Sprint("x", len(names)+1))
	}
	return names
}

// WriteShape writes [Units] in the given shape as CSV, with the columns id, x1, x2,
// treat, y, left and right. Covariates past the
// second come last.
func WriteShape(w io.Writer, shape Shape, n int, seed uint64) error {
	units := Units(n, seed)
	if shape == Sorted {
		all := make([]Unit, 0, n)
		for _, u := range units {
			all = append(all, u)
		}
		slices.SortStableFunc(all, func(a, b Unit) int { return cmp.Compare(a.X1, b.X1) })
		units = slices.All(all)
	}
	out, random, more := bufio.NewWriter(w), rand.New(rand.NewPCG(seed, 1)), shape.Covariates()[2:]
	fmt.Fprint(out, "id,x1,x2,treat,y,left,right")
	for _, name := range more {
		fmt.Fprint(out, ",", name)
	}
	for i, u := range units {
		switch {
		case shape == Ties:
			u.X1, u.X2 = math.Floor(5*u.X1), math.Floor(5*u.X2)
		case shape == Rare:
			u.Treat = indicator(i%1000 == 0)
		case shape == Apart:
			u.Treat = indicator(u.X1 > 0.02*random.NormFloat64())
		case shape == Outlier && i == n/2:
			u.X1, u.X2 = 1000, 1000
		}
		if _, err := fmt.Fprintf(out, "\n%d,%.7f,%.7f,%d,%.4f,%c,%c", i+1, u.X1, u.X2, u.Treat, u.Y, 'a'+u.Left, 'a'+u.Right); err != nil {
			return err
		}
		for range more {
			fmt.Fprintf(out, ",%.7f", 2*random.Float64()-1)
		}
	}
	fmt.Fprintln(out)
	return out.Flush()
}

func indicator(holds bool) int {
	if holds {
		return 1
	}
	return 0
}
