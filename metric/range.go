package metric

import (
	"fmt"
	"math"
	"slices"
)

// Between these sizes, the squared difference of two coordinates neither
// overflows in a sum nor underflows, even if they differ only in the last bit.
const (
	smallest = 1e-137
	largest  = 1e120
)

func (p *Points) checkRange() error {
	for at, x := range p.coordinates {
		if math.Abs(x) <= largest {
			continue
		}
		reason := "is too large to compare: divide the covariate by a constant"
		if math.IsNaN(x) || math.IsInf(x, 0) {
			reason = "is not a finite number"
		}
		return &ValueError{at / p.dims, at % p.dims, x, reason}
	}
	return nil
}

// normalize brings each very large or very small covariate near 1, ahead of
// scaling. It multiplies by a power of two, which rounds nothing.
func (p *Points) normalize() {
	for c := range p.dims {
		size := 0.0
		for at := c; at < len(p.coordinates); at += p.dims {
			if x := math.Abs(p.coordinates[at]); x > size && x <= math.MaxFloat64 {
				size = x
			}
		}
		if size >= smallest && size <= largest {
			continue
		}
		_, exponent := math.Frexp(size)
		for at := c; at < len(p.coordinates); at += p.dims {
			p.coordinates[at] = math.Ldexp(p.coordinates[at], -exponent)
		}
	}
}

func isTiny(x float64) bool { return x != 0 && math.Abs(x) < smallest }

// avoidUnderflow deals with Euclidean distances whose squares may underflow to 0.
// They do no harm if some unit is much further than that from all others, since
// its block is then wider. So it refuses only points that all lie in tiny clusters.
func (p *Points) avoidUnderflow() error {
	if p.metric != Euclidean || !slices.ContainsFunc(p.coordinates, isTiny) {
		return nil
	}
	if p.dims == 1 {
		p.metric = Chebyshev
		return nil
	}
	type cluster struct{ first, units int }
	clusters := map[string]*cluster{}
	var fault error
	for unit := range p.Len() {
		var key []byte
		for _, x := range p.At(unit) {
			if math.Abs(x) < smallest {
				x = 0
			}
			key = fmt.Appendf(key, "%b ", x)
		}
		c := clusters[string(key)]
		if c == nil {
			c = &cluster{first: unit}
			clusters[string(key)] = c
		}
		c.units++
		for covariate, x := range p.At(unit) {
			if fault == nil && x != p.At(c.first)[covariate] {
				fault = &ValueError{unit, covariate, x, "is too close to another for Euclidean distance: " +
					"multiply the covariates by a constant, take this one's logarithm, or use the Manhattan metric"}
			}
		}
	}
	for _, c := range clusters {
		if c.units == 1 {
			return nil
		}
	}
	return fault
}
