package instance

import (
	"encoding/json"
	"math/big"
	"strings"
)

// Weights are decimal numbers, held exactly as multiples of one power of ten.
type Weights struct {
	scaled []int64 // each weight times 10^decimals
	// err, if not nil, says why the weights cannot be held so. It is no fault of an
	// instance whose weights are not used.
	err      error
	decimals int
}

func readWeights(v *Value, n int) (*Weights, error) {
	w := &Weights{}
	numbers, err := List(v, n, func(entry *Value) (*big.Rat, error) {
		number, err := entry.Rational()
		if err != nil || entry.starts('"') {
			return nil, entry.Want("a number of at most 60 digits and an exponent of at most 99")
		}
		decimals, _ := number.FloatPrec()
		w.decimals = max(w.decimals, decimals)
		return number, nil
	})
	if err != nil {
		return nil, err
	}
	limit, scale := big.NewInt(1<<60/int64(max(n, 1))), new(big.Rat).SetInt(w.scale())
	for e, number := range numbers {
		scaled := number.Mul(number, scale).Num()
		if scaled.CmpAbs(limit) > 0 {
			entry := &Value{parent: v, index: e}
			return &Weights{err: entry.errorf(
				"has %d digits when written with the %d decimals of the finest weight, but sums of %d weights are exact only up to %d digits: round the weights",
				len(scaled.Abs(scaled).String()), w.decimals, n, len(limit.String())-1)}, nil
		}
		w.scaled = append(w.scaled, scaled.Int64())
	}
	return w, nil
}

func (w *Weights) scale() *big.Int {
	return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(w.decimals)), nil)
}

// number undoes the scaling of a weight, or of a sum or difference of weights.
func (w *Weights) number(scaled int64) json.Number {
	text := new(big.Rat).SetFrac(big.NewInt(scaled), w.scale()).FloatString(w.decimals)
	if w.decimals > 0 {
		text = strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
	}
	return json.Number(text)
}

func (w *Weights) numbers(scaled []int64) []json.Number {
	numbers := make([]json.Number, len(scaled))
	for e := range scaled {
		numbers[e] = w.number(scaled[e])
	}
	return numbers
}
