package check

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
)

// centres checks Rado's condition. Centres that cannot share a block need a block
// each, inside their balls. What a ball lacks without the shared units must come
// from those, and each of them serves one block. One centre with nothing shared
// is a ball that is not enough.
func (p *proof) centres(centres, shared []int) error {
	if len(centres) == 0 {
		return errors.New("it names no unit")
	}
	isCentre, isShared := p.marks(centres), p.marks(shared)
	eachCandidate := p.candidatesAmong(centres, centres[0])

	balls, crowded := make(map[int][]int, len(centres)), false
	var u int
	visit := func(centre int) bool {
		if u != centre && isCentre[u] {
			crowded = crowded || p.fits(u, centre)
		} else if u != centre {
			balls[centre] = append(balls[centre], u)
		}
		return false
	}
	for u = range p.Space.Len() {
		if isShared[u] && !isCentre[u] {
			continue
		}
		eachCandidate(u, visit)
		if crowded {
			return errors.New("two of its centres are near enough to share a block")
		}
		if err := p.stopped(); err != nil {
			return err
		}
	}
	lacking := 0
	for _, centre := range centres {
		if !isShared[centre] {
			balls[centre] = append(balls[centre], centre)
		}
		lacking += p.missing(balls[centre])
		if err := p.stopped(); err != nil {
			return err
		}
	}
	if lacking == 0 {
		return errors.New("the balls of its units hold all that their blocks need")
	} else if lacking <= len(shared) {
		return fmt.Errorf("the balls of its units lack %d units, which its %d shared units may supply", lacking, len(shared))
	}
	return nil
}

// candidatesAmong returns [proof.eachNear] for a forest of units, but it may skip
// those that cannot share a block. In a matching, balls may be huge and hold little
// but one arm, so the rivals of first have a forest of their own, which they skip.
func (p *proof) candidatesAmong(units []int, first int) func(u int, visit func(v int) (remove bool)) {
	isRival := p.rivalsOf(first)
	var rivals, others []int
	for _, u := range units {
		if isRival(u) {
			rivals = append(rivals, u)
		} else {
			others = append(others, u)
		}
	}
	rivalTrees, otherTrees := p.newForest(rivals), p.newForest(others)
	return func(u int, visit func(int) bool) {
		p.eachNear(otherTrees, u, visit)
		if !isRival(u) {
			p.eachNear(rivalTrees, u, visit)
		}
	}
}

// rivalsOf returns a test for a set of units of which no two can share a block.
// Where the largest size makes every block a basis, those are first and the units
// that are parallel to it, since being parallel is transitive.
func (p *proof) rivalsOf(first int) func(u int) bool {
	for i, m := range p.matroids {
		if m.size == p.largest && len(p.basis(i, []int{first})) == 1 {
			return func(u int) bool { return u == first || len(p.basis(i, []int{first, u})) == 1 }
		}
	}
	return func(int) bool { return false }
}

// crowd counts blocks. Without the shared units, the balls of the given ones together lack
// some units, so each block that holds one of them takes that many shared units. That allows
// fewer blocks than the ceilings need for them.
func (p *proof) crowd(units, shared []int) error {
	isShared := p.marks(shared)
	if len(units) == 0 || slices.ContainsFunc(units, func(u int) bool { return isShared[u] }) {
		return errors.New("it names no unit, or one that is shared too")
	}
	var rest, near []int
	for u, is := range isShared {
		if !is {
			rest = append(rest, u)
		}
	}
	p.work += treeWork * int64(len(rest))
	if err := p.stopped(); err != nil {
		return err
	}
	trees := p.newForest(rest)
	for _, u := range units {
		p.eachNear(trees, u, func(v int) bool {
			near = append(near, v)
			return true
		})
		if err := p.stopped(); err != nil {
			return err
		}
	}
	lacking := p.missing(near)
	if lacking == 0 {
		return errors.New("the balls of its units hold a block without its shared units")
	}
	if blocks := len(shared) / lacking; p.mayHold(blocks, lacking, units) {
		return fmt.Errorf("its shared units can supply %d blocks, which may hold its %d units", blocks, len(units))
	}
	return nil
}

// mayHold reports whether that many blocks, each with some other units too, may have room
// for units.
func (p *proof) mayHold(blocks, others int, units []int) bool {
	for _, ceiling := range p.ceilings {
		bins, ok := framework.BinsOf(ceiling)
		if !ok || bins.Amount != nil || bins.Bin == nil {
			continue
		}
		counts := make([]int64, len(bins.Most))
		for _, u := range units {
			bin := bins.Bin[u]
			counts[bin]++
			if counts[bin] > int64(blocks)*min(bins.Most[bin], math.MaxInt32) {
				return false
			}
		}
	}
	return int64(len(units)) <= int64(blocks)*int64(p.largest-others)
}

// component checks that a unit cannot reach enough without leaving its ball.
func (p *proof) component(units, _ []int) error {
	if len(units) != 1 || p.graph == nil {
		return errors.New("it needs an adjacency graph and just one unit")
	}
	seen := p.marks(nil)
	reached := p.reach(units[0], func(_, v int) bool {
		first := !seen[v]
		seen[v] = true
		return first && p.near(units[0], v)
	})
	if p.missing(reached) == 0 {
		return errors.New("its unit can reach enough for a block without leaving its ball")
	}
	return nil
}

// barrier checks Tutte's condition. Join two units if they make a block, and
// remove the shared ones. A component with an odd number of units, which must all
// be paired, needs a shared unit of its own.
//
// The certificate's units only say where to look first: the tolerance may split a
// component, and then the odd piece may be another unit's.
func (p *proof) barrier(units, shared []int) error {
	if p.largest != 2 {
		return errors.New("it needs a problem whose blocks are pairs")
	}
	seen := p.marks(shared)
	var rest []int
	for u, isShared := range seen {
		if !isShared {
			rest = append(rest, u)
		}
	}
	p.work += treeWork * int64(len(rest))
	if p.stopped() != nil {
		return p.stopped()
	}
	starts := slices.Concat(units, rest, shared)
	eachUnseen, odd := p.candidatesAmong(rest, starts[0]), 0
	for _, start := range starts {
		if seen[start] {
			continue
		}
		seen[start] = true
		component, allPaired := []int{start}, true
		for i := 0; i < len(component); i++ {
			u := component[i]
			allPaired = allPaired && p.mustPlace(u) && p.missing([]int{u}) > 0
			eachUnseen(u, func(v int) bool {
				if !seen[v] && (p.graph == nil || slices.Contains(p.graph.At(u), v)) && p.missing([]int{u, v}) == 0 && p.within([]int{u, v}) {
					seen[v], component = true, append(component, v)
				}
				return seen[v]
			})
			if err := p.stopped(); err != nil {
				return err
			}
		}
		if allPaired && len(component)%2 == 1 {
			odd++
			if odd > len(shared) {
				return nil
			}
		}
	}
	return fmt.Errorf("its %d shared units leave only %d odd components", len(shared), odd)
}

// treeWork is the steps that it takes to put one unit in a large tree.
const treeWork = 64
