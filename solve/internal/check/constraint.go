package check

import (
	"math"

	"github.com/mbgm/mbgm-matroid/framework"
)

// ownOracle is the part number of the problem's oracle, which is no part of its rule.
const ownOracle = -1

// A matroid asks a block to span an oracle and to have a least size.
type matroid struct {
	// given may answer from what it inferred, so it is good only for hints.
	// direct puts each question to the oracle's author.
	given, direct framework.Oracle
	part          int
	rank          int // of the oracle
	size          int // the greater of the rank and the least size
}

func newMatroid(oracle framework.Oracle, part, minSize int, trustRank bool) matroid {
	m := matroid{given: oracle, direct: framework.Direct(oracle), part: part}
	if !trustRank {
		m.rank = framework.Rank(m.direct)
	} else if quotas, ok := framework.QuotasOf(oracle); ok {
		m.rank = quotas.Free
		for _, need := range quotas.Need {
			m.rank += need
		}
	} else {
		m.rank = framework.Rank(oracle)
	}
	m.size = max(m.rank, minSize)
	return m
}

// A rule is a part of the constraint that promises only to stay met.
type rule struct {
	framework.Rule
	part int
}

// basis returns the units of list that each bring it one nearer to meeting
// matroid i: the oracle's greedy basis, and the first others that the least size
// calls for. The list meets the matroid if their number is the matroid's size.
func (p *proof) basis(i int, list []int) []int {
	m := p.matroids[i]
	p.work += p.questionWork + int64(len(list))
	var independent []int
	if m.rank > 0 {
		independent = p.askers[i].Greedy(make([]int, 0, m.rank), list, m.rank)
	}
	spare := m.size - m.rank
	if spare == 0 {
		return independent
	}
	basis := make([]int, 0, min(m.size, len(list)))
	for _, u := range list {
		switch {
		case len(independent) > 0 && independent[0] == u:
			basis, independent = append(basis, u), independent[1:]
		case spare > 0:
			basis, spare = append(basis, u), spare-1
		case len(independent) == 0:
			return basis
		}
	}
	return basis
}

// missing returns a number of units that set must gain, at least, to be enough
// for a block. It is 0 just when set is enough.
func (p *proof) missing(set []int) int {
	most := 0
	for i, m := range p.matroids {
		most = max(most, m.size-len(p.basis(i, set)))
	}
	if most == 0 && !p.meetsRules(set) {
		return 1
	}
	return most
}

func (p *proof) meetsRules(set []int) bool {
	for _, r := range p.rules {
		p.work += p.questionWork + int64(len(set))
		if !r.Enough(set) {
			return false
		}
	}
	return true
}

// fits reports whether set is within the ceilings, with room for the units that it lacks.
func (p *proof) fits(set ...int) bool {
	return p.within(set) && (p.largest == math.MaxInt32 || len(set)+p.missing(set) <= p.largest)
}

// within reports whether set is within the ceilings.
func (p *proof) within(set []int) bool {
	for _, ceiling := range p.ceilings {
		p.work += p.questionWork + int64(len(set))
		if !ceiling.Fits(set) {
			return false
		}
	}
	return len(set) <= p.largest
}
