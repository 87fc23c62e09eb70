package generate

import (
	"cmp"
	"strconv"
)

// Tight returns points on a line where the paper's algorithm costs twice the optimum
// of 1, for blocks of at least size units.
//
// They lie in groups far apart. A group has a middle unit, at least size-1 units at
// distance 1 on one side of it, and at least size on the other. The middle unit can
// join the first side, at cost 1. But it comes first in the table, so the algorithm
// makes it a centre: at any radius below 1 it is alone, and at any other it takes
// both sides, which are 2 apart.
func Tight(units, size int, seed uint64) (*Instance, error) {
	if err := cmp.Or(checkRange("--min-size", size, 2, MostUnits/2), checkRange("--units", units, 2*size, MostUnits)); err != nil {
		return nil, err
	}
	const apart = 10 // between the middles of groups, far more than a block's width
	random, groups := newRandom(seed), units/(2*size)
	var middles, sides []unit
	facing := make([]int, groups) // the way from the middle to the side that it joins
	side := func(group, which int) unit {
		return unit{[]string{strconv.Itoa(apart*group + facing[group]*(1-2*which))}, 2*group + which}
	}
	for group := range groups {
		facing[group] = 2*random.IntN(2) - 1
		middles = append(middles, unit{[]string{strconv.Itoa(apart * group)}, 2 * group})
		for at := 1; at < 2*size; at++ {
			sides = append(sides, side(group, at/size))
		}
	}
	for range units % (2 * size) {
		sides = append(sides, side(random.IntN(groups), random.IntN(2)))
	}
	shuffle(random, middles)
	shuffle(random, sides)
	in := tableOf([]string{"x"}, append(middles, sides...))
	in.Flags, in.Optimum = []string{"--covariates", "x", "--scale", "none", "--min-size", strconv.Itoa(size)}, 1
	return in, nil
}
