package refine

import (
	"math"
	"slices"

	"github.com/mbgm/mbgm-matroid/internal/parallel"
)

// A patch holds enough blocks that most have all their neighbours in it, and so few
// that a move can afford to look at each. Where there are few blocks, patches are
// smaller, so that there are several to run at once.
const (
	largestPatch, smallestPatch = 40, 20
	patchesWanted               = 12
)

// cutPatches cuts the blocks into groups of neighbours.
func (r *Refiner) cutPatches(heads []int32) [][]int32 {
	// Heads come in the index's order, so a stretch of them is already compact.
	const stretch = 4096
	random := newRandom(r.rounds, math.MaxUint64)
	if r.Graph != nil {
		return r.growPatches(heads, smallestPatch, &random)
	}
	heads = r.skipTwins(heads, &random)
	if r.links != nil {
		return r.linkPatches(heads, &random)
	}
	var regions [][]int32
	for len(heads) > 2*stretch {
		size := stretch/2 + random.below(stretch)
		regions, heads = append(regions, heads[:size]), heads[size:]
	}
	regions = append(regions, heads)
	most := min(largestPatch, max(smallestPatch, len(heads)/patchesWanted))
	patches := make([][][]int32, len(regions))
	parallel.Do(r.Threads, len(regions), func(_, i int) {
		random := newRandom(r.rounds, math.MaxUint64-1-uint64(i))
		patches[i] = r.bisect(nil, regions[i], most, &random)
	})
	return slices.Concat(patches...)
}

// skipTwins keeps a random two of each run of blocks that lie wholly on one point.
// Such blocks cannot improve, and with many ties they would fill the patches and
// keep apart the blocks that can.
func (r *Refiner) skipTwins(heads []int32, random *random64) []int32 {
	const most = 2
	kept := heads[:0]
	var run [most]int // places in kept
	twins := 0
	for _, head := range heads {
		if r.Part.Width[head] == 0 {
			if twins > 0 && r.Distance(head, kept[run[0]]) > 0 {
				twins = 0
			}
			if twins++; twins > most {
				if place := random.below(twins); place < most {
					kept[run[place]] = head
				}
				continue
			}
			run[twins-1] = len(kept)
		}
		kept = append(kept, head)
	}
	return kept
}

// bisect cuts heads in two, across a random direction in which they are spread
// out, until the parts are small.
func (r *Refiner) bisect(patches [][]int32, heads []int32, most int, random *random64) [][]int32 {
	if len(heads) <= most {
		return append(patches, heads)
	}
	const (
		pairsTried = 6 // for a direction; more would give the same cut in every round
		sampleSize = 9 // for a median that is good enough
		lopsided   = 8 // a part of less than one in so many comes of ties
	)
	draw := func() int32 { return heads[random.below(len(heads))] }
	a, b := draw(), draw()
	for range pairsTried {
		if c, d := draw(), draw(); r.Distance(c, d) > r.Distance(a, b) {
			a, b = c, d
		}
	}
	leaning := func(u int32) float64 { return r.Distance(u, a) - r.Distance(u, b) }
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
		cut = len(heads)/4 + random.below(len(heads)/2)
	}
	return r.bisect(r.bisect(patches, heads[:cut], most, random), heads[cut:], most, random)
}
