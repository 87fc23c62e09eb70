package geometry

import "testing"

// Portably runs f without vector instructions.
func Portably(f func()) {
	defer func(had bool) { vectors = had }(vectors)
	vectors = false
	f()
}

// WithSieve indexes points with a sieve for nodes of up to flat units, or with none
// if flat is 0, whatever the data would call for.
func WithSieve(t *testing.T, points []float64, dims int, norm Norm, flat int32) *Index {
	t.Helper()
	x := treeOfPoints(points, dims, norm, 1)
	if flat > 0 {
		if x.laySieve(flat); !x.Sifts() {
			t.Fatal("the points could not be scaled for a sieve")
		}
	}
	return x
}

// LaySieve gives x a sieve for nodes of up to flat units.
func (x *Index) LaySieve(flat int32) { x.laySieve(flat) }
