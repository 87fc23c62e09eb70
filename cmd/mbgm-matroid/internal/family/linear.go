package family

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/hashicorp/go-hclog"
	"github.com/spf13/pflag"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/instance"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/usage"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/words"
	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/oracles/linear"
)

// Limits on a design matrix.
const (
	mostCoefficients = 1000
	mostDesignCells  = 250_000_000 // in its different rows
	mostNumberBits   = 4096        // about 1,200 digits, the exponent included
)

type linearFamily struct {
	columns     []string
	noIntercept bool
	continued   bool // the columns come from several uses of the flag
}

func (f *linearFamily) addFlags(flags *pflag.FlagSet) {
	flags.StringSliceVar(&f.columns, "linear", nil, "every block can fit the regression on columns `A,B`: its design matrix has the whole table's rank")
	flags.BoolVar(&f.noIntercept, "no-intercept", false, "with --linear, the regression has no intercept")
}

func (f *linearFamily) continues(string) bool {
	f.continued = true
	return true
}

func (f *linearFamily) open(context.Context, hclog.Logger) ([]table.Request, error) {
	if len(f.columns) == 0 {
		return nil, usage.Errorf("--linear needs at least one column")
	}
	var requests []table.Request
	for _, name := range f.columns {
		requests = append(requests, table.Request{Name: name, Kind: table.Exact})
	}
	return requests, nil
}

func (f *linearFamily) build(in input) (Part, error) {
	d, err := newDesign(in.columns, !f.noIntercept)
	if err != nil {
		return Part{}, err
	}
	vectors, err := d.vectors()
	if err != nil {
		return Part{}, err
	}
	oracle, err := linear.New(vectors)
	if err != nil {
		return Part{}, err
	}
	var names []string
	for _, column := range in.columns {
		names = append(names, table.Quote(column.Name))
	}
	detail := words.Count(d.width, "coefficient")
	if rank := framework.Rank(oracle); rank < d.width {
		detail = fmt.Sprintf("%d of its %s, which is all that the whole table identifies", rank, detail)
	}
	part := Part{Oracle: oracle, Phrase: fmt.Sprintf("can fit the regression on %s (%s)", words.And(names), detail)}
	if f.continued {
		part.Note = "the lists of --linear are joined into one regression; a block that can fit it can also fit each alone"
	}
	return part, nil
}

// A design is a design matrix, described by its terms.
type design struct {
	intercept bool
	terms     []term
	width     int
}

// A term is a column of numbers, or of text that becomes indicators.
type term struct {
	*table.Column
	at      int        // its first position in a vector
	numbers []*big.Rat // by level, or nil for text
	// skipped is 1 if the first level has no indicator, since the others and the
	// constant give it already.
	skipped int
}

func newDesign(columns []*table.Column, intercept bool) (*design, error) {
	d, constant := &design{intercept: intercept}, 0
	if intercept {
		d.width, constant = 1, 1
	}
	for _, column := range columns {
		t := term{Column: column, at: d.width, skipped: constant}
		if column.Numeric {
			var err error
			if t.numbers, err = exactNumbers("--linear", column); err != nil {
				return nil, err
			}
			d.width++
		} else {
			d.width += len(column.Levels) - t.skipped
			constant = 1 // Its indicators sum to it.
		}
		d.terms = append(d.terms, t)
	}
	if d.width > mostCoefficients {
		return nil, d.tooLarge(fmt.Sprintf("%d coefficients, past the limit of %d", d.width, mostCoefficients))
	}
	return d, nil
}

func exactNumbers(flag string, column *table.Column) ([]*big.Rat, error) {
	numbers := make([]*big.Rat, len(column.Levels))
	for level, text := range column.Levels {
		x, ok := new(big.Rat).SetString(text)
		if !ok || max(x.Num().BitLen(), x.Denom().BitLen()) > mostNumberBits {
			return nil, fmt.Errorf("%s: %s in column %s has too many digits to be read exactly: round it",
				flag, table.Quote(text), table.Quote(column.Name))
		}
		numbers[level] = x
	}
	return numbers, nil
}

func (d *design) tooLarge(size string) error {
	widest := term{Column: &table.Column{}}
	for _, t := range d.terms {
		if !t.Numeric && len(t.Levels) > len(widest.Levels) {
			widest = t
		}
	}
	if widest.Levels == nil {
		return fmt.Errorf("--linear: the design matrix has %s: use fewer columns", size)
	}
	return fmt.Errorf("--linear: the design matrix has %s: column %s is text, so each of its %d values gets an indicator; leave it out or merge values",
		size, table.Quote(widest.Name), len(widest.Levels))
}

// vectors returns each unit's row. Units with the same cells share one.
func (d *design) vectors() ([][]*big.Rat, error) {
	kind, kinds := d.terms[0].Codes, len(d.terms[0].Levels)
	for _, t := range d.terms[1:] {
		kind, kinds = cross(kind, t.Codes)
	}
	if kinds > mostDesignCells/max(d.width, 1) {
		return nil, d.tooLarge(fmt.Sprintf("%d different rows of %d coefficients, past the limit of %d cells", kinds, d.width, mostDesignCells))
	}
	zero, one := new(big.Rat), big.NewRat(1, 1)
	cells, vectors := slices.Repeat([]*big.Rat{zero}, kinds*d.width), make([][]*big.Rat, len(kind))
	for unit, k := range kind {
		vector := cells[k*d.width:][:d.width]
		if d.intercept {
			vector[0] = one
		}
		for _, t := range d.terms {
			if level := t.Codes[unit]; t.Numeric {
				vector[t.at] = t.numbers[level]
			} else if level >= t.skipped {
				vector[t.at+level-t.skipped] = one
			}
		}
		vectors[unit] = vector
	}
	return vectors, nil
}

// readLinear reads the matroid from JSON.
func readLinear(o instance.Fields, n int) (instance.Recipe, error) {
	prime, err := o.Field("field").Integer(0, math.MaxInt)
	if err != nil || prime != 0 && !big.NewInt(int64(prime)).ProbablyPrime(0) { // exact below 2⁶⁴
		return nil, o.Field("field").Want("a prime, or 0 for the rationals")
	}
	if prime == 0 {
		known := map[string]*big.Rat{} // most entries repeat
		vectors, err := readVectors(o, n, func(v *instance.Value) (number *big.Rat, err error) {
			number = known[string(v.Raw())]
			if number == nil {
				number, err = v.Rational()
				known[string(v.Raw())] = number
			}
			return number, err
		})
		return func() (framework.Oracle, error) { return linear.New(vectors) }, err
	}
	vectors, err := readVectors(o, n, func(v *instance.Value) (int64, error) {
		entry, err := v.Integer(math.MinInt, math.MaxInt)
		return int64(entry), err
	})
	return func() (framework.Oracle, error) { return linear.Modulo(int64(prime), vectors) }, err
}

// readVectors reads n vectors, each as long as the first.
func readVectors[T any](o instance.Fields, n int, entry func(*instance.Value) (T, error)) ([][]T, error) {
	length := instance.AnyLength
	return instance.List(o.Field("vectors"), n, func(v *instance.Value) ([]T, error) {
		vector, err := instance.List(v, length, entry)
		if err == nil && length == instance.AnyLength {
			length = len(vector)
			err = o.Spend("vectors", int64(n)*int64(length))
		}
		return vector, err
	})
}
