package instance

import (
	"math"
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
)

// then returns the recipe that makes r's matroid and derives another from it.
func (r recipe) then(derive func(framework.Oracle) (framework.Oracle, error)) recipe {
	return func(b *builder) (framework.Oracle, error) {
		o, err := r(b)
		if err != nil {
			return nil, err
		}
		return derive(o)
	}
}

// all returns the recipe that makes each of parts and combines them.
func all(parts []recipe, combine func([]framework.Oracle) (framework.Oracle, error)) recipe {
	return func(b *builder) (_ framework.Oracle, err error) {
		oracles := make([]framework.Oracle, len(parts))
		for i, part := range parts {
			if oracles[i], err = part(b); err != nil {
				return nil, err
			}
		}
		return combine(oracles)
	}
}

func (p *parser) dual(o *Object, n int) (recipe, error) {
	of, _, err := p.matroid(o.Field("of"), n)
	return of.then(framework.Dual), err
}

func (p *parser) truncation(o *Object, n int) (recipe, error) {
	return p.reranked(o, n, math.MaxInt32, framework.Truncate)
}

func (p *parser) elongation(o *Object, n int) (recipe, error) {
	return p.reranked(o, n, n, framework.Elongate)
}

func (p *parser) reranked(o *Object, n, most int, derive func(framework.Oracle, int) (framework.Oracle, error)) (recipe, error) {
	of, _, err := p.matroid(o.Field("of"), n)
	if err != nil {
		return nil, err
	}
	rank, err := o.Field("rank").Integer(0, most)
	return of.then(func(base framework.Oracle) (framework.Oracle, error) { return derive(base, rank) }), err
}

func (p *parser) restriction(o *Object, n int) (recipe, error) {
	return p.minor(o, n, "keep", func(_, listed int) int { return listed }, framework.Restrict)
}

func (p *parser) contraction(o *Object, n int) (recipe, error) {
	return p.minor(o, n, "contract", func(whole, listed int) int { return whole - listed }, framework.Contract)
}

func (p *parser) minor(
	o *Object, n int, key string, left func(whole, listed int) int,
	derive func(framework.Oracle, []int) (framework.Oracle, error),
) (recipe, error) {
	of, whole, err := p.matroid(o.Field("of"), stated)
	if err != nil {
		return nil, err
	}
	listed, err := o.Field(key).Subset(whole)
	if got := left(whole, len(listed)); err == nil && got != n {
		err = o.Field(key).errorf("leaves %d elements, but the matroid must have %d", got, n)
	}
	return of.then(func(base framework.Oracle) (framework.Oracle, error) { return derive(base, listed) }), err
}

func (p *parser) directSum(o *Object, n int) (recipe, error) {
	sum := 0
	parts, err := List(o.Field("of"), AnyLength, func(v *Value) (recipe, error) {
		part, elements, err := p.matroid(v, stated)
		sum += elements
		return part, err
	})
	if err == nil && sum != n {
		err = o.Field("of").errorf("has %d elements in all, but the matroid must have %d", sum, n)
	}
	return all(parts, func(oracles []framework.Oracle) (framework.Oracle, error) {
		return framework.DirectSum(oracles...), nil
	}), err
}

func (p *parser) union(o *Object, n int) (_ recipe, err error) {
	copies := 1
	if o.Has("copies") {
		if copies, err = o.Field("copies").Integer(1, MaxMatroids); err != nil {
			return nil, err
		}
	}
	before := *p
	parts, err := List(o.Field("of"), AnyLength, func(v *Value) (recipe, error) {
		part, _, err := p.matroid(v, n)
		return part, err
	})
	if err == nil {
		more := int64(copies - 1)
		err = p.spend(o.Field("copies"), more*int64(p.matroids-before.matroids), more*int64(p.size-before.size))
	}
	return all(parts, func(oracles []framework.Oracle) (framework.Oracle, error) {
		return framework.Union(slices.Repeat(oracles, copies)...)
	}), err
}
