package bench

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"strings"

	"github.com/mbgm/mbgm-matroid/cmd/internal/simulate"
)

// The shapes that are no change to the simulated study.
const (
	// mixed has correlated covariates, a third binary and a sixth skewed, and treat.
	mixed simulate.Shape = "mixed"
	// network has two covariates, and the ends u and v of a random edge.
	network simulate.Shape = "network"
	// grid is the cells of a square, with three smooth and noisy covariates and a
	// skewed pop. It has the largest square number of rows that fits.
	grid simulate.Shape = "grid"
	// loaded has two covariates, and a whole load from 1 to mostLoad.
	loaded simulate.Shape = "loaded"
	// roll is a swiss roll: a sheet that is wound up in three covariates.
	roll simulate.Shape = "swiss roll"
	// picture is the pixels of a square like grid, with a grey level as the one covariate.
	picture simulate.Shape = "picture"
	// survey has two covariates and the regressors r1 to r8, so no two rows are alike.
	survey simulate.Shape = "survey"
)

const mixedCovariates, regressors, mostLoad = 24, 8, 200

// numbered returns prefix1 to prefixN.
func numbered(prefix string, n int) []string {
	names := make([]string, n)
	for i := range names {
		names[i] = fmt.Sprint(prefix, i+1)
	}
	return names
}

func (j job) covariates() []string {
	switch j.shape {
	case mixed:
		return numbered("x", mixedCovariates)
	case grid, roll:
		return numbered("x", 3)
	case picture:
		return numbered("x", 1)
	}
	return j.shape.Covariates()
}

// writeTable writes the job's table as CSV.
func (j job) writeTable(w io.Writer, seed uint64) error {
	random, rows := rand.New(rand.NewPCG(seed, 0)), j.units
	var more []string // the columns after the covariates
	var draw func(row int) []float64
	switch j.shape {
	case mixed:
		more, draw = []string{"treat"}, func(int) []float64 { return mixedRow(random) }
	case network:
		more, draw = []string{"u", "v"}, func(int) []float64 {
			u := random.IntN(j.vertices)
			v := (u + 1 + random.IntN(j.vertices-1)) % j.vertices
			return []float64{random.NormFloat64(), random.NormFloat64(), float64(u), float64(v)}
		}
	case grid:
		side := gridSide(rows)
		rows = side * side
		more, draw = []string{"pop", "id"}, func(cell int) []float64 { return gridRow(random, cell, side) }
	case loaded:
		more, draw = []string{"load"}, func(int) []float64 { return append(correlated(random, 2), float64(1+random.IntN(mostLoad))) }
	case roll:
		more, draw = []string{"id"}, func(id int) []float64 { return rollRow(random, id) }
	case picture:
		side := gridSide(rows)
		rows = side * side
		more, draw = []string{"id"}, func(pixel int) []float64 { return pictureRow(random, pixel, side) }
	case survey:
		more, draw = numbered("r", regressors), func(int) []float64 { return correlated(random, 2+regressors) }
	default:
		return simulate.WriteShape(w, j.shape, j.units, seed)
	}
	out := bufio.NewWriter(w)
	fmt.Fprint(out, strings.Join(append(j.covariates(), more...), ","))
	for row := range rows {
		separator := '\n'
		for _, value := range draw(row) {
			fmt.Fprintf(out, "%c%.12g", separator, math.Round(1e4*value)/1e4)
			separator = ','
		}
	}
	fmt.Fprintln(out)
	return out.Flush()
}

// correlated returns n normal values, any two of which have a correlation of 0.2.
func correlated(random *rand.Rand, n int) []float64 {
	values, common := make([]float64, n), random.NormFloat64()/2
	for i := range values {
		values[i] = common + random.NormFloat64()
	}
	return values
}

func mixedRow(random *rand.Rand) []float64 {
	indicator := map[bool]float64{true: 1}
	row := correlated(random, mixedCovariates)
	treated := random.Float64() < 1/(1+math.Exp(1.2-0.5*row[0]-0.3*row[1]))
	for i, value := range row {
		if i%3 == 1 {
			row[i] = indicator[value > 0.3]
		} else if i%6 == 2 {
			row[i] = math.Exp(value / 2)
		}
	}
	return append(row, indicator[treated])
}

func gridSide(cells int) int { return int(math.Sqrt(float64(cells))) }

func gridRow(random *rand.Rand, cell, side int) []float64 {
	down, across := float64(cell/side), float64(cell%side)
	row := []float64{math.Sin(down / 9), math.Cos(across / 13), math.Sin((down + across) / 21)}
	for i := range row {
		row[i] += random.NormFloat64() / 5
	}
	return append(row, math.Round(math.Exp(4+random.NormFloat64())), float64(cell))
}

// writeGridEdges writes the pairs of a grid's cells that share a side.
func writeGridEdges(w io.Writer, cells int) error {
	out, side := bufio.NewWriter(w), gridSide(cells)
	fmt.Fprintln(out, "from,to")
	for cell := range side * side {
		if cell%side < side-1 {
			fmt.Fprintf(out, "%d,%d\n", cell, cell+1)
		}
		if cell/side < side-1 {
			fmt.Fprintf(out, "%d,%d\n", cell, cell+side)
		}
	}
	return out.Flush()
}
