package linear

import (
	"encoding/binary"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/mbgm/mbgm-matroid/oracles/internal/packed"
)

// commonKinds is how many different vectors are recognised when they recur. A
// design of indicators has few, and a set need test each only once.
const commonKinds = 4096

// A matrix holds vectors of integers. Elements of one kind share a vector.
type matrix struct {
	kind         packed.Ints
	kinds, width int
	small        []int64    // the kinds' entries, end to end
	large        []*big.Int // where not nil, stands in for small; may be shorter
}

// newMatrix collects n vectors. For each, fill sets all of small, and puts in
// large, which is all nil, any entries that do not fit.
func newMatrix(n, width int, fill func(e int, small []int64, large []*big.Int)) matrix {
	m := matrix{width: width}
	kind, known := make([]int32, n), map[string]int32{}
	small, large := make([]int64, width), make([]*big.Int, width)
	var key []byte
	for e := range kind {
		fill(e, small, large)
		kind[e] = int32(m.kinds)
		if slices.ContainsFunc(large, func(x *big.Int) bool { return x != nil }) {
			m.large = append(append(m.large, make([]*big.Int, len(m.small)-len(m.large))...), large...)
			clear(large)
		} else {
			key = key[:0]
			for _, x := range small {
				key = binary.AppendVarint(key, x)
			}
			if earlier, ok := known[string(key)]; ok {
				kind[e] = earlier
				continue
			}
			if m.kinds < commonKinds {
				known[string(key)] = kind[e]
			}
		}
		m.small = append(m.small, small...)
		m.kinds++
	}
	m.kind = packed.Make(n, m.kinds)
	for e, k := range kind {
		m.kind.Set(e, int(k))
	}
	return m
}

// entries returns the vector of a kind. The second result may be nil.
func (m *matrix) entries(kind int) ([]int64, []*big.Int) {
	from, to := kind*m.width, (kind+1)*m.width
	if from >= len(m.large) {
		return m.small[from:to], nil
	}
	return m.small[from:to], m.large[from:to]
}

// minorBits returns, for each k up to the most vectors that can be independent,
// a bound on the base-2 logarithm of every minor of k rows. Divide each column
// by its largest entry, and no row is longer than the root of the number of its
// entries other than zero. By Hadamard, the rows' lengths multiply to a bound.
func (m *matrix) minorBits() []float64 {
	columnBits, densest := make([]int, m.width), 1
	for kind := range m.kinds {
		small, large := m.entries(kind)
		nonzero := 0
		for j, x := range small {
			switch {
			case large != nil && large[j] != nil:
				columnBits[j] = max(columnBits[j], large[j].BitLen())
			case x != 0:
				columnBits[j] = max(columnBits[j], bits.Len64(magnitude(x)-1))
			default:
				continue
			}
			nonzero++
		}
		densest = max(densest, nonzero)
	}
	slices.Sort(columnBits)
	bounds, columns := make([]float64, min(m.width, m.kinds)+1), 0
	for k := 1; k < len(bounds); k++ {
		columns += columnBits[m.width-k]
		bounds[k] = float64(columns) + float64(k)*math.Log2(float64(min(k, densest)))/2
	}
	return bounds
}

func magnitude(x int64) uint64 {
	if x < 0 {
		return -uint64(x)
	}
	return uint64(x)
}
