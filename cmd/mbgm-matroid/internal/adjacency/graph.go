// Package adjacency gives a problem the graph in which its blocks must be connected.
//
// The graph comes from a file that names rows by id, from the polygons of a map, or from
// points. It is read as pairs of rows, and then cut down to the rows that are units. A
// connected component that cannot hold a block is an island, and --islands says what
// becomes of it. That is settled here, before the solver runs, so solve and verify
// see the same problem.
package adjacency

import (
	"context"
	"fmt"
	"slices"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/geo"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/solve"
)

// Units is what the package must know of the table and the request.
type Units struct {
	Data *table.Data
	// Covariates are the columns behind the problem's distances, or nil for a matrix.
	Covariates [][]float64
	// ID is the value of --id, or "" if it was not given.
	ID string
	// Name names the first few of some units for people.
	Name func(ctx context.Context, units ...int) string
	// Requirement continues the sentence "Every block …". It does not speak of the graph.
	Requirement string
}

// A Graph tells what [Flags.Apply] found.
type Graph struct {
	// Notes are what the user should be told.
	Notes []string
	// Dropped is the number of required units that lie on islands and were excused.
	Dropped int
	// Infeasible, if not nil, names the islands for which there are no blocks. It
	// matches framework.ErrInfeasible.
	Infeasible error

	ofRivals bool // the pairs are to be kept apart
}

// neighbours is the word in messages for the units that a unit is paired with.
func (g *Graph) neighbours() string {
	if g.ofRivals {
		return "rivals"
	}
	return "neighbours"
}

func (g *Graph) note(format string, args ...any) {
	g.Notes = append(g.Notes, fmt.Sprintf(format, args...))
}

// Apply sets p.Adjacency, and may change p.Required. The rest of p must be complete,
// since it decides which components are islands. If no graph was asked for, Apply
// changes nothing and returns the zero Graph.
func (f *Flags) Apply(ctx context.Context, p *solve.Problem, units Units) (Graph, error) {
	var g Graph
	if !f.Given() {
		return g, nil
	}
	var rows pairs
	var err error
	switch {
	case f.fromMap():
		err = f.readMap(ctx, units.Data, &rows)
	case f.fromPoints():
		err = f.readPoints(ctx, p.Space, units, &rows)
	default:
		err = f.readFile(ctx, &g, units, &rows)
	}
	if err != nil {
		return g, err
	}
	s := islands{Graph: &g, Units: units, problem: p, fromMap: f.Path() == "" && geo.Of(units.Data.Table().Origin()) != nil, hint: f.hint()}
	p.Adjacency, s.besideDropped = rows.ofUnits(units.Data)
	if n := units.Data.Units; n >= fewestComplete && len(p.Adjacency) == n*(n-1)/2 {
		g.note("every two units are neighbours in the graph, so it rules out no block: list only the pairs that are near")
	}
	err = s.settle(ctx, f.islands)
	return g, err
}

// hint returns a line of advice on islands that suits the kind of graph, or "".
func (f *Flags) hint() string {
	_, isKNN := f.knn()
	switch {
	case f.fromMap():
		return "\nIf slivers part polygons that should touch, --tolerance closes them."
	case isKNN:
		return "\nA higher K in knn=K joins more points, and --adjacency delaunay joins them all."
	}
	return ""
}

// maxPairs is the most pairs that a graph may list. They take 24 bytes each.
const maxPairs = 100_000_000

var errManyPairs = fmt.Errorf("the graph has more than %d pairs of neighbours, which is the limit", maxPairs)

// pairs lists neighbouring rows, each pair packed with its lower row in the high half.
type pairs []uint64

func (p *pairs) add(a, b int) error {
	if len(*p) == maxPairs {
		return errManyPairs
	}
	if a != b {
		*p = append(*p, uint64(min(a, b))<<32|uint64(max(a, b)))
	}
	return nil
}

// ofUnits returns each pair of units once and in order, so that the form of the file
// cannot change the blocks. It also marks the units that lose a neighbour because its
// row is no unit.
func (p pairs) ofUnits(data *table.Data) (edges [][2]int, besideDropped []bool) {
	slices.Sort(p)
	p = slices.Compact(p)
	unitOf := slices.Repeat([]int{-1}, data.Rows)
	for unit := range data.Units {
		unitOf[data.Row(unit)] = unit
	}
	edges, besideDropped = make([][2]int, 0, len(p)), make([]bool, data.Units)
	for _, pair := range p {
		if a, b := unitOf[pair>>32], unitOf[uint32(pair)]; a >= 0 && b >= 0 {
			edges = append(edges, [2]int{a, b})
		} else if kept := max(a, b); kept >= 0 {
			besideDropped[kept] = true
		}
	}
	return edges, besideDropped
}
