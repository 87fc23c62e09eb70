package check

import (
	"math"

	"github.com/mbgm/mbgm-matroid/metric"
)

const (
	// leafSize is the most units that are tried one by one instead of being split.
	leafSize = 24
	// roomy stretches a sum of distances so that rounding cannot break the
	// triangle inequality. It changes which pairs are tried, never an answer.
	roomy = 1 + 1e-6
)

// A tree is a ball tree: its units all lie within radius of centre. It lets a
// search skip units by the triangle inequality, and needs nothing but distances.
type tree struct {
	centre int
	radius float64
	units  []int    // of a leaf
	halves [2]*tree // of any other node
}

// obeysTriangle reports whether the space promises the triangle inequality.
func obeysTriangle(space metric.Space) bool {
	_, isMatrix := space.(*metric.Matrix)
	return !isMatrix
}

// newTree takes over units, of which there must be at least one.
func newTree(space metric.Space, units []int) *tree {
	if !obeysTriangle(space) {
		return &tree{centre: units[0], radius: math.Inf(1), units: units}
	}
	centre, a, b := middle(space, units)
	t := &tree{centre: centre, radius: farthest(space, centre, units).Distance}
	near := 0 // units before this are nearer to a than to b; ties go to each in turn
	for i := 0; i < len(units) && len(units) > leafSize && t.radius > 0; i++ {
		if toA, toB := space.Distance(a, units[i]), space.Distance(b, units[i]); toA < toB || toA == toB && i%2 == 0 {
			units[near], units[i] = units[i], units[near]
			near++
		}
	}
	if near == 0 || near == len(units) {
		t.units = units
	} else {
		t.halves = [2]*tree{newTree(space, units[:near]), newTree(space, units[near:])}
	}
	return t
}

// middle returns two units that are far apart, and the unit that is most nearly
// between them. Any choice would be correct, so a sample will do.
func middle(space metric.Space, units []int) (centre, a, b int) {
	const samples = 64
	var sample []int
	for i := 0; i < len(units); i += 1 + len(units)/samples {
		sample = append(sample, units[i])
	}
	a = farthest(space, units[0], sample).B
	b = farthest(space, a, sample).B
	centre, least := a, math.Inf(1)
	for _, u := range sample {
		if d := max(space.Distance(a, u), space.Distance(b, u)); d < least {
			centre, least = u, d
		}
	}
	return centre, a, b
}

// around calls visit with every unit within radius of u, and with some others.
// If visit returns true, the unit leaves the tree. It returns its steps.
func (t *tree) around(space metric.Space, u int, radius float64, visit func(v int) (remove bool)) int64 {
	if t == nil || t.empty() || space.Distance(u, t.centre) > (t.radius+radius)*roomy {
		return 1
	}
	steps := 1 + t.halves[0].around(space, u, radius, visit) + t.halves[1].around(space, u, radius, visit)
	for i, half := range t.halves {
		if half != nil && half.empty() {
			t.halves[i] = nil
		}
	}
	kept := t.units[:0]
	for _, v := range t.units {
		if !visit(v) {
			kept = append(kept, v)
		}
	}
	t.units = kept
	return steps
}

func (t *tree) empty() bool { return len(t.units) == 0 && t.halves == [2]*tree{} }

// beyond replaces best by the pair of u and a unit of the tree, if one is farther.
func (t *tree) beyond(space metric.Space, u int, best *Pair) {
	switch {
	case t.radius == 0: // all on one spot
		best.try(space, u, t.centre)
	case (space.Distance(u, t.centre)+t.radius)*roomy <= best.Distance:
	case t.units == nil:
		t.halves[0].beyond(space, u, best)
		t.halves[1].beyond(space, u, best)
	default:
		for _, v := range t.units {
			best.try(space, u, v)
		}
	}
}
