package core

import (
	"math"
	"math/bits"
	"math/rand/v2"
)

// Random draws from a PCG directly, since [rand.Rand] costs an indirect call a
// number and the annealer draws one for every move.
type Random struct{ source rand.PCG }

// NewRandom returns the numbers for one task of one round.
func NewRandom(round, task uint64) Random { return Random{*rand.NewPCG(round, task)} }

// Below returns a number from 0 to n-1.
func (r *Random) Below(n int) int {
	high, _ := bits.Mul64(r.source.Uint64(), uint64(n))
	return int(high)
}

// Fraction returns a number above 0 and at most 1.
func (r *Random) Fraction() float64 { return float64(r.source.Uint64()>>11+1) / (1 << 53) }

// Exponential returns a number with the exponential distribution of mean 1.
func (r *Random) Exponential() float64 { return -math.Log(r.Fraction()) }
