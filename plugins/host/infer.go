package host

import "slices"

// The host learns flats only if all of them together would take few plain questions:
// so many on any table, and so many more for each row that repeats another, since
// flats pay by being met again. A solve meets only some of them.
const (
	leastLearningBudget     = 1 << 16
	learningBudgetPerRepeat = 1 << 12
)

// infer sets up the ways in which o answers questions itself.
func (o *Oracle) infer(columns [][]string) {
	var kind []int32
	promised := o.plugin.InterchangeableRows()
	switch {
	case promised:
		kind = kindsOf(o.rows, columns, maxCachedKinds)
	case len(columns) == 0:
		kind = parallelClasses(o)
	default:
		kind = kindsOf(o.rows, columns, maxKinds)
	}
	few := newFewKinds(kind)
	if !promised && (few == nil || !few.parallel(o)) {
		kind, few = nil, nil
	}
	var flats *lattice
	if few != nil {
		flats = newLattice(o, few)
		kinds := int64(len(few.sample))
		budget := (leastLearningBudget + learningBudgetPerRepeat*(int64(o.rows)-kinds)) / kinds
		const roughness = 4 // of the estimate
		o.learns = flats.seemsWithin(min(budget, roughness*maxFlats))
	}
	if o.plugin.config.AskAlways {
		return
	}
	if o.cache, o.rank = newCache(o.rows, kind), new(lazyRank); o.learns {
		o.flats = flats
	}
}

// seemsWithin estimates whether the lattice has at most so many flats. It follows one
// chain of flats upwards, and takes those of each rank to be like the chain's. Their
// number is then that of the ways to pick a basis a kind at a time, divided by the
// ways that lead to any one flat. That costs a question a kind for each rank.
func (l *lattice) seemsWithin(most int64) bool {
	var sizes []int // of the flats below, in kinds
	ways, total := 1.0, 1.0
	for f := l.bottom; len(f.basis) < maxRank && total <= float64(most); {
		var open []uint8
		for kind := range l.kinds.sample {
			if !f.spanned.has(uint8(kind)) {
				open = append(open, uint8(kind))
			}
		}
		size := len(l.kinds.sample) - len(open) + len(f.loose)
		if len(sizes) > 0 {
			flats := ways
			for _, below := range sizes {
				flats /= float64(max(1, size-below))
			}
			total += flats
		}
		if len(open) == 0 {
			break
		}
		sizes, ways = append(sizes, size), ways*float64(len(open))
		row, _ := l.kinds.spare(open[mix(uint64(len(sizes)))%uint64(len(open))], f.basis) // an open kind has one
		f = l.span(append(slices.Clone(f.basis), row), f.spanned)
	}
	return total <= float64(most)
}
