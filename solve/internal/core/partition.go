package core

import (
	"cmp"
	"slices"

	"github.com/mbgm/mbgm-matroid/internal/geometry"
)

// None stands for no unit and no block.
const None int32 = -1

// A Partition holds blocks as linked lists of units. A block is named by its
// first unit, its head, so goroutines that hold different blocks can rebuild
// them without agreeing on names.
type Partition struct {
	Head  []int32   // by unit: its block, or None
	Next  []int32   // by unit: the next in its block, or None
	Width []float64 // by head: the block's diameter
}

// NewPartition returns a partition of n units with none placed.
func NewPartition(n int) *Partition {
	return &Partition{slices.Repeat([]int32{None}, n), make([]int32, n), make([]float64, n)}
}

// Store makes a block of units, whose first becomes its head.
func (p *Partition) Store(units []int32, width float64) {
	next := None
	for _, u := range slices.Backward(units) {
		p.Head[u], p.Next[u], next = units[0], next, u
	}
	p.Width[units[0]] = width
}

// Link adds u to the block of unit after, behind it. It leaves the width alone.
func (p *Partition) Link(u, after int32) {
	p.Head[u], p.Next[u], p.Next[after] = p.Head[after], p.Next[after], u
}

// Members appends the units of a block.
func (p *Partition) Members(dst []int32, head int32) []int32 {
	for u := head; u != None; u = p.Next[u] {
		dst = append(dst, u)
	}
	return dst
}

// Gather appends the units of a region that have no block, and all the units of the blocks
// whose heads it holds.
func (p *Partition) Gather(dst, region []int32) []int32 {
	for _, u := range region {
		switch p.Head[u] {
		case None:
			dst = append(dst, u)
		case u:
			dst = p.Members(dst, u)
		}
	}
	return dst
}

// Heads appends every block.
func (p *Partition) Heads(dst []int32) []int32 {
	for u, head := range p.Head {
		if head == int32(u) {
			dst = append(dst, head)
		}
	}
	return dst
}

// Wider returns the blocks that are wider than width, widest first, each as its
// head and its width.
func (p *Partition) Wider(width float64) []geometry.Neighbour {
	var blocks []geometry.Neighbour
	for u, head := range p.Head {
		if head == int32(u) && p.Width[u] > width {
			blocks = append(blocks, geometry.Neighbour{Unit: head, Distance: p.Width[u]})
		}
	}
	geometry.SortNeighbours(blocks)
	slices.Reverse(blocks)
	return blocks
}

// Widest returns the widest block and its width, the cost. With no blocks it
// returns None and 0.
func (p *Partition) Widest() (int32, float64) {
	widest, cost := None, 0.0
	for u, head := range p.Head {
		if head == int32(u) && (p.Width[u] > cost || widest == None) {
			widest, cost = head, p.Width[u]
		}
	}
	return widest, cost
}

// Cost returns the largest width.
func (p *Partition) Cost() float64 {
	_, cost := p.Widest()
	return cost
}

// Total returns the sum, over placed units, of their block's width.
func (p *Partition) Total() float64 {
	total := 0.0
	for _, head := range p.Head {
		if head != None {
			total += p.Width[head]
		}
	}
	return total
}

// Copy makes p the same as other, reusing its memory.
func (p *Partition) Copy(other *Partition) {
	p.Head, p.Next = append(p.Head[:0], other.Head...), append(p.Next[:0], other.Next...)
	p.Width = append(p.Width[:0], other.Width...)
}

// Clone returns a copy of p.
func (p *Partition) Clone() *Partition {
	clone := new(Partition)
	clone.Copy(p)
	return clone
}

// Better reports whether p has a lower cost than other, or at the same cost a lower
// mean diameter.
func (p *Partition) Better(other *Partition) bool {
	mean := func(p *Partition) float64 { return p.Total() / float64(max(1, p.Placed())) }
	return cmp.Or(cmp.Compare(p.Cost(), other.Cost()), cmp.Compare(mean(p), mean(other))) < 0
}

// Measure sets every width to the block's exact diameter.
func (p *Partition) Measure(in *Instance) { p.MeasureBlocks(in, p.Heads(nil)) }

// MeasureBlocks is [Partition.Measure] for some of the blocks.
func (p *Partition) MeasureBlocks(in *Instance, heads []int32) {
	const tasks = 256 // enough to even out blocks of very different sizes
	workers := NewWorkerPool(in.Threads, func() *[]int32 { return new([]int32) })
	workers.Ranges(len(heads), 1+len(heads)/tasks, func(scratch *[]int32, lo, hi int) {
		units := *scratch
		for _, head := range heads[lo:hi] {
			units = p.Members(units[:0], head)
			p.Width[head] = in.Diameter(units).Distance
		}
		*scratch = units
	})
}

// Count returns the number of blocks.
func (p *Partition) Count() (blocks int) {
	for u, head := range p.Head {
		if head == int32(u) {
			blocks++
		}
	}
	return blocks
}

// Placed returns the number of units that have a block.
func (p *Partition) Placed() (placed int) {
	for _, head := range p.Head {
		if head != None {
			placed++
		}
	}
	return placed
}
