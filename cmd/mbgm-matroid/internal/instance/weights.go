package instance

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"
)

// Weights are decimal numbers, held as multiples of one power of ten. That is exact,
// unless they have more digits than sums in 64 bits can keep, as floats often do.
type Weights struct {
	given    []*big.Rat
	scaled   []int64 // each weight times 10^decimals
	decimals int     // negative if huge weights are rounded
	rounded  bool
	// err, if not nil, says why the weights cannot be held so. It is no fault of an
	// instance whose weights are not used.
	err error
}

func readWeights(v *Value, n int) (_ *Weights, err error) {
	w, allIntegers := &Weights{}, true
	w.given, err = List(v, n, func(entry *Value) (*big.Rat, error) {
		allIntegers = allIntegers && !bytes.ContainsAny(entry.raw, ".eE")
		return readWeight(entry)
	})
	if err != nil {
		return nil, err
	}
	largest, magnitude := 0, new(big.Rat)
	for e, number := range w.given {
		decimals, _ := number.FloatPrec()
		w.decimals = max(w.decimals, decimals)
		if abs := new(big.Rat).Abs(number); abs.Cmp(magnitude) > 0 {
			largest, magnitude = e, abs
		}
	}
	limit := big.NewRat(1<<60/int64(max(n, 1)), 1)
	if allIntegers && magnitude.Cmp(limit) > 0 {
		entry := &Value{parent: v, index: largest}
		return &Weights{err: entry.errorf("has %d digits, but sums of %d whole weights are exact only up to %d digits: "+
			"scale the weights down, or write one with a decimal point to have them rounded",
			len(magnitude.RatString()), n, len(limit.RatString())-1)}, nil
	}
	for new(big.Rat).Mul(magnitude, w.scale()).Cmp(limit) > 0 {
		w.decimals, w.rounded = w.decimals-1, true
	}
	scale := w.scale()
	for _, number := range w.given {
		w.scaled = append(w.scaled, round(new(big.Rat).Mul(number, scale)))
	}
	return w, nil
}

// readWeight reads a number exactly. One of very many digits, or with a very large
// exponent, is read as a float.
func readWeight(entry *Value) (*big.Rat, error) {
	if number, err := entry.Rational(); err == nil && !entry.starts('"') {
		return number, nil
	}
	x, err := strconv.ParseFloat(string(entry.raw), 64)
	number, finite := new(big.Rat).SetString(strconv.FormatFloat(x, 'e', -1, 64))
	if err != nil || !finite {
		return nil, entry.Want("a number within the range of a 64-bit float")
	}
	return number, nil
}

// round returns the nearest integer of the same sign, so that a tiny positive weight
// is still worth taking.
func round(x *big.Rat) int64 {
	nearest, _ := strconv.ParseInt(x.FloatString(0), 10, 64) // the caller keeps x in range
	return cmp.Or(nearest, int64(x.Sign()))
}

// scale returns 10^decimals.
func (w *Weights) scale() *big.Rat {
	scale, _ := new(big.Rat).SetString("1e" + strconv.Itoa(w.decimals))
	return scale
}

// roundedTo returns the power of ten to which the weights were rounded, or "".
func (w *Weights) roundedTo() json.Number {
	if !w.rounded {
		return ""
	}
	return json.Number("1e" + strconv.Itoa(-w.decimals))
}

// heaviestFirst returns the elements in falling order of their given weights.
func (w *Weights) heaviestFirst() []int {
	order := make([]int, len(w.scaled))
	for e := range order {
		order[e] = e
	}
	slices.SortStableFunc(order, func(a, b int) int {
		if w.rounded && w.scaled[a] == w.scaled[b] {
			return w.given[b].Cmp(w.given[a])
		}
		return cmp.Compare(w.scaled[b], w.scaled[a])
	})
	return order
}

// Notes warns if rounding has made different positive weights equal, since a set that
// is not the heaviest may then be chosen.
func (w *Weights) Notes() []string {
	if !w.rounded {
		return nil
	}
	order := w.heaviestFirst()
	for at := 1; at < len(order) && w.scaled[order[at]] > 0; at++ {
		if a, b := order[at-1], order[at]; w.scaled[a] == w.scaled[b] && w.given[a].Cmp(w.given[b]) != 0 {
			return []string{fmt.Sprintf("the weights are rounded to multiples of %s, which makes those of elements %d and %d equal: "+
				"if that difference matters, bring the weights of the greatest magnitude nearer to 0", w.roundedTo(), a, b)}
		}
	}
	return nil
}

// number undoes the scaling of a weight, or of a sum or difference of weights.
func (w *Weights) number(scaled int64) json.Number {
	text := new(big.Rat).Quo(big.NewRat(scaled, 1), w.scale()).FloatString(max(0, w.decimals))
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
