// Package match finds matchings whose longest edge is as short as can be, with a
// proof of that: [Stars] in a bipartite graph, and [Pairs] in any.
//
// Both keep a threshold that is a lower bound, and match within it. When the
// search for an augmenting path is stuck, what it reached proves a higher bound.
// Searches take units out of a [geometry.Pool], so no edge is ever listed and
// memory is linear.
package match

import "github.com/mbgm/mbgm-matroid/internal/geometry"

// none stands for no unit and no entry.
const none int32 = -1

// patience is the work that a search spends on finding a nearer neighbour, once it
// has one that will do. In many dimensions the very nearest is costly to find.
const patience = 96

// A Graph joins the units of an index that are near enough.
type Graph struct {
	*geometry.Index
	// Limit is the longest edge.
	Limit float64
	// Allowed, if not nil, says which two units may be joined. It is symmetric.
	Allowed func(u, v int32) bool
	// Farthest, if not nil, gives a distance beyond which a unit is allowed no other.
	// It keeps the searches of a sparse graph local.
	Farthest []float64
	// Budget is the work, in distances, after which the threshold grows without
	// proof. The matching is then as large as ever, but may be wider than the bound.
	Budget int64
	// Threads is how many goroutines may search at once. It never changes the result.
	Threads int
}

// A Proof shows that every matching of all the units that need one has an edge at
// least as long as Bound. Keep the shorter edges and remove Shared: each of Units
// is then left in want of a partner, and Shared are too few to go round.
type Proof struct {
	Bound         float64
	Units, Shared []int32
	// Work is the distances that the matching took.
	Work int64
}

// A threshold is the longest edge that a matching may use so far.
type threshold struct {
	Graph
	query  geometry.Query
	length float64
	proof  Proof
	extra  int64 // work granted beyond the budget
}

func newThreshold(g Graph) threshold {
	return threshold{Graph: g, query: geometry.Query{Allowed: g.Allowed, Patience: patience}}
}

func (t *threshold) result() Proof {
	t.proof.Work = t.query.Work
	return t.proof
}

// hurry lengthens the threshold for each further share of the budget that is
// spent. With room to spare, augmenting paths are short and quickly found.
func (t *threshold) hurry() {
	const shares, growth = 16, 1.0625
	for t.query.Work > t.Budget+t.extra {
		t.extra += 1 + t.Budget/shares
		t.length = min(t.Limit, t.length*growth)
	}
}

// about searches a pool for an entry that is about the nearest.
func (t *threshold) about(pool *geometry.Pool, u int32, radius float64) (int32, float64) {
	if t.Farthest != nil {
		radius = min(radius, t.Farthest[u])
	}
	return pool.Nearest(&t.query, u, radius)
}

// nearest is an exact search of a pool.
func (t *threshold) nearest(pool *geometry.Pool, u int32, radius float64) (int32, float64) {
	t.query.Patience = 0
	entry, distance := t.about(pool, u, radius)
	t.query.Patience = patience
	return entry, distance
}

// reach raises the threshold to the distance from u, which needs a partner, to the
// nearest in pool. It returns a partner within the threshold, or none if there is
// none within the limit.
func (t *threshold) reach(pool *geometry.Pool, u int32) int32 {
	entry, distance := t.about(pool, u, t.Limit)
	if entry != none && distance > t.length {
		entry, distance = t.nearest(pool, u, distance)
		if distance > t.length {
			t.length, t.proof = distance, Proof{Bound: distance, Units: []int32{u}}
		}
	}
	return entry
}

// upTo returns the numbers 0 to n-1.
func upTo(n int) []int32 {
	numbers := make([]int32, n)
	for i := range numbers {
		numbers[i] = int32(i)
	}
	return numbers
}

func labelAll(label int32) func(int32) int32 { return func(int32) int32 { return label } }
