package instance

import (
	"math"
	"math/big"
	"strconv"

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

// counts reads a list of capacities or the like.
func counts(v *value) ([]int, error) { return list(v, anyLength, between(0, math.MaxInt32)) }

func (*parser) bases(o *object, n int) (recipe, error) {
	sets, err := list(o.field("bases"), anyLength, func(v *value) ([]int, error) { return v.subset(n) })
	return func(*builder) (framework.Oracle, error) { return bases.New(n, sets) }, err
}

func (*parser) graphic(o *object, n int) (recipe, error) {
	from, to := make([]string, 0, n), make([]string, 0, n)
	_, err := list(o.field("edges"), n, func(v *value) (struct{}, error) {
		ends, err := list(v, 2, vertex)
		if err == nil {
			from, to = append(from, ends[0]), append(to, ends[1])
		}
		return struct{}{}, err
	})
	return func(*builder) (framework.Oracle, error) { return graphic.FromLabels(from, to) }, err
}

// vertex reads an integer or a name. The name "1" is the vertex 1.
func vertex(v *value) (string, error) {
	if v.starts('"') {
		return v.text()
	}
	number, err := v.integer(math.MinInt, math.MaxInt)
	if err != nil {
		return "", v.want("a vertex, which is an integer or a string")
	}
	return strconv.Itoa(number), nil
}

func (*parser) laminar(o *object, n int) (recipe, error) {
	capacity, err := counts(o.field("capacity"))
	if err != nil {
		return nil, err
	}
	group := between(laminar.None, len(capacity)-1)
	parents, err := list(o.field("parents"), len(capacity), group)
	if err != nil {
		return nil, err
	}
	groups := make([]laminar.Group, len(capacity))
	for g := range groups {
		groups[g] = laminar.Group{Parent: parents[g], Capacity: capacity[g]}
	}
	innermost, err := list(o.field("groups"), n, group)
	return func(*builder) (framework.Oracle, error) { return laminar.New(innermost, groups) }, err
}

func (p *parser) linear(o *object, n int) (recipe, error) {
	prime, err := o.field("field").integer(0, math.MaxInt)
	if err != nil || prime != 0 && !big.NewInt(int64(prime)).ProbablyPrime(0) { // exact below 2⁶⁴
		return nil, o.field("field").want("a prime, or 0 for the rationals")
	}
	if prime == 0 {
		known := map[string]*big.Rat{} // most entries repeat
		vectors, err := readVectors(p, o, n, func(v *value) (number *big.Rat, err error) {
			if number = known[string(v.raw)]; number == nil {
				number, err = v.rational()
				known[string(v.raw)] = number
			}
			return number, err
		})
		return func(*builder) (framework.Oracle, error) { return linear.New(vectors) }, err
	}
	vectors, err := readVectors(p, o, n, func(v *value) (int64, error) {
		entry, err := v.integer(math.MinInt, math.MaxInt)
		return int64(entry), err
	})
	return func(*builder) (framework.Oracle, error) { return linear.Modulo(int64(prime), vectors) }, err
}

// readVectors reads n vectors, each as long as the first.
func readVectors[T any](p *parser, o *object, n int, entry func(*value) (T, error)) ([][]T, error) {
	length := anyLength
	return list(o.field("vectors"), n, func(v *value) ([]T, error) {
		vector, err := list(v, length, entry)
		if err == nil && length == anyLength {
			length = len(vector)
			err = p.spend(v.parent, 0, int64(n)*int64(length))
		}
		return vector, err
	})
}

func (*parser) partition(o *object, n int) (recipe, error) {
	capacity, err := counts(o.field("capacity"))
	if err != nil {
		return nil, err
	}
	parts, err := list(o.field("parts"), n, between(0, len(capacity)-1))
	return func(*builder) (framework.Oracle, error) { return partition.New(parts, capacity) }, err
}

func (*parser) transversal(o *object, n int) (recipe, error) {
	places, err := counts(o.field("places"))
	if err != nil {
		return nil, err
	}
	roles, err := list(o.field("roles"), n, func(v *value) ([]int, error) { return v.subset(len(places)) })
	return func(*builder) (framework.Oracle, error) { return transversal.New(roles, places) }, err
}

func (*parser) treatment(o *object, n int) (recipe, error) {
	perClass, err := counts(o.field("per_class"))
	if err != nil {
		return nil, err
	}
	minSize := 0
	if o.has("min_size") {
		if minSize, err = o.field("min_size").integer(0, n); err != nil {
			return nil, err
		}
	}
	classes, err := list(o.field("classes"), n, between(0, len(perClass)-1))
	return func(*builder) (framework.Oracle, error) { return treatment.New(classes, perClass, minSize) }, err
}

func (*parser) uniform(o *object, n int) (recipe, error) {
	rank, err := o.field("rank").integer(0, n)
	return func(*builder) (framework.Oracle, error) { return uniform.New(n, rank) }, err
}
