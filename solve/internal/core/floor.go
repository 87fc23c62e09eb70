package core

import (
	"math/rand/v2"
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
)

// A Floor says which sets of units are enough for a block. A set that is enough stays so
// when units join. The stages see it through [Worker.Basis] and the gate, but for those
// that use matroid intersection.
type Floor struct {
	// Oracle is the floor as one matroid, least size included, or nil if it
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
	// FloorCounters are the least size, and then each of the quotas and sums.
	FloorCounters []Counter

	// The solver counts quotas and sums itself, and asks about all else.
	quotas  []quotas
	sums    []sum
	oracles []Matroid
	rules   []framework.Rule
	// uncounted are the rules, and the sums that are too large for a counter.
	uncounted []framework.Rule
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

// SetFloor makes blocks meet every one of parts, and have at least minSize units.
// If the instance has fewer, the error matches [framework.ErrInfeasible].
func (in *Instance) SetFloor(parts []framework.Rule, minSize int) error {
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
	in.FloorCounters = slices.Insert(in.FloorCounters, 0, newCounter(nil, nil, []int64{int64(in.Rank)}))
	return in.Err()
}

func (in *Instance) addMatroid(m Matroid) {
	given, ok := framework.QuotasOf(m.Oracle)
	if !ok {
		in.oracles, in.Askers = append(in.oracles, m), max(in.Askers, framework.InFlight(m.Oracle))
		in.Slow = in.Slow || framework.Slow(m.Oracle)
		return
	}
	// Classes of which a block needs none become class 0, so there are at most as many
	// as a block has units, and one more.
	q := quotas{class: byUnit[int32](in, given.Class), need: []int{0}, free: given.Free, rank: m.Rank}
	number, limits := make([]int32, len(given.Need)), []int64{0}
	for class, need := range given.Need {
		if need > 0 {
			number[class], q.need, limits = int32(len(q.need)), append(q.need, need), append(limits, int64(need))
		}
	}
	for u, class := range q.class {
		q.class[u] = number[class]
	}
	in.quotas = append(in.quotas, q)
	if len(limits) > 1 {
		in.FloorCounters = append(in.FloorCounters, newCounter(q.class, nil, limits))
	}
}

func (in *Instance) addRule(rule framework.Rule) {
	if rule.Enough(nil) {
		return
	}
	in.Rank = max(in.Rank, 1)
	if holder, ok := rule.(framework.SumHolder); ok {
		if amounts, least, ok := holder.Sum(); ok {
			in.addSum(rule, sum{byUnit[int64](in, amounts), least})
			return
		}
	}
	in.uncounted = append(in.uncounted, rule)
	in.rules, in.Askers = append(in.rules, rule), max(in.Askers, framework.RuleInFlight(rule))
	in.Slow = in.Slow || framework.RuleInFlight(rule) > 0
}

func (in *Instance) addSum(rule framework.Rule, s sum) {
	in.sums = append(in.sums, s)
	if most := slices.Max(s.amounts); most > 0 {
		in.Rank = max(in.Rank, int(min(int64(in.Len()), (s.least+most-1)/most)))
	}
	total := int64(0)
	for _, amount := range s.amounts {
		total += amount
		if total < 0 {
			in.uncounted = append(in.uncounted, rule)
			return
		}
	}
	in.FloorCounters = append(in.FloorCounters, newCounter(nil, s.amounts, []int64{s.least}))
}

// ByQuotas reports whether class quotas and a least size are the whole floor.
func (c *Floor) ByQuotas() bool { return c.Oracle != nil && len(c.quotas) > 0 }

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
