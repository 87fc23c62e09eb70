package core

import (
	"math/rand/v2"
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/internal/parallel"
)

// A Constraint says which sets of units are enough for a block. The stages see it
// through [Worker.Basis] alone, but for those that use matroid intersection.
type Constraint struct {
	// Oracle is the constraint as one matroid, least size included, or nil if it
	// is not one. It numbers units as the caller does.
	Oracle framework.Oracle
	// Matroids are those that every block must span, least size included.
	Matroids []Matroid
	// Rank is a size that no block is below. For one matroid it is the rank.
	Rank int
	// BasisSize is the size of a typical basis, by which the stages size their
	// searches. For one matroid it is the rank.
	BasisSize int
	// Slow reports whether questions go to another process.
	Slow bool

	// The solver counts quotas and sums itself, and asks about all else.
	quotas  []quotas
	sums    []sum
	oracles []Matroid
	rules   []framework.Rule
}

// A Matroid is an oracle and its rank.
type Matroid struct {
	Oracle framework.Oracle
	Rank   int
}

// quotas are [framework.Quotas] by unit.
type quotas struct {
	class      []int32
	need       []int
	free, rank int
}

// A sum asks for a least total of amounts, which are by unit.
type sum struct {
	amounts []int64
	least   int64
}

// Constrain makes blocks meet every one of parts, and have at least minSize units.
// If the instance has fewer, the error matches [framework.ErrInfeasible].
func (in *Instance) Constrain(parts []framework.Rule, minSize int) error {
	var matroids []Matroid
	for _, part := range parts {
		if oracle, ok := framework.MatroidOf(part); !ok {
			in.addRule(part)
		} else if rank := rankOf(oracle); rank > 0 {
			matroids = append(matroids, Matroid{oracle, rank})
		}
		if err := framework.RuleErr(part); err != nil {
			return err
		}
	}
	isMatroid := len(matroids) <= 1 && len(in.sums)+len(in.rules) == 0
	if len(matroids) == 0 && (isMatroid || minSize > 1) {
		matroids = []Matroid{{Oracle: RankZero(in.Len())}}
	}
	for _, m := range matroids {
		long := m
		if minSize > m.Rank {
			oracle, err := framework.Elongate(m.Oracle, minSize)
			if err != nil {
				return err
			}
			long = Matroid{oracle, minSize}
		}
		in.Matroids, in.Rank = append(in.Matroids, long), max(in.Rank, long.Rank)
		if isMatroid {
			in.Oracle, in.BasisSize = long.Oracle, long.Rank
			in.addMatroid(long)
		} else if m.Rank > 0 {
			in.addMatroid(m)
		}
	}
	if !isMatroid {
		in.BasisSize = in.sampleBasisSize()
	}
	return in.Err()
}

func (in *Instance) addMatroid(m Matroid) {
	given, ok := framework.QuotasOf(m.Oracle)
	if !ok {
		in.oracles, in.Askers = append(in.oracles, m), max(in.Askers, framework.InFlight(m.Oracle))
		in.Slow = in.Slow || framework.Slow(m.Oracle)
		return
	}
	q := quotas{make([]int32, in.Len()), given.Need, given.Free, m.Rank}
	parallel.Ranges(in.Threads, in.Len(), parallel.Stretch, func(_, lo, hi int) {
		for u := lo; u < hi; u++ {
			q.class[u] = int32(given.Class[in.Order[u]])
		}
	})
	in.quotas = append(in.quotas, q)
}

func (in *Instance) addRule(rule framework.Rule) {
	if rule.Enough(nil) {
		return
	}
	in.Rank = max(in.Rank, 1)
	if holder, ok := rule.(framework.SumHolder); ok {
		if amounts, least, ok := holder.Sum(); ok {
			s := sum{make([]int64, in.Len()), least}
			for u, element := range in.Order {
				s.amounts[u] = amounts[element]
			}
			in.sums = append(in.sums, s)
			if most := slices.Max(amounts); most > 0 {
				in.Rank = max(in.Rank, int(min(int64(in.Len()), (least+most-1)/most)))
			}
			return
		}
	}
	in.rules, in.Askers = append(in.rules, rule), max(in.Askers, framework.RuleInFlight(rule))
	in.Slow = in.Slow || framework.RuleInFlight(rule) > 0
}

// sampleBasisSize returns the median size of the bases of a few shuffled lists.
// Seeding cannot thin out the common units under a rule that it must ask about, so
// there the length of list that a basis takes counts too.
func (in *Instance) sampleBasisSize() int {
	const (
		samples = 15
		longest = 1 << 14 // a list that takes more is rare, and left to the safety net
	)
	random, w := rand.New(rand.NewPCG(1, 1)), in.NewWorker()
	units := make([]int32, min(in.Len(), longest))
	for i := range units {
		units[i] = int32(i * in.Len() / len(units))
	}
	sizes := []int{in.Rank}
	for range samples {
		random.Shuffle(len(units), func(i, j int) { units[i], units[j] = units[j], units[i] })
		basis := w.Basis(nil, units)
		if len(basis) == 0 {
			return max(in.Rank, len(w.Useful(nil, units[:min(len(units), 64+4*in.Rank)])))
		}
		size := len(basis)
		if len(in.rules) > 0 {
			size = max(size, slices.Index(units, basis[size-1])/2)
		}
		sizes = append(sizes, size)
	}
	slices.Sort(sizes)
	return sizes[len(sizes)/2]
}

// Err returns the first failure of an oracle or rule that answers from elsewhere.
func (c *Constraint) Err() error {
	for _, m := range c.oracles {
		if err := framework.Err(m.Oracle); err != nil {
			return err
		}
	}
	for _, rule := range c.rules {
		if err := framework.RuleErr(rule); err != nil {
			return err
		}
	}
	return nil
}

func rankOf(o framework.Oracle) int {
	quotas, ok := framework.QuotasOf(o)
	if !ok {
		return framework.Rank(o)
	}
	rank := quotas.Free
	for _, need := range quotas.Need {
		rank += need
	}
	return rank
}

// RankZero is the matroid on that many elements that asks for nothing.
type RankZero int

func (n RankZero) Len() int                 { return int(n) }
func (RankZero) Independent(set []int) bool { return len(set) == 0 }

func (n RankZero) Quotas() (framework.Quotas, bool) {
	return framework.Quotas{Class: make([]int, n), Need: []int{0}}, true
}
