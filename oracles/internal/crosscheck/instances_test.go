package crosscheck

import (
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/oracles/bases"
	"github.com/mbgm/mbgm-matroid/oracles/graphic"
	"github.com/mbgm/mbgm-matroid/oracles/laminar"
	"github.com/mbgm/mbgm-matroid/oracles/linear"
	"github.com/mbgm/mbgm-matroid/oracles/partition"
	"github.com/mbgm/mbgm-matroid/oracles/transversal"
	"github.com/mbgm/mbgm-matroid/oracles/treatment"
	"github.com/mbgm/mbgm-matroid/oracles/uniform"
)

type definition func(set []int) bool

// A generator makes a matroid on n elements. Scale is roughly its rank.
type generator func(r *rand.Rand, n, scale int) (framework.Oracle, definition, error)

var families = []struct {
	name     string
	generate generator
}{
	{"treatment", randomTreatment},
	{"partition", randomPartition},
	{"uniform", randomUniform},
	{"graphic", randomGraphic},
	{"laminar", randomLaminar},
	{"transversal", randomTransversal},
	{"rational", randomRational},
	{"modular", randomModular},
	{"bases", randomBases},
}

func (g generator) must(tb testing.TB, r *rand.Rand, n, scale int) (framework.Oracle, definition) {
	tb.Helper()
	o, independent, err := g(r, n, scale)
	if err != nil {
		tb.Fatal(err)
	}
	return o, independent
}

func draw(r *rand.Rand, n, below int) []int {
	values := make([]int, n)
	for i := range values {
		values[i] = r.IntN(below)
	}
	return values
}

func members(mask int) (set []int) {
	for ; mask != 0; mask &= mask - 1 {
		set = append(set, bits.TrailingZeros(uint(mask)))
	}
	return set
}

func excess(set, class, quota []int) (over int) {
	left := slices.Clone(quota)
	for _, e := range set {
		if left[class[e]]--; left[class[e]] < 0 {
			over++
		}
	}
	return over
}

func randomTreatment(r *rand.Rand, n, scale int) (framework.Oracle, definition, error) {
	class, perClass, needed := draw(r, n, scale), make([]int, scale), 0
	for _, c := range class {
		if perClass[c] < 2 && r.IntN(2) == 0 {
			perClass[c]++
			needed++
		}
	}
	minSize := min(n, r.IntN(needed+3))
	o, err := treatment.New(class, perClass, minSize)
	return o, func(set []int) bool { return excess(set, class, perClass) <= max(0, minSize-needed) }, err
}

func randomPartition(r *rand.Rand, n, scale int) (framework.Oracle, definition, error) {
	part, capacity := draw(r, n, scale), draw(r, scale, 3)
	o, err := partition.New(part, capacity)
	return o, func(set []int) bool { return excess(set, part, capacity) == 0 }, err
}

func randomUniform(r *rand.Rand, n, scale int) (framework.Oracle, definition, error) {
	rank := min(n, r.IntN(scale+1))
	o, err := uniform.New(n, rank)
	return o, func(set []int) bool { return len(set) <= rank }, err
}

func randomGraphic(r *rand.Rand, n, scale int) (framework.Oracle, definition, error) {
	edges, spread := make([][2]int, n), 1+r.IntN(2)*1_000_000
	for e := range edges {
		edges[e] = [2]int{spread * r.IntN(scale+2), spread * r.IntN(scale+2)}
	}
	o, err := graphic.New(edges)
	return o, func(set []int) bool {
		colour := stretch(scale + 2)
		for _, e := range set {
			from, to := colour[edges[e][0]/spread], colour[edges[e][1]/spread]
			if from == to {
				return false
			}
			for v := range colour {
				if colour[v] == from {
					colour[v] = to
				}
			}
		}
		return true
	}, err
}

func stretch(n int) []int {
	list := make([]int, n)
	for i := range list {
		list[i] = i
	}
	return list
}

func randomLaminar(r *rand.Rand, n, scale int) (framework.Oracle, definition, error) {
	groups, order := make([]laminar.Group, scale+1), r.Perm(scale+1)
	for i, g := range order {
		groups[g] = laminar.Group{Parent: laminar.None, Capacity: r.IntN(4)}
		if i > 0 && r.IntN(3) > 0 {
			groups[g].Parent = order[r.IntN(i)]
		}
	}
	group := draw(r, n, len(groups))
	if n > 0 && r.IntN(4) == 0 {
		group[r.IntN(n)] = laminar.None
	}
	o, err := laminar.New(group, groups)
	return o, func(set []int) bool {
		counts := make([]int, len(groups))
		for _, e := range set {
			for g := group[e]; g != laminar.None; g = groups[g].Parent {
				if counts[g]++; counts[g] > groups[g].Capacity {
					return false
				}
			}
		}
		return true
	}, err
}

func randomTransversal(r *rand.Rand, n, scale int) (framework.Oracle, definition, error) {
	roles, places := make([][]int, n), draw(r, scale+1, 3)
	for e := range roles {
		roles[e] = draw(r, r.IntN(4), len(places))
	}
	o, err := transversal.New(roles, places)
	var placed func(set, left []int) bool
	placed = func(set, left []int) bool {
		return len(set) == 0 || slices.ContainsFunc(roles[set[0]], func(role int) bool {
			after := slices.Clone(left)
			after[role]--
			return after[role] >= 0 && placed(set[1:], after)
		})
	}
	return o, func(set []int) bool { return placed(set, places) }, err
}

// eliminates is Gaussian elimination in rationals. If prime is positive, the
// entries are integers, and count as zero when it divides them.
func eliminates(vectors [][]*big.Rat, prime int64) definition {
	nonzero := func(x *big.Rat) bool {
		return x.Sign() != 0 && (prime == 0 || new(big.Int).Mod(x.Num(), big.NewInt(prime)).Sign() != 0)
	}
	return func(set []int) bool {
		var rows [][]*big.Rat
		for _, e := range set {
			v := slices.Clone(vectors[e])
			for _, row := range rows {
				pivot := slices.IndexFunc(row, nonzero)
				a, b := row[pivot], v[pivot]
				for j := range v {
					v[j] = new(big.Rat).Sub(new(big.Rat).Mul(a, v[j]), new(big.Rat).Mul(b, row[j]))
				}
			}
			if !slices.ContainsFunc(v, nonzero) {
				return false
			}
			rows = append(rows, v)
		}
		return true
	}
}

// randomRational mixes small integers with numbers that strain the modular
// method: its own first primes, and fractions past a machine word. Some vectors
// are combinations of earlier ones.
func randomRational(r *rand.Rand, n, scale int) (framework.Oracle, definition, error) {
	palette := []string{"0", "1", "-1", "0", "2", "0.1", "-0.3", "1/3",
		"9223372036854775783", "-9223372036854775643", "1/9223372036854775783", "-9223372036854775808", "1e30", "-7e-400"}
	palette = palette[:3+r.IntN(len(palette)-2)]
	number := func() *big.Rat {
		x, _ := new(big.Rat).SetString(palette[r.IntN(len(palette))])
		return x
	}
	vectors := make([][]*big.Rat, n)
	for e := range vectors {
		mixed, a, b := draw(r, 2, min(max(e, 1), scale)), number(), number()
		fresh := e < scale || r.IntN(2) == 0
		for j := range scale {
			x := number()
			if !fresh {
				x.Mul(a, vectors[mixed[0]][j]).Add(x, new(big.Rat).Mul(b, vectors[mixed[1]][j]))
			}
			vectors[e] = append(vectors[e], x)
		}
	}
	o, err := linear.New(vectors)
	return o, eliminates(vectors, 0), err
}

func randomModular(r *rand.Rand, n, scale int) (framework.Oracle, definition, error) {
	prime := []int64{2, 3, 7, 1<<61 - 1, 1<<63 - 25}[r.IntN(5)]
	palette := []int64{0, 0, 1, -1, 2, prime, prime - 1, -prime, -1 << 63}
	vectors, exact := make([][]int64, n), make([][]*big.Rat, n)
	for e := range vectors {
		for _, at := range draw(r, scale, len(palette)) {
			vectors[e], exact[e] = append(vectors[e], palette[at]), append(exact[e], big.NewRat(palette[at], 1))
		}
	}
	o, err := linear.Modulo(prime, vectors)
	return o, eliminates(exact, prime), err
}

// randomBases lists the bases of a graph on the first few elements. The other
// elements are loops.
func randomBases(r *rand.Rand, n, scale int) (framework.Oracle, definition, error) {
	listed := min(n, 13)
	_, forest, _ := randomGraphic(r, listed, min(scale, 5))
	list := [][]int{nil}
	for mask := range 1 << listed {
		switch set := members(mask); {
		case len(set) < len(list[0]) || !forest(set):
		case len(set) == len(list[0]):
			list = append(list, set)
		default:
			list = [][]int{set, set}
		}
	}
	o, err := bases.New(n, list)
	return o, func(set []int) bool {
		return !slices.ContainsFunc(set, func(e int) bool { return e >= listed }) && forest(set)
	}, err
}
