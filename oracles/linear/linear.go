// Package linear is the matroid of vectors: a set is independent when its
// vectors are linearly independent, over the rationals or a prime field.
//
// If the vectors are the rows of a design matrix, a block spans it when the
// block alone identifies every coefficient that the whole table does.
//
// Answers are exact, with no tolerance and no chance of error. Vectors are
// scaled to integers and eliminated modulo word-sized primes. Independence
// modulo one prime proves independence. Dependence modulo primes whose product
// passes Hadamard's bound on the minors proves dependence, and for small entries
// one prime does that too.
package linear

import (
	"fmt"
	"math/big"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/oracles/internal/grow"
)

// An Oracle is a linear matroid. It is a [framework.Grower] and a
// [framework.CircuitFinder]. Against k vectors of d entries, an element costs at
// most kd steps for each prime.
type Oracle struct {
	matrix
	prime   uint64 // the field's order, or 0 for the rationals
	witness []int  // witness[k] primes prove k vectors dependent
	spans   *grow.Pool[*span]
	tagged  *grow.Pool[*span]
}

// New returns the matroid in which element i is vectors[i], over the rationals.
// The vectors must have one length. [big.Rat.SetString] reads a decimal exactly.
func New(vectors [][]*big.Rat) (*Oracle, error) {
	width, err := commonLength(vectors)
	if err != nil {
		return nil, err
	}
	s, err := newScaler(vectors, width)
	if err != nil {
		return nil, err
	}
	return newOracle(newMatrix(len(vectors), width, s.integers), 0), nil
}

// FromInts is [New] for vectors of integers.
func FromInts(vectors [][]int64) (*Oracle, error) { return fromInts(vectors, 0) }

// Modulo returns the matroid in which element i is vectors[i], over the field
// of the integers modulo prime.
func Modulo(prime int64, vectors [][]int64) (*Oracle, error) {
	if prime < 2 || !isPrime(uint64(prime)) {
		return nil, fmt.Errorf("linear: %d is no prime, so the integers modulo it are no field", prime)
	}
	return fromInts(vectors, uint64(prime))
}

func fromInts(vectors [][]int64, prime uint64) (*Oracle, error) {
	width, err := commonLength(vectors)
	if err != nil {
		return nil, err
	}
	fill := func(e int, small []int64, _ []*big.Int) { copy(small, vectors[e]) }
	return newOracle(newMatrix(len(vectors), width, fill), prime), nil
}

func commonLength[T any](vectors [][]T) (int, error) {
	if len(vectors) == 0 {
		return 0, nil
	}
	for e, vector := range vectors {
		if len(vector) != len(vectors[0]) {
			return 0, fmt.Errorf("linear: vector %d has %d entries, but vector 0 has %d", e, len(vector), len(vectors[0]))
		}
	}
	return len(vectors[0]), nil
}

func newOracle(m matrix, prime uint64) *Oracle {
	o := &Oracle{matrix: m, prime: prime}
	for _, bits := range m.minorBits() {
		witness := 1
		if prime == 0 {
			witness += int(bits / primeBits)
		}
		o.witness = append(o.witness, witness)
	}
	o.spans = grow.NewPool(func() *span { return o.newSpan(0) })
	o.tagged = grow.NewPool(func() *span { return o.newSpan(min(o.width, o.kinds)) })
	return o
}

// Len returns the number of vectors.
func (o *Oracle) Len() int { return o.kind.Len() }

// Independent reports whether the vectors of set are linearly independent.
func (o *Oracle) Independent(set []int) bool {
	return len(set) <= o.width && o.spans.Independent(set)
}

// NewSet returns an empty set.
func (o *Oracle) NewSet() framework.Set { return o.newSpan(0) }

// Circuits implements [framework.CircuitFinder]. An element can replace the
// members that have a coefficient other than zero when it is written as their
// combination.
func (o *Oracle) Circuits(dst *framework.Lists, independent, elements []int) {
	s := o.tagged.Get()
	defer o.tagged.Put(s)
	for _, member := range independent {
		s.Add(member)
	}
	for _, e := range elements {
		if s.prove(int(o.kind.At(e))) == nil {
			for i, member := range s.members {
				if s.used[i] {
					dst.Items = append(dst.Items, member)
				}
			}
			dst.Items = append(dst.Items, e)
		}
		dst.End()
	}
}
