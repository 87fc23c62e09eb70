package stats

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// plainMeat returns the meat of the HC1 sandwich, and the factor on its variances,
// which is NaN if there are too few units or clusters.
func (r *regression) plainMeat(rank int) (meat *crossProduct, scale float64) {
	meat = newCrossProduct(r.size)
	x, sum := make([]float64, r.size), make([]float64, r.size)
	n, clusters := float64(len(r.units)), 0.0
	for units := range r.clusters() {
		clusters++
		clear(sum)
		for _, i := range units {
			r.row(i, x)
			if score := r.weights[i] * r.residual(i, x); r.cluster == nil {
				meat.add(score*score, x)
			} else {
				floats.AddScaled(sum, score, x)
			}
		}
		if r.cluster != nil {
			meat.add(1, sum)
		}
	}
	switch {
	case len(r.units) <= rank || clusters < 2:
		return meat, math.NaN()
	case r.cluster == nil:
		return meat, n / (n - float64(rank))
	}
	return meat, clusters / (clusters - 1) * (n - 1) / (n - float64(rank))
}

// jackknifeMeat returns the meat of the HC3 sandwich, in which each cluster has the
// residuals of the fit without it.
func (r *regression) jackknifeMeat() *crossProduct {
	meat, h := newCrossProduct(r.size), newHat(r)
	x, sum := make([]float64, r.size), make([]float64, r.size)
	var residuals []float64
	for units := range r.clusters() {
		h.load(units)
		residuals = residuals[:0]
		for at, i := range units {
			r.row(i, x)
			residuals = append(residuals, h.root[at]*r.residual(i, x))
		}
		h.inflate(residuals)
		clear(sum)
		for at, i := range units {
			r.row(i, x)
			floats.AddScaled(sum, h.root[at]*residuals[at], x)
		}
		meat.add(1, sum)
	}
	return meat
}

// ampleFreedom is where Student's quantile is within 0.02% of the normal one, so
// that a rough count of the degrees of freedom will do.
const ampleFreedom = 10_000

// freedom returns the degrees of freedom of the HC3 variance of arm 1 less arm 0, as
// Bell and McCaffrey count them: those of the chi-squared distribution with its mean
// and variance, if the errors are independent, normal and of one variance. It is NaN
// if the effect cannot be estimated without some cluster.
//
// The variance is Σ (tᵀe)² over clusters with residuals e. If Ω is the covariance
// matrix of those terms, the answer is trace(Ω)²/trace(Ω²). Ω is the diagonal of tᵀt
// plus UVᵀ + VUᵀ, where U and V have a row a cluster and a column a regressor, so
// it need never be formed.
func (r *regression) freedom() float64 {
	h, contrast := newHat(r), r.contrast(1, 0)
	r.bread.forward(contrast)
	var trace, squares float64
	for units := range r.clusters() {
		h.load(units)
		t, ok := h.influence(contrast)
		if !ok {
			return math.NaN()
		}
		own := floats.Dot(t, t)
		trace, squares = trace+own, squares+float64(own*own)
	}
	if rough := trace * trace / squares; rough > ampleFreedom {
		return rough
	}

	p, spread := r.size, newCrossProduct(r.size) // of the weighted regressors
	for _, i := range r.units {
		h.load([]int{i})
		spread.add(r.weights[i], h.row(0))
	}
	s, both, uv := spread.full(), newCrossProduct(2*p), make([]float64, 2*p)
	u, v := uv[:p], uv[p:]
	for units := range r.clusters() {
		h.load(units)
		t, _ := h.influence(contrast)
		clear(uv)
		for at, root := range h.root {
			floats.AddScaled(u, t[at]/root, h.row(at))
			floats.AddScaled(v, -t[at]*root, h.row(at))
		}
		for a := range v {
			v[a] += floats.Dot(s[a], u) / 2
		}
		both.add(1, uv)
		shared := 2 * floats.Dot(u, v)
		trace, squares = trace+shared, squares+float64(2*shared*floats.Dot(t, t))
	}
	m := both.full()
	for a := range p {
		for b := range p {
			squares += 2 * (float64(m[a][b]*m[p+a][p+b]) + float64(m[a][p+b]*m[b][p+a]))
		}
	}
	return max(1, trace*trace/squares) // less is only rounding
}

// fullLeverage is how near to 1 a leverage must be to count as 1, which says that
// the cluster alone determines some coefficient.
const fullLeverage = 1e-9

// A hat is one cluster's diagonal block of the hat matrix, held as YYᵀ. Y has a row
// for each unit: its regressors times the root of its weight, in coordinates that
// make the normal equations the identity.
type hat struct {
	*regression
	root, y []float64
	// rest factorises I - YYᵀ or I - YᵀY, whichever is smaller.
	rest, space   cholesky
	t, projection []float64
}

func newHat(r *regression) *hat {
	return &hat{regression: r, space: newTriangle(r.size), projection: make([]float64, r.size)}
}

func (h *hat) row(at int) []float64 { return h.y[at*h.size:][:h.size] }

func (h *hat) tall() bool { return len(h.root) > h.size }

func (h *hat) load(units []int) {
	h.root, h.y = h.root[:0], slices.Grow(h.y[:0], len(units)*h.size)[:len(units)*h.size]
	for at, i := range units {
		h.root = append(h.root, math.Sqrt(h.weights[i]))
		h.regression.row(i, h.row(at))
		h.bread.forward(h.row(at))
		floats.Scale(h.root[at], h.row(at))
	}
	h.rest = h.space[:min(len(units), h.size)]
	for a, row := range h.rest {
		clear(row)
		if h.tall() {
			for at := range units {
				floats.AddScaled(row, -h.row(at)[a], h.row(at)[:a+1])
			}
		} else {
			for b := range row {
				row[b] = -floats.Dot(h.row(a), h.row(b))
			}
		}
		row[a]++
	}
	h.rest.factorise(func(float64) float64 { return fullLeverage })
}

// inflate replaces v by a solution of (I - YYᵀ)x = v, and reports whether there is one.
func (h *hat) inflate(v []float64) bool {
	if !h.tall() {
		return h.rest.solveExactly(v)
	}
	clear(h.projection) // Woodbury's identity
	for at := range v {
		floats.AddScaled(h.projection, v[at], h.row(at))
	}
	ok := h.rest.solveExactly(h.projection)
	for at := range v {
		v[at] += floats.Dot(h.row(at), h.projection)
	}
	return ok
}

// influence returns the vector whose product with the cluster's residuals is what
// the contrast loses when the cluster is left out. It is valid until the next call.
// If the contrast cannot be estimated without the cluster, ok is false.
func (h *hat) influence(contrast []float64) (t []float64, ok bool) {
	h.t = h.t[:0]
	for at := range h.root {
		h.t = append(h.t, floats.Dot(h.row(at), contrast))
	}
	ok = h.inflate(h.t)
	floats.Mul(h.t, h.root)
	return h.t, ok
}
