package core

import (
	"context"
	"math"

	"github.com/mbgm/mbgm-matroid/internal/geometry"
)

// A Topology says which units are near each other, and whether a set is in one piece.
// In space every set is, and in a graph a set must be connected.
type Topology interface {
	// AlwaysConnected reports whether every set of units is in one piece.
	AlwaysConnected() bool
	// Components returns the groups of units that no block crosses.
	Components() *Lists
	// Neighbours returns, in increasing order, the units that can connect u to a
	// block. There are none where every set is connected.
	Neighbours(u int32) []int32
	// Seed returns tight blocks that are legal and, but for the odd large one, within
	// the instance's limit. It leaves out the units that are not required, and those that
	// it finds no place for.
	Seed(ctx context.Context) (*Partition, error)
	// Plan prepares for annealing at perUnit steps a unit.
	Plan(ctx context.Context, perUnit int64) Plan
	// Patches cuts the blocks of part into groups of a few dozen near ones, each given
	// by its heads. Every round gives another cut.
	Patches(part *Partition, round uint64) [][]int32
	// NewWalker returns the walker of w.
	NewWalker(w *Worker) Walker
}

// A Plan is how annealing should suit a topology.
type Plan struct {
	StepsPerPair float64 // of units, that settle a tiny problem
	Heat         float64 // the share of the usual heat that the units can bear
	ShortRounds  bool    // whether a patch holds so few true neighbours that many short rounds do best
}

// AllHomes asks [Walker.Homes] for every block, in any order.
const AllHomes = math.MaxInt

// A Walker is one worker's way through a [Topology]. Unless a method says otherwise,
// what it returns is valid until the next call.
type Walker interface {
	// Connected reports whether units are in one piece.
	Connected(units []int32) bool
	// Pieces splits units into connected pieces, which the caller may keep.
	Pieces(units []int32) [][]int32
	// Reachable returns the units that could share a block of that width with u, the
	// near ones first. The caller may keep them.
	Reachable(u int32, width float64) []int32
	// Radius returns the least width at which the units reachable from u are enough,
	// which is a bound, and a block's worth of them. If no width is, the bound is 0.
	Radius(u int32) (Bound, []int32)
	// Support returns a part of a block that is enough, and in one piece with each of
	// its other units.
	Support(block []int32) []int32
	// NearestBlock returns the units near u, nearest first, and a subsequence of them
	// that is enough and connected. That is empty if they hold none. It looks among
	// units, which hold u. Width only steers it, and it ignores the ceiling.
	NearestBlock(u int32, units []int32, width float64) (near, block []int32)
	// Complete returns members with a few units of pool that make them enough and
	// connected, or nil if pool cannot. Pool holds the members, in any place, and its
	// earlier units are preferred. The caller may keep the result.
	Complete(members, pool []int32) []int32
	// Around returns units whose blocks u could join: about k of among, nearest first,
	// or all through which it can be connected. Nil is among all units.
	Around(u int32, k int, among *geometry.Subset) []geometry.Neighbour
	// Draw returns a random unit whose block u could join, or else u itself. That is
	// one of about its breadth nearest or, if width is positive, as often any within that.
	Draw(u int32, breadth int, width float64) int32
	// Tree returns a random tree on the connected units, whose every edge cuts them into
	// two compact pieces. It gives the units in preorder, and the size of each one's
	// subtree.
	Tree(units []int32) (order, sizes []int32)

	// Sweep sorts the connected units from one end of them to another, so that every
	// prefix is connected and compact. The ends may be random.
	Sweep(units []int32)

	// The methods below speak of blocks that are being changed. Slot gives each unit
	// the number of its block, or None.

	// Focus says that slot means nothing but for these units, since other goroutines
	// hold the rest. Until it is called, slot holds for all units that are asked about.
	Focus(units []int32)
	// Touches reports whether block at stays connected when u joins it.
	Touches(slot []int32, u, at int32) bool
	// StaysConnected reports whether block at does when out leaves it, and in joins
	// it. In is None or touches the block.
	StaysConnected(slot []int32, at, in, out int32) bool
	// Homes fills dst, up to the length most, with blocks that u touches, but never with
	// block except. The nearest come first, unless most is [AllHomes].
	Homes(dst []int32, blocks []Block, slot []int32, u, except int32, most int) []int32
	// Touched returns the blocks that u touches. Where that is all, it returns just
	// the given ones.
	Touched(slot []int32, u int32, given []int32) []int32
}
