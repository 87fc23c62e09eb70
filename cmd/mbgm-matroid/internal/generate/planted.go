package generate

import (
	"cmp"
	"encoding/json"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
)

// radius is that of the disc in which a hidden block lies. Coordinates are whole
// numbers, so that the optimum is exact.
const radius = 50

// Table returns points in the plane with a random matroid of a family on them, whose
// optimum is twice [radius].
//
// The units are dealt into hidden bases, each near the rim of its own disc, and the
// discs overlap. One basis lies far from all others, with two units at opposite ends
// of its disc. Those need each other, so no partition is narrower than the hidden one.
func Table(family string, units, rank int, seed uint64) (*Instance, error) {
	if err := cmp.Or(checkRange("--rank", rank, 2, MostUnits/2), checkRange("--units", units, 2*rank, MostUnits)); err != nil {
		return nil, err
	}
	random := newRandom(seed)
	m, elements, err := draw(family, units, rank, random)
	if err != nil {
		return nil, err
	}
	blocks := units / rank
	side := int(2 * radius * math.Sqrt(float64(blocks))) // one disc to each square of its width
	centres := [][2]int{{-5 * radius, -5 * radius}}
	for len(centres) < blocks {
		centres = append(centres, [2]int{random.IntN(side), random.IntN(side)})
	}
	order, rows := random.Perm(units), make([]unit, units)
	for at, e := range elements {
		block := at / rank
		if block == blocks { // too few to be a basis
			block = 1 + random.IntN(blocks-1)
		}
		x, y := nearRim(random)
		if at < 2 {
			x, y = (2*at-1)*radius, 0
		}
		place := []string{strconv.Itoa(centres[block][0] + x), strconv.Itoa(centres[block][1] + y)}
		rows[order[at]] = unit{append(place, m.cells(e)...), block}
	}
	in := tableOf(append([]string{"x", "y"}, m.columns...), rows)
	in.Flags, in.Optimum = append([]string{"--covariates", "x,y", "--scale", "none"}, m.flags...), 2*radius
	in.Matroid = m.expression(moved(elements, order))
	return in, nil
}

// nearRim returns a point in the outer fifth of the disc around the origin.
func nearRim(random *rand.Rand) (x, y int) {
	const inner = radius * 4 / 5
	for {
		x, y = random.IntN(2*radius+1)-radius, random.IntN(2*radius+1)-radius
		if square := x*x + y*y; inner*inner <= square && square <= radius*radius {
			return x, y
		}
	}
}

// Pair returns an instance for intersect: two random matroids of one rank that share
// a hidden basis, so that the rank is the optimum. They are otherwise unrelated.
func Pair(first, second string, units, rank int, seed uint64) (*Instance, error) {
	if err := cmp.Or(checkRange("--rank", rank, 2, MostUnits), checkRange("--units", units, rank, MostUnits)); err != nil {
		return nil, err
	}
	random := newRandom(seed)
	order := random.Perm(units)
	var matroids [2]map[string]any
	for at, family := range []string{first, second} {
		m, elements, err := draw(family, units, rank, random)
		if err != nil {
			return nil, err
		}
		shuffle(random, order[:rank])
		shuffle(random, order[rank:])
		matroids[at] = m.expression(moved(elements, order))
	}
	file := map[string]any{"format_version": 1, "elements": units, "first": matroids[0], "second": matroids[1]}
	return &Instance{
		Write:   func(w io.Writer) error { return json.NewEncoder(w).Encode(file) },
		Optimum: rank, Solution: slices.Sorted(slices.Values(order[:rank])),
	}, nil
}

// moved returns the elements with each at its place in order.
func moved(elements []element, order []int) []element {
	out := make([]element, len(elements))
	for at, e := range elements {
		out[order[at]] = e
	}
	return out
}
