package refine

import (
	"math"
	"math/bits"
	"math/rand/v2"
)

// random64 draws from a PCG directly, since [rand.Rand] costs an indirect call a
// number and the annealer draws one for every move.
type random64 struct{ source rand.PCG }

func newRandom(round, task uint64) random64 { return random64{*rand.NewPCG(round, task)} }

// below returns a number from 0 to n-1.
func (r *random64) below(n int) int {
	high, _ := bits.Mul64(r.source.Uint64(), uint64(n))
	return int(high)
}

// fraction returns a number above 0 and at most 1.
func (r *random64) fraction() float64 { return float64(r.source.Uint64()>>11+1) / (1 << 53) }

// exponential returns a number with the exponential distribution of mean 1.
func (r *random64) exponential() float64 { return -math.Log(r.fraction()) }
