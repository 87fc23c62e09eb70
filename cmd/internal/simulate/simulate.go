// Package simulate generates studies for examples, tests and benchmarks.
//
// The model is the simulation of Sävje, Higgins and Sekhon, "Generalized full
// matching": two uniform covariates, a treatment that is likelier in one corner,
// and an outcome that depends on the covariates and not on the treatment.
package simulate

import (
	"iter"
	"math"
	"math/rand/v2"
)

// Vertices is the size of the graph in which each unit is an edge.
const Vertices = 8

// A Unit is one member of a simulated study.
type Unit struct {
	X1, X2      float64 // uniform from -1 to 1
	Treat       int     // 0 or 1
	Y           float64 // the outcome, on which Treat has no effect
	Left, Right int     // the different ends of a random edge, below Vertices
}

// Units yields n units with their numbers, from 0. A seed gives the same units
// every time, and a longer study starts with the units of a shorter one.
func Units(n int, seed uint64) iter.Seq2[int, Unit] {
	return func(yield func(int, Unit) bool) {
		random := rand.New(rand.NewPCG(seed, 0))
		for i := range n {
			u := Unit{X1: 2*random.Float64() - 1, X2: 2*random.Float64() - 1}
			score := (square(u.X1+1) + square(u.X2+1) - 5) / 2
			if random.Float64() < 1/(1+math.Exp(-score)) {
				u.Treat = 1
			}
			u.Y = Signal(u.X1, u.X2) + random.NormFloat64()
			u.Left = random.IntN(Vertices)
			u.Right = (u.Left + 1 + random.IntN(Vertices-1)) % Vertices
			if !yield(i, u) {
				return
			}
		}
	}
}

// Signal is the mean outcome at the covariates. The rest is standard normal noise.
func Signal(x1, x2 float64) float64 { return square(x1-1) + square(x2-1) }

func square(x float64) float64 { return float64(x * x) }
