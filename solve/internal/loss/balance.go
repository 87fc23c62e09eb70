package loss

import "math"

// Balance is the expected squared error of the weighted difference between two arms,
// averaged over the pairs of arms. A block weighs as much as it has units of the
// target, and each arm's units share that weight equally.
//
// The expectation is over outcomes with no effect that are a random linear function
// of the covariates (variance 1), plus a random function of their squares and
// products (variance 1/2), plus noise (variance 1). The first two give the imbalance,
// and the noise gives a block's own loss, the sum of its squared weights.
type Balance struct {
	arm    []int32
	arms   int
	target []bool // nil for all
	// Targeted is the number of units of the target that are in blocks.
	Targeted int

	dims     int
	points   []float64 // standardised
	linear   float64   // the scale of a covariate as a feature
	products []product
}

// A product of two covariates is a feature. Its mean needs no subtracting, since the
// weights of every arm have the same sum.
type product struct {
	a, b  int
	scale float64
}

// allProductsUpTo is the number of covariates above which only their squares count.
// A move costs a step for each feature, and there are 90 by then.
const allProductsUpTo = 12

// NewBalance returns the objective for units in the given arms, counted from 0. It
// keeps points, which hold dims covariates a unit, and standardises them.
func NewBalance(arm []int32, arms int, target []bool, points []float64, dims int) *Balance {
	b := &Balance{arm: arm, arms: arms, target: target, dims: dims, points: points, linear: inverseRoot(float64(dims))}
	for d := range dims {
		shrink(points[d:], dims)
	}
	centre(points, dims)
	for d := range dims {
		scale := inverseRoot(b.variance(func(x []float64) float64 { return x[d] }))
		for i := d; i < len(points); i += dims {
			points[i] *= scale
		}
	}
	for i := range dims {
		for j := i; j < dims && (j == i || dims <= allProductsUpTo); j++ {
			b.products = append(b.products, product{a: i, b: j})
		}
	}
	for i, p := range b.products {
		// The square of a balanced binary covariate is constant but for rounding.
		const constant = 1e-20
		if variance := b.variance(func(x []float64) float64 { return x[p.a] * x[p.b] }); variance > constant {
			b.products[i].scale = 1 / math.Sqrt(variance*float64(2*len(b.products)))
		}
	}
	return b
}

// variance returns the sample variance of a function of the units' covariates.
func (b *Balance) variance(f func(x []float64) float64) float64 {
	n, sum, squares := len(b.arm), 0.0, 0.0
	for u := range n {
		sum += f(b.points[u*b.dims:])
	}
	for u := range n {
		deviation := f(b.points[u*b.dims:]) - sum/float64(n)
		squares += float64(deviation * deviation)
	}
	return squares / float64(max(1, n-1))
}

func (b *Balance) features() int { return b.dims + len(b.products) }

// Size gives a block its count of the target, then each arm's count and sums of
// features. The imbalance has the features of one contrast fewer than arms.
func (b *Balance) Size() (totals, imbalance int) {
	return 1 + b.arms*(1+b.features()), (b.arms - 1) * b.features()
}

func (b *Balance) ofArm(totals []float64, arm int) (count *float64, sums []float64) {
	totals = totals[1+arm*(1+b.features()):]
	return &totals[0], totals[1:][:b.features()]
}

func (b *Balance) Add(totals []float64, u int32, sign float64) {
	if b.target == nil || b.target[u] {
		totals[0] += sign
	}
	count, sums := b.ofArm(totals, int(b.arm[u]))
	*count += sign
	x := b.points[int(u)*b.dims:][:b.dims]
	for d, value := range x {
		sums[d] += float64(sign * b.linear * value)
	}
	sums = sums[b.dims:]
	for i, p := range b.products {
		sums[i] += float64(sign * p.scale * x[p.a] * x[p.b])
	}
}

// Price uses Helmert's contrasts: each arm against the mean of those before it. They
// are orthogonal, so their squares sum to the mean over the pairs of arms.
func (b *Balance) Price(totals, imbalance []float64, sign float64) (own float64) {
	share := totals[0] / float64(b.Targeted)
	for arm := range b.arms {
		count, sums := b.ofArm(totals, arm)
		if *count == 0 {
			continue
		}
		weight := share / *count
		own += float64(weight * share)
		for contrast := max(1, arm); contrast < b.arms && sign != 0; contrast++ {
			coefficient := sign * weight * math.Sqrt(2/float64((b.arms-1)*contrast*(contrast+1)))
			if contrast == arm {
				coefficient *= -float64(contrast)
			}
			into := imbalance[(contrast-1)*len(sums):][:len(sums)]
			for i, sum := range sums {
				into[i] += float64(coefficient * sum)
			}
		}
	}
	return 2 * own / float64(b.arms)
}
