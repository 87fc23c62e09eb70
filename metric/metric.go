// Package metric says how far apart units are.
//
// [FromColumns] and [FromRows] compare covariates, and are the fastest choice:
// the solver indexes their coordinates. [FromFunc] takes any distance function,
// and [FromMatrix] a table of distances.
package metric

// A Space gives the distances between units 0 to Len()-1.
//
// Distances are finite, not negative, symmetric, and zero from a unit to itself.
// Except in a [Matrix] they must obey the triangle inequality, which the solver
// uses to skip pairs. Distance may be called from several goroutines at once.
type Space interface {
	Len() int
	Distance(i, j int) float64
}

// FromFunc returns the space of n units with the given distance.
func FromFunc(n int, distance func(i, j int) float64) Space {
	return funcSpace{n, distance}
}

type funcSpace struct {
	n        int
	distance func(i, j int) float64
}

func (f funcSpace) Len() int                  { return f.n }
func (f funcSpace) Distance(i, j int) float64 { return f.distance(i, j) }
