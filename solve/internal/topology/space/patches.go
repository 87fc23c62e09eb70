package space

import (
	"math"
	"slices"

	"github.com/mbgm/mbgm-matroid/internal/parallel"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// A patch holds enough blocks that most have all their neighbours in it, and so few
// that a move can afford to look at each. Where there are few blocks, patches are
// smaller, so that there are several to run at once.
const (
	largestPatch, smallestPatch = 40, 20
	patchesWanted               = 12
)

// Patches cuts across space, or follows links if there are any.
func (s *Space) Patches(part *core.Partition, round uint64) [][]int32 {
	// Heads come in the index's order, so a stretch of them is already compact.
	const stretch = 4096
	random := core.NewRandom(round, math.MaxUint64)
	heads := part.Heads(nil)
	if s.links != nil {
		return s.linkPatches(part, heads, &random)
	}
	var regions [][]int32
	for len(heads) > 2*stretch {
		size := stretch/2 + random.Below(stretch)
		regions, heads = append(regions, heads[:size]), heads[size:]
	}
	regions = append(regions, heads)
	most := min(largestPatch, max(smallestPatch, len(heads)/patchesWanted))
	patches := make([][][]int32, len(regions))
	parallel.Do(s.in.Threads, len(regions), func(_, i int) {
		random := core.NewRandom(round, math.MaxUint64-1-uint64(i))
		patches[i] = s.bisect(nil, regions[i], most, &random)
	})
	return slices.Concat(patches...)
}

// bisect cuts heads in two, across a random direction in which they are spread
// out, until the parts are small.
func (s *Space) bisect(patches [][]int32, heads []int32, most int, random *core.Random) [][]int32 {
	if len(heads) <= most {
		return append(patches, heads)
	}
	const (
		pairsTried = 6 // for a direction; more would give the same cut in every round
		sampleSize = 9 // for a median that is good enough
		lopsided   = 8 // a part of less than one in so many comes of ties
	)
	draw := func() int32 { return heads[random.Below(len(heads))] }
	a, b := draw(), draw()
	for range pairsTried {
		if c, d := draw(), draw(); s.in.Distance(c, d) > s.in.Distance(a, b) {
			a, b = c, d
		}
	}
	leaning := func(u int32) float64 { return s.in.Distance(u, a) - s.in.Distance(u, b) }
	var sample [sampleSize]float64
	for i := range sample {
		sample[i] = leaning(draw())
	}
	slices.Sort(sample[:])
	cut := 0
	for i, u := range heads {
		if leaning(u) < sample[len(sample)/2] {
			heads[i], heads[cut] = heads[cut], u
			cut++
		}
	}
	if min(cut, len(heads)-cut) < len(heads)/lopsided { // so cut anywhere in the middle half
		cut = len(heads)/4 + random.Below(len(heads)/2)
	}
	return s.bisect(s.bisect(patches, heads[:cut], most, random), heads[cut:], most, random)
}
