//go:build !purego

package geometry

import "golang.org/x/sys/cpu"

// vectors says whether to use the processor's vector instructions. No result depends on it.
var vectors = cpu.X86.HasAVX2 && cpu.X86.HasFMA

// siftPanels is [siftPortably], with vector instructions if there are any.
func siftPanels(norm Norm, query, values []float32, bound float32) (skipped int, passed uint32) {
	switch {
	case !vectors:
		return siftPortably(norm, query, values, bound)
	case norm == Manhattan:
		return siftSums(query, values, bound)
	case norm == Chebyshev:
		return siftMaxima(query, values, bound)
	default:
		return siftSquares(query, values, bound)
	}
}

//go:noescape
func siftSquares(query, values []float32, bound float32) (skipped int, passed uint32)

//go:noescape
func siftSums(query, values []float32, bound float32) (skipped int, passed uint32)

//go:noescape
func siftMaxima(query, values []float32, bound float32) (skipped int, passed uint32)

// lanesReach returns a bit for each group of four searches, set if the box could hold
// a unit whose entry has a lower high half than the last of some lane's. Each group has
// len(box)/2 vectors of queries, and kept vectors of entries.
//
//go:noescape
func lanesReach(queries, entries []vector, box []float64, kept int) uint32

// lanesOffer enters each of units, of which there must be some, in the lanes of one
// group. Its keys are those of [squares], bit for bit.
//
//go:noescape
func lanesOffer(queries, entries []vector, points []float64, units []int32)
