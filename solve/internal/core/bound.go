package core

import "math"

// A Bound is a cost that no feasible partition beats, with its evidence.
type Bound struct {
	Value  float64
	Proof  Proof
	Units  []int32
	Shared []int32 // for Centres, Barrier and Crowd
}

// A Proof names an argument for a [Bound], as the kinds of certificate do.
type Proof int

// The proofs.
const (
	Zero Proof = iota
	Ball
	Centres
	Search
	Component
	Barrier
	Crowd
	Colouring
)

// Raise replaces b by other if that is higher.
func (b *Bound) Raise(other Bound) {
	if other.Value > b.Value {
		*b = other
	}
}

// Above returns the least float above width. If width is too little for any
// partition, this is a lower bound.
func Above(width float64) float64 { return math.Nextafter(width, math.Inf(1)) }

// Below returns the greatest float below width.
func Below(width float64) float64 { return math.Nextafter(width, math.Inf(-1)) }
