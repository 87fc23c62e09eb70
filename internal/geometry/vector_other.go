//go:build !amd64 || purego

package geometry

// vectors says whether to use the processor's vector instructions. No result depends on it.
var vectors = false

func siftPanels(norm Norm, query, values []float32, bound float32) (skipped int, passed uint32) {
	return siftPortably(norm, query, values, bound)
}

// Without vectors, every unit searches alone and these are not called.

func lanesReach(_, _ []vector, _ []float64, _ int) uint32 { panic("geometry: no vector instructions") }
func lanesOffer(_, _ []vector, _ []float64, _ []int32)    { panic("geometry: no vector instructions") }
