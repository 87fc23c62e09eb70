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

func (p *parser) dual(o *object, n int) (recipe, error) {
	of, _, err := p.matroid(o.field("of"), n)
	return of.then(framework.Dual), err
}

func (p *parser) truncation(o *object, n int) (recipe, error) {
	return p.reranked(o, n, math.MaxInt32, framework.Truncate)
}

func (p *parser) elongation(o *object, n int) (recipe, error) {
	return p.reranked(o, n, n, framework.Elongate)
}

func (p *parser) reranked(o *object, n, most int, derive func(framework.Oracle, int) (framework.Oracle, error)) (recipe, error) {
	of, _, err := p.matroid(o.field("of"), n)
	if err != nil {
		return nil, err
	}
	rank, err := o.field("rank").integer(0, most)
	return of.then(func(base framework.Oracle) (framework.Oracle, error) { return derive(base, rank) }), err
}

func (p *parser) restriction(o *object, n int) (recipe, error) {
	return p.minor(o, n, "keep", func(_, listed int) int { return listed }, framework.Restrict)
}

func (p *parser) contraction(o *object, n int) (recipe, error) {
	return p.minor(o, n, "contract", func(whole, listed int) int { return whole - listed }, framework.Contract)
}

func (p *parser) minor(
	o *object, n int, key string, left func(whole, listed int) int,
	derive func(framework.Oracle, []int) (framework.Oracle, error),
) (recipe, error) {
	of, whole, err := p.matroid(o.field("of"), stated)
	if err != nil {
		return nil, err
	}
	listed, err := o.field(key).subset(whole)
	if got := left(whole, len(listed)); err == nil && got != n {
		err = o.field(key).errorf("leaves %d elements, but the matroid must have %d", got, n)
	}
	return of.then(func(base framework.Oracle) (framework.Oracle, error) { return derive(base, listed) }), err
}

func (p *parser) directSum(o *object, n int) (recipe, error) {
	sum := 0
	parts, err := list(o.field("of"), anyLength, func(v *value) (recipe, error) {
		part, elements, err := p.matroid(v, stated)
		sum += elements
		return part, err
	})
	if err == nil && sum != n {
		err = o.field("of").errorf("has %d elements in all, but the matroid must have %d", sum, n)
	}
	return all(parts, func(oracles []framework.Oracle) (framework.Oracle, error) {
		return framework.DirectSum(oracles...), nil
	}), err
}

func (p *parser) union(o *object, n int) (_ recipe, err error) {
	copies := 1
	if o.has("copies") {
		if copies, err = o.field("copies").integer(1, MaxMatroids); err != nil {
			return nil, err
		}
	}
	before := *p
	parts, err := list(o.field("of"), anyLength, func(v *value) (recipe, error) {
		part, _, err := p.matroid(v, n)
		return part, err
	})
	if err == nil {
		more := int64(copies - 1)
		err = p.spend(o.field("copies"), more*int64(p.matroids-before.matroids), more*int64(p.size-before.size))
	}
	return all(parts, func(oracles []framework.Oracle) (framework.Oracle, error) {
		return framework.Union(slices.Repeat(oracles, copies)...)
	}), err
}
