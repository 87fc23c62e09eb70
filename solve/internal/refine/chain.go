package refine

import (
	"context"
	"slices"

	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// PushLeftovers places required units that are walled in by full blocks of a graph,
// whatever that does to widths. It spends about budget steps.
//
// A leftover enters a full block, which passes another unit on to a further block, and
// so on. A breadth-first search finds the shortest chain that ends in a block with
// room, or beside a cluster of leftovers that is at least as large as its own. So
// leftovers become fewer or gather, until a cluster makes a block.
func (r *Refiner) PushLeftovers(ctx context.Context, budget int64) {
	c := chains{Worker: r.NewWorker(), part: r.Part, stop: budget}
	for progress := true; progress; {
		progress = false
		for u := range int32(r.Len()) {
			if c.Work > budget || ctx.Err() != nil {
				return
			}
			if r.Part.Head[u] == core.None && r.Needs(u) {
				cluster := c.cluster(u)
				progress = c.form(cluster) || c.push(cluster) || progress
			}
		}
		c.Work += int64(r.Len())
	}
}

type chains struct {
	*core.Worker
	part        *core.Partition
	stop        int64
	links       []link
	passed      core.Set // the units of links
	block, rest []int32
}

// A link is a unit that leaves its block for that of an earlier link to enter.
type link struct {
	unit    int32
	earlier int // its place in links, or -1 for the leftover itself
}

// cluster returns the required leftovers that are connected to u, nearest first.
func (c *chains) cluster(u int32) []int32 {
	cluster := []int32{u}
	for i := 0; i < len(cluster) && len(cluster) < c.hopeless(); i++ {
		for _, v := range c.Graph.Neighbours(cluster[i]) {
			if c.Work++; c.part.Head[v] == core.None && c.Needs(v) && !slices.Contains(cluster, v) {
				cluster = append(cluster, v)
			}
		}
	}
	return cluster
}

// hopeless is the size of a cluster that would have made a block if gathering helped.
func (c *chains) hopeless() int { return 2 * c.MaxSize }

// gathers reports whether a unit gains by leaving one cluster for another. Since the
// larger one grows, no unit goes back and forth.
func (c *chains) gathers(from, to []int32) bool {
	return len(from) <= len(to) && len(to) < c.hopeless()
}

// form makes a block within cluster, if it can.
func (c *chains) form(cluster []int32) bool {
	for _, u := range cluster {
		if _, block := c.NearestBlock(u, cluster, core.Unlimited); len(block) > 0 && len(block) <= c.MaxSize {
			c.store(block)
			return true
		}
	}
	return false
}

func (c *chains) store(units []int32) { c.part.Store(units, c.Diameter(units).Distance) }

// push sends the outermost unit of cluster along a chain, if it finds one.
func (c *chains) push(cluster []int32) bool {
	c.links = append(c.links[:0], link{cluster[len(cluster)-1], -1})
	c.passed.Reset()
	for at := 0; at < len(c.links) && c.Work <= c.stop; at++ {
		u := c.links[at].unit
		for _, v := range c.Graph.Neighbours(u) {
			head := c.part.Head[v]
			if head == core.None {
				if at > 0 && c.Needs(v) && !slices.Contains(cluster, v) && c.gathers(cluster, c.cluster(v)) {
					c.apply(at)
					return true
				}
			} else if !c.onChain(at, head) && c.enter(at, head) {
				return true
			}
		}
	}
	return false
}

func (c *chains) onChain(at int, head int32) bool {
	for ; at >= 0 && c.part.Head[c.links[at].unit] != head; at = c.links[at].earlier {
		c.Work++
	}
	return at >= 0
}

// enter lets the unit of link at into a block. If that ends the chain, it applies it.
// Otherwise every member that could leave instead becomes a link.
func (c *chains) enter(at int, head int32) (ended bool) {
	c.block = append(c.part.Members(c.block[:0], head), c.links[at].unit)
	if len(c.block) <= c.MaxSize {
		c.apply(at)
		c.store(c.block)
		return true
	}
	for i, out := range c.block[:len(c.block)-1] {
		if c.passed.Has(out) {
			continue
		}
		if c.rest = slices.Delete(append(c.rest[:0], c.block...), i, i+1); !c.Connected(c.rest) || !c.Enough(c.rest) {
			continue
		}
		c.passed.Add(out)
		if c.links = append(c.links, link{out, at}); !c.Needs(out) {
			c.apply(len(c.links) - 1)
			return true
		}
	}
	return false
}

// apply makes the trades that free the unit of link at, and leaves it unplaced.
func (c *chains) apply(at int) {
	var blocks [][]int32
	for l := c.links[at]; l.earlier >= 0; l = c.links[l.earlier] {
		units := c.part.Members(nil, c.part.Head[l.unit])
		units[slices.Index(units, l.unit)] = c.links[l.earlier].unit
		blocks = append(blocks, units)
	}
	for _, units := range blocks {
		c.store(units)
	}
	c.part.Head[c.links[at].unit] = core.None
}
