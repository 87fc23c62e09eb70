package geometry

import (
	"math"
	"slices"
)

// A node is cut at the median of a sample. A larger node gets a larger one, since an
// uneven cut costs more there and the sample costs less beside the cut.
const (
	smallSample, middlingSample, largestSample = 7, 15, 63
	middlingNode, largeNode                    = 96, 2048
)

// sampleOf returns a few of units lo to hi-1, in room. It takes one from each stretch,
// jittered so that periodic input cannot alias.
func sampleOf(room *[largestSample]int32, lo, hi int32) []int32 {
	const multiplier, increment = 6364136223846793005, 1442695040888963407 // Knuth's, for MMIX
	sample := room[:smallSample]
	if hi-lo > largeNode {
		sample = room[:]
	} else if hi-lo > middlingNode {
		sample = room[:middlingSample]
	}
	stretch, jitter := uint64(hi-lo)/uint64(len(sample)), uint64(lo)+uint64(hi)<<32
	for i := range sample {
		jitter = jitter*multiplier + increment
		sample[i] = lo + int32(uint64(i)*stretch+(jitter>>32)*stretch>>32)
	}
	return sample
}

// pivotOf sorts values and returns their median, or the next number up if none is
// below that. So unless all are equal, some are below the pivot and some are not.
func pivotOf(values []float64) float64 {
	slices.Sort(values)
	if median := values[len(values)/2]; median > values[0] {
		return median
	}
	return math.Nextafter(values[0], math.Inf(1))
}
