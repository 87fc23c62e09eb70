package linear

import (
	"fmt"
	"math"
	"math/big"
	"math/bits"
)

// widestScale is the most bits of a column's common denominator. Any decimal
// that a float64 prints stays within it.
const widestScale = 1280

// A scaler clears denominators. Scaling a column or a vector leaves the matroid
// as it is. Columns are preferred, since that keeps an indicator at 0 and 1.
// Where their denominators have too little in common, vectors are scaled.
type scaler struct {
	vectors  [][]*big.Rat
	scales   []big.Int // by column
	byVector bool
}

func newScaler(vectors [][]*big.Rat, width int) (*scaler, error) {
	s := &scaler{vectors: vectors, scales: make([]big.Int, width)}
	for j := range s.scales {
		s.scales[j].SetInt64(1)
	}
	for e, vector := range vectors {
		for j, x := range vector {
			if x == nil {
				return nil, fmt.Errorf("linear: entry %d of vector %d is nil", j, e)
			}
			if !s.byVector {
				include(&s.scales[j], x)
				s.byVector = s.scales[j].BitLen() > widestScale
			}
		}
	}
	return s, nil
}

// include raises scale to its least multiple that makes x whole.
func include(scale *big.Int, x *big.Rat) {
	if x.IsInt() {
		return
	}
	denominator := x.Denom()
	if scale.IsUint64() && denominator.IsUint64() && scale.Uint64()%denominator.Uint64() == 0 {
		return
	}
	var factor big.Int
	factor.GCD(nil, nil, scale, denominator)
	scale.Mul(scale, factor.Quo(denominator, &factor))
}

// integers writes vector e, scaled, as [newMatrix] asks.
func (s *scaler) integers(e int, small []int64, large []*big.Int) {
	var own *big.Int
	if s.byVector {
		own = big.NewInt(1)
		for _, x := range s.vectors[e] {
			include(own, x)
		}
	}
	for j, x := range s.vectors[e] {
		scale := own
		if scale == nil {
			scale = &s.scales[j]
		}
		small[j], large[j] = times(x, scale)
	}
}

// times returns the whole number x × scale, as an int64 if it fits.
func times(x *big.Rat, scale *big.Int) (int64, *big.Int) {
	numerator := x.Num()
	if numerator.IsInt64() && scale.IsUint64() {
		factor := scale.Uint64()
		if !x.IsInt() {
			factor /= x.Denom().Uint64()
		}
		if high, low := bits.Mul64(magnitude(numerator.Int64()), factor); high == 0 && low <= math.MaxInt64 {
			return int64(numerator.Sign()) * int64(low), nil
		}
	}
	product := new(big.Int).Quo(scale, x.Denom())
	if product.Mul(product, numerator).IsInt64() {
		return product.Int64(), nil
	}
	return 0, product
}
