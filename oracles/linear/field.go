package linear

import (
	"math/big"
	"math/bits"
	"slices"
	"sync"
)

// primeBits is less than the base-2 logarithm of each of the large primes, by
// nearly 1. That margin absorbs all rounding in a bound on the minors.
const primeBits = 62

// largePrimes are the primes below 2⁶³, in descending order, as far as any set
// has needed them.
var largePrimes struct {
	sync.Mutex
	found []uint64
}

func largePrime(i int) uint64 {
	largePrimes.Lock()
	defer largePrimes.Unlock()
	candidate := uint64(1<<63 + 1)
	if n := len(largePrimes.found); n > 0 {
		candidate = largePrimes.found[n-1]
	}
	for len(largePrimes.found) <= i {
		candidate -= 2
		if isPrime(candidate) {
			largePrimes.found = append(largePrimes.found, candidate)
		}
	}
	return largePrimes.found[i]
}

// isPrime is certain, since the Baillie-PSW test is exact below 2⁶⁴.
func isPrime(n uint64) bool { return new(big.Int).SetUint64(n).ProbablyPrime(0) }

// A field is the integers modulo a prime below 2⁶³.
type field struct {
	prime   uint64
	inverse uint64 // of an odd prime, modulo 2⁶⁴
}

func newField(prime uint64) field {
	inverse := prime // right in 3 bits, and each of Newton's steps doubles that
	for range 5 {
		inverse *= 2 - prime*inverse
	}
	return field{prime, inverse}
}

func (f field) residue(x int64) uint64 {
	r := magnitude(x)
	if r >= f.prime {
		r %= f.prime
	}
	if x < 0 && r != 0 {
		return f.prime - r
	}
	return r
}

func (f field) bigResidue(x *big.Int) uint64 {
	var r uint64
	for _, word := range slices.Backward(x.Bits()) {
		r = bits.Rem64(r>>(64-bits.UintSize), r<<(bits.UintSize-1)<<1|uint64(word), f.prime)
	}
	return f.residue(int64(x.Sign()) * int64(r))
}

// eliminate subtracts a multiple of row from v so that v[pivot] becomes zero,
// and scales v by some number other than zero. That freedom saves all division:
// Montgomery's reduction only adds a factor of 2⁻⁶⁴ to the scale.
func (f field) eliminate(v, row []uint64, pivot int) {
	row = row[:len(v)]
	if f.prime == 2 {
		for j, y := range row {
			v[j] ^= y
		}
		return
	}
	a, b := row[pivot], f.prime-v[pivot]
	for j, x := range v {
		if x|row[j] == 0 {
			continue
		}
		high1, low1 := bits.Mul64(a, x)
		high2, low2 := bits.Mul64(b, row[j])
		low, carry := bits.Add64(low1, low2, 0)
		excess, _ := bits.Mul64(low*f.inverse, f.prime)
		r, borrow := bits.Sub64(high1+high2+carry, excess, 0)
		v[j] = r + f.prime&-borrow
	}
}
