package metric

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"
)

// A Scale puts covariates on one footing.
type Scale int

const (
	// Studentize divides each covariate by its sample standard deviation.
	Studentize Scale = iota
	// Mahalanobis also removes the covariates' sample correlation. Of all the
	// ways to do so it takes the one that keeps each coordinate nearest to its
	// covariate, so weights keep their meaning and the order of the covariates
	// does not matter. A covariate that others determine adds nothing.
	Mahalanobis
	// Unscaled leaves covariates as they are.
	Unscaled
)

func (p *Points) scale(scale Scale) error {
	switch scale {
	case Studentize:
		p.studentize()
	case Mahalanobis:
		return p.decorrelate(p.studentize())
	case Unscaled:
	default:
		return fmt.Errorf("there is no scale %d", scale)
	}
	return nil
}

// studentize returns the covariates' means after scaling.
func (p *Points) studentize() []float64 {
	n := float64(p.Len())
	means := make([]float64, p.dims)
	for c := range p.dims {
		// Measuring from the first value makes a constant column exactly so.
		origin, shift, squares := p.coordinates[c], 0.0, 0.0
		for at := c; at < len(p.coordinates); at += p.dims {
			shift += p.coordinates[at] - origin
		}
		shift /= n
		for at := c; at < len(p.coordinates); at += p.dims {
			d := p.coordinates[at] - origin - shift
			squares += float64(d * d)
		}
		spread := 1.0
		if squares > 0 {
			spread = math.Sqrt(squares / (n - 1))
		}
		for at := c; at < len(p.coordinates); at += p.dims {
			p.coordinates[at] /= spread
		}
		means[c] = (origin + shift) / spread
	}
	return means
}

// decorrelate multiplies studentized points by the inverse square root of their
// correlation matrix.
func (p *Points) decorrelate(means []float64) error {
	const negligible = 1e-10 // a variance that is only rounding
	dims := p.dims
	for at := range p.coordinates {
		p.coordinates[at] -= means[at%dims]
	}
	correlation := make([]float64, dims*dims)
	for i := range p.Len() {
		point := p.At(i)
		for a, x := range point {
			for b := a; b < dims; b++ {
				correlation[a*dims+b] += float64(x * point[b])
			}
		}
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(mat.NewSymDense(dims, correlation), true) {
		return errors.New("the covariates' correlation matrix cannot be factorised: studentize them instead")
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	root := make([]float64, dims*dims)
	for k, squares := range eigen.Values(nil) {
		if variance := squares / float64(max(1, p.Len()-1)); variance > negligible {
			for at := range root {
				root[at] += vectors.At(at/dims, k) * vectors.At(at%dims, k) / math.Sqrt(variance)
			}
		}
	}
	before := make([]float64, dims)
	for i := range p.Len() {
		point := p.At(i)
		copy(before, point)
		for a := range point {
			point[a] = 0
			for b, x := range before {
				point[a] += float64(root[a*dims+b] * x)
			}
		}
	}
	return nil
}
