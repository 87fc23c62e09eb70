package linear

import (
	"math/big"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/framework/oracletest"
)

// A Hilbert matrix has full rank, which floating point loses at about 13 rows.
func TestHilbertMatrix(t *testing.T) {
	const n = 30
	vectors := make([][]*big.Rat, n+1)
	for i := range n {
		for j := range n {
			vectors[i] = append(vectors[i], big.NewRat(1, int64(i+j+1)))
		}
	}
	for j := range n {
		vectors[n] = append(vectors[n], new(big.Rat).Sub(vectors[3][j], vectors[17][j]))
	}
	o, err := New(vectors)
	if err != nil {
		t.Fatal(err)
	}
	basis := framework.Basis(o)
	var circuits framework.Lists
	o.Circuits(&circuits, basis, []int{n})
	if diff := cmp.Diff([]int{3, 17, n}, circuits.At(0)); len(basis) != n || diff != "" {
		t.Errorf("rank %d, want %d; circuit:\n%s", len(basis), n, diff)
	}
}

// Each entry is small, but the determinant is the first prime itself.
func TestDeterminantThatIsTheModulus(t *testing.T) {
	o, err := FromInts([][]int64{{1 << 32, 5, 0}, {5, 1 << 31, 0}, {1, 0, 0}, {0, 0, 1}})
	if err != nil || largePrime(0) != 1<<63-25 {
		t.Fatal(err, largePrime(0))
	}
	if !o.Independent([]int{0, 1, 3}) || o.Independent([]int{0, 1, 2}) {
		t.Error("a multiple of the prime was taken for zero")
	}
	oracletest.Test(t, o)
}

// More different vectors than are remembered, and no common denominator.
func TestManyUnrelatedFractions(t *testing.T) {
	vectors := make([][]*big.Rat, 2*commonKinds+2)
	for e := range vectors {
		x := big.NewRat(1, int64(1+e/2))
		vectors[e] = []*big.Rat{big.NewRat(1, 1), x, new(big.Rat).Mul(x, x)}
	}
	o, err := New(vectors)
	if err != nil {
		t.Fatal(err)
	}
	last := len(vectors) - 1
	if !o.Independent([]int{last, last - 2, last - 4}) || o.Independent([]int{last, last - 1}) {
		t.Error("points of a parabola are independent just when they differ")
	}
	oracletest.Test(t, o)
}

// A coefficient that vanishes modulo one of the primes is still not zero.
func TestCoefficientsThatAreTheModuli(t *testing.T) {
	const n = 4
	vectors := make([][]int64, n+1)
	for i := range n {
		vectors[i] = make([]int64, n)
		vectors[i][i] = 1
	}
	vectors[n] = make([]int64, n)
	for i := range 2 * n {
		vectors[n][i%n] = int64(largePrime(i))
		o, err := FromInts(vectors)
		if err != nil {
			t.Fatal(err)
		}
		oracletest.Test(t, o)
	}
}
