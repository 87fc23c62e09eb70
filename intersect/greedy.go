package intersect

import (
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
)

// A turn is a pool that may take more, and the first copy that it has not read.
type turn struct{ pool, next int }

// takeGreedily lets each pool take the earliest free elements that it can, and
// returns how many were taken.
//
// Pools ask in batches, each about the next stretch of its elements. One whose
// answer holds an element that was taken meanwhile asks again in the next batch.
// A batch is twice as large as the useful part of the last, which bounds both
// the wasted questions and, where pools seldom clash, the number of batches.
func takeGreedily(c *copies, owners *oneCopy, stop func() error) (taken int, err error) {
	var (
		turns         []turn
		lists         framework.Lists // for each turn, its members and then the stretch
		asked         framework.Lists // the same as copies
		reached, kept []int
	)
	size, waiting := 4, 0
	for {
		if err := stop(); err != nil {
			return 0, err
		}
		for ; len(turns) < size && waiting < c.pools.Len(); waiting++ {
			if start, end := c.span(waiting); start < end && c.rank > 0 {
				turns = append(turns, turn{waiting, start})
			}
		}
		if len(turns) == 0 {
			return taken, nil
		}
		lists.Reset()
		asked.Reset()
		reached = reached[:0]
		for _, t := range turns[:min(size, len(turns))] {
			if len(asked.Items) >= batchItems {
				break
			}
			reached = append(reached, t.read(&asked, c, owners))
		}
		lists.Items, lists.Ends = c.appendElements(lists.Items, asked.Items), append(lists.Ends, asked.Ends...)
		bases := c.probe.greedyBases(&lists, c.rank)

		again, useful := turns[:0], 0
		for i, next := range reached {
			t := turns[i]
			members := c.members[t.pool]
			kept = matching(kept[:0], asked.At(i), lists.At(i), bases.At(i))
			if len(kept) < len(members) || len(kept) > c.rank || !slices.Equal(kept[:len(members)], members) {
				return 0, blame(ErrNotMatroid, c.probe.oracle)
			}
			if gained := kept[len(members):]; !slices.ContainsFunc(gained, owners.held) {
				for _, x := range gained {
					owners.joined(x)
				}
				c.members[t.pool] = append(members, gained...)
				t.next, taken, useful = next, taken+len(gained), useful+1
			}
			if !c.full(t.pool) && t.next < c.pools.Ends[t.pool] {
				again = append(again, t)
			}
		}
		turns, size = append(again, turns[len(reached):]...), 2*useful
	}
}

// read adds a list to dst: the pool's members, and its next free copies, as many
// as it has passed so far or enough for a few bases. It returns where it stopped.
func (t turn) read(dst *framework.Lists, c *copies, owners *oneCopy) int {
	const spare = 32
	start, end := c.span(t.pool)
	dst.Items = append(dst.Items, c.members[t.pool]...)
	x := t.next
	for room := max(4*c.rank+spare, t.next-start); x < end && room > 0; x++ {
		if !owners.held(x) {
			dst.Items = append(dst.Items, x)
			room--
		}
	}
	dst.End()
	return x
}
