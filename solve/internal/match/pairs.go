package match

import (
	"context"
	"slices"

	"github.com/mbgm/mbgm-matroid/internal/geometry"
)

// Pairs matches every unit that needs a mate, and others as that takes. It returns
// each unit's mate, or -1. If the limit allows no such matching, it matches as many
// of those units as can be, and the proof means nothing.
//
// This is Edmonds's algorithm with one tree at a time. A tree that is stuck takes
// the shortest edge that lets it grow, and its inner units are Tutte's barrier to
// any shorter one. Units are served in the index's order, so those still free lie
// close by and most trees stay small.
func Pairs(ctx context.Context, g Graph, needs func(u int32) bool) ([]int32, Proof, error) {
	t := newTree(g, needs)
	t.matchMutual(ctx)
	for u := int32(0); int(u) < g.Len() && ctx.Err() == nil; u++ {
		if t.mate[u] == none && needs(u) {
			t.serve(ctx, u)
			t.hurry()
		}
	}
	return t.mate, t.result(), ctx.Err()
}

// matchMutual raises the threshold until each unit has a neighbour, and matches the
// units that are each other's nearest.
func (t *tree) matchMutual(ctx context.Context) {
	nearest := slices.Repeat([]int32{none}, t.Len())
	for u := range int32(t.Len()) {
		if u%checkEvery == 0 && ctx.Err() != nil {
			return
		}
		if t.needs(u) {
			t.pool.Set(u, geometry.Absent)
			nearest[u] = t.reach(t.pool, u)
			t.pool.Set(u, 0)
		}
	}
	for u, v := range nearest {
		if v != none && nearest[v] == int32(u) {
			t.mate[u] = v
			t.free.Set(int32(u), geometry.Absent)
		}
	}
}

// serve grows a tree from a free unit until that has a mate. A tree that cannot
// grow within the limit is of no use to any later one, and stays out of the pool.
func (t *tree) serve(ctx context.Context, root int32) {
	// A tree that can end grows this many more edges in search of a nearer end.
	const lookFurther = 16
	t.plant(root)
	for steps, left := 1, lookFurther; ; steps++ {
		if steps%checkEvery == 0 && ctx.Err() != nil {
			return
		}
		if t.end.u != none {
			left--
			if left == 0 || len(t.near) == 0 || t.near[0].key >= t.end.key {
				break
			}
		}
		e, ok := t.next()
		if !ok {
			t.uproot(geometry.Absent)
			t.free.Set(root, geometry.Absent)
			return
		}
		t.follow(e)
	}
	if t.stuck.length > t.proof.Bound {
		t.proof = t.barrier()
	}
	u, v := t.end.u, t.end.v
	t.free.Set(root, geometry.Absent)
	t.rematch(u, v)
	if v == none {
		t.free.Set(u, 0)
	} else {
		t.mate[v] = u
		t.free.Set(v, geometry.Absent)
	}
	t.uproot(0)
}

// next returns an edge that may lead out of a blossom: one within the threshold if
// there is any, or else the shortest, to which it raises the threshold.
func (t *tree) next() (edge, bool) {
	if len(t.near) > 0 {
		return t.near.pop(), true
	}
	for {
		for _, u := range t.idle {
			t.query.Except = t.pool.Label(u)
			if v, distance := t.nearest(t.pool, u, t.Limit); v != none {
				t.far.push(edge{distance, u, v})
			}
		}
		t.idle, t.query.Except = t.idle[:0], 0
		if len(t.far) == 0 {
			return edge{}, false
		}
		e := t.far.pop()
		if !t.leaves(e) {
			t.idle = append(t.idle, e.u)
			continue
		}
		if e.key > t.length {
			t.length, t.stuck = e.key, snapshot{e.key, len(t.reached), len(t.absorbed)}
		}
		return edge{t.nodes[e.u].depth + e.key, e.u, e.v}, true
	}
}

// leaves reports whether an edge still leads to a unit outside the tree, or to
// another blossom.
func (t *tree) leaves(e edge) bool {
	label := t.pool.Label(e.v)
	return label != geometry.Absent && label != t.pool.Label(e.u)
}

// follow grows the tree along an edge, and looks for the next from the same unit.
func (t *tree) follow(e edge) {
	switch {
	case !t.leaves(e):
	case t.pool.Label(e.v) != 0:
		t.shrink(e.u, e.v)
	case t.mate[e.v] == none:
		t.offerEnd(e)
		return
	default:
		t.grow(e)
	}
	t.scan(e.u)
}

// scan queues a short edge out of the blossom of the outer unit u.
func (t *tree) scan(u int32) {
	t.query.Except = t.pool.Label(u)
	v, distance := t.about(t.pool, u, t.length)
	t.query.Except = 0
	if v == none {
		t.idle = append(t.idle, u)
	} else {
		t.near.push(edge{t.nodes[u].depth + distance, u, v})
	}
}

// open starts the search from a unit that has just become outer. A path can end
// at a free neighbour, or at the unit itself if that needs no mate.
func (t *tree) open(u int32) {
	depth := t.nodes[u].depth
	if !t.needs(u) {
		t.offerEnd(edge{depth, u, none})
		return
	}
	radius := t.length
	if t.end.u != none {
		radius = min(radius, max(0, t.end.key-depth))
	}
	if v, distance := t.about(t.free, u, radius); v != none {
		t.offerEnd(edge{depth + distance, u, v})
	}
	t.scan(u)
}

func (t *tree) offerEnd(e edge) {
	if t.end.u == none || e.key < t.end.key {
		t.end = e
	}
}

// barrier returns the proof that the tree was when it was last stuck: its inner
// units, and the base of each blossom.
func (t *tree) barrier() Proof {
	absorbed := slices.Sorted(slices.Values(t.absorbed[:t.stuck.absorbed]))
	proof := Proof{Bound: t.stuck.length}
	for i, u := range t.reached[:t.stuck.reached] {
		if _, gone := slices.BinarySearch(absorbed, u); gone {
			continue
		}
		if i%2 == 0 {
			proof.Units = append(proof.Units, u)
		} else {
			proof.Shared = append(proof.Shared, u)
		}
	}
	return proof
}
