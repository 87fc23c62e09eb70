package match

import (
	"slices"

	"github.com/mbgm/mbgm-matroid/internal/geometry"
)

// A tree is a matching and an alternating tree in it, with blossoms kept as in
// Gabow's "An efficient implementation of Edmonds' algorithm" (1976).
type tree struct {
	threshold
	needs func(u int32) bool
	mate  []int32
	nodes []node // by unit; it means nothing for units outside the tree
	// pool labels a unit 0 outside the tree, Absent if it is inner, and otherwise by
	// its blossom: one more than the unit that heads the blossom's list.
	pool *geometry.Pool
	free *geometry.Pool // the units with no mate, but for the root

	reached  []int32 // the root, then each inner unit and its mate
	absorbed []int32 // the inner units and bases that larger blossoms took in
	stuck    snapshot

	// Each outer unit is in one of these, or has no edge left.
	near, far edgeHeap // within the threshold by depth, and beyond it by length
	idle      []int32  // has no edge within the threshold, and has not looked further
	end       edge     // the best end of an augmenting path so far
	walks     int32    // counts the searches for a common base
}

// A node is what the tree knows of an outer unit.
type node struct {
	// The path to the root goes by the mate to the outer unit from. Or, if across is
	// not none, the unit was inner until the edge between those two closed a blossom.
	from, across int32
	next         int32   // in the list of its blossom
	base, size   int32   // of the blossom whose list it heads
	walk         int32   // the last search for a common base that passed
	depth        float64 // the length of the unmatched edges that reached it
}

// A snapshot is the size of a tree that could not grow by any edge below length.
type snapshot struct {
	length            float64
	reached, absorbed int
}

func newTree(g Graph, needs func(int32) bool) *tree {
	units := upTo(g.Len())
	return &tree{
		threshold: newThreshold(g), needs: needs, pool: g.NewPool(units), free: g.NewPool(units),
		mate: slices.Repeat([]int32{none}, g.Len()), nodes: make([]node, g.Len()),
	}
}

func (t *tree) plant(root int32) {
	t.reached, t.absorbed, t.idle = append(t.reached[:0], root), t.absorbed[:0], t.idle[:0]
	t.near, t.far, t.end, t.stuck, t.walks = t.near[:0], t.far[:0], edge{u: none}, snapshot{}, 0
	t.free.Set(root, geometry.Absent)
	t.sprout(root, none, 0)
}

// uproot gives every unit of the tree one label.
func (t *tree) uproot(label int32) { t.pool.SetAll(t.reached, labelAll(label)) }

// sprout makes u an outer unit, and a blossom of its own.
func (t *tree) sprout(u, from int32, depth float64) {
	t.nodes[u] = node{from: from, across: none, next: none, base: u, size: 1, depth: depth}
	t.pool.Set(u, u+1)
	t.open(u)
}

// grow adds the matched unit at the end of an edge, and its mate.
func (t *tree) grow(e edge) {
	t.reached = append(t.reached, e.v, t.mate[e.v])
	t.pool.Set(e.v, geometry.Absent)
	t.sprout(t.mate[e.v], e.u, e.key)
}

func (t *tree) head(u int32) int32 { return t.pool.Label(u) - 1 }
func (t *tree) base(u int32) int32 { return t.nodes[t.head(u)].base }

// commonBase returns the base of the first blossom that the paths from two outer
// units to the root share. The two walks take turns, so neither goes far past it.
func (t *tree) commonBase(u, v int32) int32 {
	t.walks++
	for ; ; u, v = v, u {
		if u == none {
			continue
		}
		base := t.base(u)
		if t.nodes[base].walk == t.walks {
			return base
		}
		t.nodes[base].walk, u = t.walks, t.nodes[base].from
	}
}

// shrink makes one blossom of the cycle that the edge from u to v closes.
func (t *tree) shrink(u, v int32) {
	top, first := t.commonBase(u, v), len(t.absorbed)
	depth := max(t.nodes[u].depth, t.nodes[v].depth)
	for _, side := range [...]int32{u, v} {
		for base := t.base(side); base != top; base = t.base(t.nodes[base].from) {
			inner := t.mate[base]
			t.absorbed = append(t.absorbed, inner, base)
			t.nodes[inner] = node{from: u, across: v, next: none, size: 1, depth: depth}
			t.merge(t.head(top), inner, top)
			t.merge(t.head(top), t.head(base), top)
		}
	}
	for i := first; i < len(t.absorbed); i += 2 {
		t.open(t.absorbed[i])
	}
}

// merge joins two lists into a blossom with the given base. It relabels the
// shorter, so a unit is relabelled at most log n times.
func (t *tree) merge(a, b, base int32) {
	if t.nodes[a].size < t.nodes[b].size {
		a, b = b, a
	}
	last := b
	for u := b; u != none; u = t.nodes[u].next {
		t.pool.Set(u, a+1)
		last = u
	}
	head := &t.nodes[a]
	t.nodes[last].next, head.next = head.next, b
	head.base, head.size = base, head.size+t.nodes[b].size
}

// rematch gives the outer unit u the mate v, and flips its path to the root.
func (t *tree) rematch(u, v int32) {
	old := t.mate[u]
	t.mate[u] = v
	if old == none || t.mate[old] != u {
		return
	}
	if n := t.nodes[u]; n.across == none {
		t.mate[old] = n.from
		t.rematch(n.from, old)
	} else {
		t.rematch(n.from, n.across)
		t.rematch(n.across, n.from)
	}
}

// An edge leads from the outer unit u to v.
type edge struct {
	key  float64
	u, v int32
}

// An edgeHeap has the least key first. Unlike container/heap, it does not allocate
// for each edge.
type edgeHeap []edge

func (h *edgeHeap) push(e edge) {
	edges := append(*h, e)
	at := len(edges) - 1
	for ; at > 0 && edges[(at-1)/2].key > e.key; at = (at - 1) / 2 {
		edges[at] = edges[(at-1)/2]
	}
	edges[at], *h = e, edges
}

func (h *edgeHeap) pop() edge {
	edges := *h
	first, last, at := edges[0], edges[len(edges)-1], 0
	for child := 1; child < len(edges)-1; at, child = child, 2*child+1 {
		if edges[child+1].key < edges[child].key {
			child++
		}
		if edges[child].key >= last.key {
			break
		}
		edges[at] = edges[child]
	}
	edges[at], *h = last, edges[:len(edges)-1]
	return first
}
