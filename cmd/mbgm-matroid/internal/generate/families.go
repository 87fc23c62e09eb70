package generate

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
)

// An element is what a family knows of a unit: its class, its ends, its vector.
type element = []int

// A matroid is a random member of a family, on as many elements as are drawn.
type matroid struct {
	basis func() []element // draws new elements that form a basis

	columns    []string
	cells      func(element) []string
	flags      []string // with which solve reads the columns; nil if it cannot
	expression func([]element) map[string]any
}

// A maker returns a matroid of the given rank, or why the size is too much for it.
type maker func(units, rank int, random *rand.Rand) (matroid, error)

var makers = map[string]maker{
	"bases": sparsePaving, "distinct": distinct, "graphic": graphic, "laminar": laminar, "linear": linear,
	"partition": partition, "transversal": transversal, "treatment": treatment, "uniform": uniform,
}

// Families returns the names that [Table] and [Pair] take.
func Families() []string { return slices.Sorted(maps.Keys(makers)) }

// draw returns a matroid and its elements, basis after basis. The last may be cut short.
func draw(family string, units, rank int, random *rand.Rand) (matroid, []element, error) {
	maker, ok := makers[strings.ToLower(family)]
	if !ok {
		return matroid{}, nil, fmt.Errorf("there is no family %q: choose one of %s", family, strings.Join(Families(), ", "))
	}
	m, err := maker(units, rank, random)
	if err != nil {
		return m, nil, err
	}
	var elements []element
	for len(elements) < units {
		basis := m.basis()
		shuffle(random, basis)
		elements = append(elements, basis...)
	}
	return m, elements[:units], nil
}

// each returns the values of a function from 0 to n-1.
func each[T any](n int, value func(int) T) []T {
	values := make([]T, n)
	for at := range values {
		values[at] = value(at)
	}
	return values
}

func firsts(elements []element) []int {
	return each(len(elements), func(at int) int { return elements[at][0] })
}

// labelled writes an element's numbers after a prefix, as cells.
func labelled(prefix string) func(element) []string {
	return func(e element) []string {
		return each(len(e), func(at int) string { return prefix + strconv.Itoa(e[at]) })
	}
}

func uniform(_, rank int, _ *rand.Rand) (matroid, error) {
	return matroid{
		basis: func() []element { return make([]element, rank) },
		cells: labelled(""), flags: []string{"--min-size", strconv.Itoa(rank)},
		expression: func([]element) map[string]any { return map[string]any{"type": "uniform", "rank": rank} },
	}, nil
}

// quotas splits a total among classes at random, at least one each. It returns the
// quotas, a set of elements that fills them, and the quotas as a flag's value.
func quotas(total, classes int, random *rand.Rand) (quota []int, filled []element, text string) {
	quota = make([]int, classes)
	for class := range total {
		if class >= classes {
			class = random.IntN(classes)
		}
		quota[class]++
		filled = append(filled, element{class})
	}
	return quota, filled, strings.Join(each(classes, func(class int) string { return fmt.Sprintf("c%d=%d", class, quota[class]) }), ",")
}

func partition(_, rank int, random *rand.Rand) (matroid, error) {
	capacity, filled, text := quotas(rank, max(2, rank*3/4), random)
	return matroid{
		basis:   func() []element { return slices.Clone(filled) },
		columns: []string{"part"}, cells: labelled("c"), flags: []string{"--partition", "part", "--capacity", text},
		expression: func(elements []element) map[string]any {
			return map[string]any{"type": "partition", "parts": firsts(elements), "capacity": capacity}
		},
	}, nil
}

// treatment has two or three classes, and a third of a basis may be of any.
func treatment(_, rank int, random *rand.Rand) (matroid, error) {
	spare := rank / 3
	classes := min(3, rank-spare)
	perClass, filled, text := quotas(rank-spare, classes, random)
	return matroid{
		basis: func() []element {
			return slices.Concat(filled, each(spare, func(int) element { return element{random.IntN(classes)} }))
		},
		columns: []string{"class"}, cells: labelled("c"),
		flags: []string{"--treatment", "class", "--per-class", text, "--min-size", strconv.Itoa(rank)},
		expression: func(elements []element) map[string]any {
			return map[string]any{"type": "treatment", "classes": firsts(elements), "per_class": perClass, "min_size": rank}
		},
	}, nil
}

// distinct has half as many values again as a basis needs.
func distinct(_, rank int, random *rand.Rand) (matroid, error) {
	values := rank * 3 / 2
	return matroid{
		basis: func() []element {
			chosen := random.Perm(values)
			return each(rank, func(at int) element { return element{chosen[at]} })
		},
		columns: []string{"value"}, cells: labelled("v"), flags: []string{"--distinct", fmt.Sprint("value=", rank)},
		expression: func(elements []element) map[string]any {
			parts := map[string]any{"type": "partition", "parts": firsts(elements), "capacity": slices.Repeat([]int{1}, values)}
			return map[string]any{"type": "truncation", "of": parts, "rank": rank}
		},
	}, nil
}

// laminar counts at most two units of a region, and one of each of its three sites.
// An element is a region and a site.
func laminar(_, rank int, random *rand.Rand) (matroid, error) {
	const sites, counted = 3, 2
	regions := rank/counted + 1
	return matroid{
		basis: func() (basis []element) {
			for region := range regions {
				for _, site := range random.Perm(sites)[:counted] {
					basis = append(basis, element{region, sites*region + site})
				}
			}
			shuffle(random, basis)
			return basis[:rank]
		},
		columns: []string{"region", "site"}, cells: labelled("g"),
		flags: []string{"--laminar", fmt.Sprintf("%d,region=%d,site=1", rank, counted)},
		expression: func(elements []element) map[string]any {
			// The groups are the whole, then the regions, then the sites.
			return map[string]any{
				"type":     "laminar",
				"groups":   each(len(elements), func(at int) int { return 1 + regions + elements[at][1] }),
				"parents":  slices.Concat([]int{-1}, make([]int, regions), each(sites*regions, func(site int) int { return 1 + site/sites })),
				"capacity": slices.Concat([]int{rank}, slices.Repeat([]int{counted}, regions), slices.Repeat([]int{1}, sites*regions)),
			}
		},
	}, nil
}

// graphic draws trees in which each vertex, in a random order, joins an earlier one.
func graphic(_, rank int, random *rand.Rand) (matroid, error) {
	return matroid{
		basis: func() []element {
			vertices := random.Perm(rank + 1)
			return each(rank, func(at int) element { return element{vertices[at+1], vertices[random.IntN(at+1)]} })
		},
		columns: []string{"left", "right"}, cells: labelled("v"), flags: []string{"--graphic", "left,right"},
		expression: func(elements []element) map[string]any { return map[string]any{"type": "graphic", "edges": elements} },
	}, nil
}

// transversal gives each unit of a basis a role of its own, and perhaps another.
func transversal(_, rank int, random *rand.Rand) (matroid, error) {
	return matroid{
		basis: func() []element {
			return each(rank, func(role int) element {
				other := random.IntN(rank)
				return slices.Compact(element{min(role, other), max(role, other)})
			})
		},
		columns: []string{"roles"}, cells: func(e element) []string { return []string{strings.Join(labelled("r")(e), ";")} },
		flags: []string{"--transversal", "roles"},
		expression: func(elements []element) map[string]any {
			return map[string]any{"type": "transversal", "roles": elements, "places": slices.Repeat([]int{1}, rank)}
		},
	}, nil
}

// linear draws rational vectors with up to three entries of ±1, so that many sets are
// dependent. A basis is triangular under a random order of the coordinates.
func linear(units, rank int, random *rand.Rand) (matroid, error) {
	const mostRank, mostEntries = 1000, 4_000_000 // within what solve and intersect read
	if rank > mostRank || units*rank > mostEntries {
		return matroid{}, fmt.Errorf("the family linear takes a --rank of at most %d, and at most %d for --units times --rank", mostRank, mostEntries)
	}
	columns := each(rank, func(at int) string { return fmt.Sprint("v", at+1) })
	return matroid{
		basis: func() []element {
			order := random.Perm(rank)
			return each(rank, func(at int) element {
				vector := make(element, rank)
				for _, entry := range []int{at, random.IntN(at + 1), random.IntN(at + 1)} {
					vector[order[entry]] = 2*random.IntN(2) - 1
				}
				return vector
			})
		},
		columns: columns, cells: labelled(""), flags: []string{"--linear", strings.Join(columns, ","), "--no-intercept"},
		expression: func(elements []element) map[string]any {
			return map[string]any{"type": "linear", "field": 0, "vectors": elements}
		},
	}, nil
}
