package capped

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// A mender trades units between blocks of legal sizes until each meets the
// constraint. It is a local search on what the blocks lack, and may fail.
type mender struct {
	*Problem
	askers             []*framework.Asker // one for each of the matroids
	random             *rand.Rand
	work, questionWork int64

	blocks   [][]int32 // neighbours in space are mostly neighbours here
	benches  [][]int32 // by block: the optional units nearby that no block holds
	lacks    []float64 // by block
	elements []int
	basis    []int
	counts   []int
	trials   [2][]int32
}

func (p *Problem) newMender() *mender {
	const local, remote = 8, 400 // steps of a question, beside the length of its list
	m := &mender{Problem: p, random: rand.New(rand.NewPCG(1, 1)), questionWork: local}
	for _, matroid := range p.matroids {
		if m.askers = append(m.askers, framework.NewAsker(matroid.Oracle)); framework.InFlight(matroid.Oracle) > 0 {
			m.questionWork = remote
		}
	}
	if slices.ContainsFunc(p.rules, func(rule framework.Rule) bool { return framework.RuleInFlight(rule) > 0 }) {
		m.questionWork = remote
	}
	return m
}

// lack measures, in about units, how far a block is from enough. It is 0 just when
// the block is enough.
func (m *mender) lack(block []int32) float64 {
	m.work += m.questionWork + int64(len(block))
	units := max(0, m.Rank-len(block))
	for _, q := range m.quotas {
		m.counts = append(m.counts[:0], q.need...)
		units += q.fixed
		for _, u := range block {
			if m.counts[q.class[u]]--; m.counts[q.class[u]] >= 0 {
				units--
			}
		}
	}
	m.elements = m.Elements(m.elements[:0], block)
	for i, matroid := range m.matroids {
		m.basis = m.askers[i].Greedy(m.basis[:0], m.elements, matroid.Rank)
		units += matroid.Rank - len(m.basis)
	}
	for _, rule := range m.rules {
		if !rule.Enough(m.elements) {
			units++
		}
	}
	lack := float64(units)
	for _, s := range m.sums {
		short := s.least
		for _, element := range m.elements {
			short = max(0, short-s.amounts[element])
		}
		lack += float64(short) / float64(s.least)
	}
	return lack
}

// mend reports whether it made every block enough within the budget.
func (m *mender) mend(ctx context.Context, budget int64) bool {
	// A block first takes only gains, which keeps it compact. It then takes trades
	// that gain nothing too, which pass its lack on to where it can be met.
	// The list of blocks jumps at every cut, so the first tries also check the distance.
	const strictTries, nearTries, triesPerBlock = 64, 1024, 4
	m.work, m.lacks = 0, m.lacks[:0]
	var short []int
	for i, block := range m.blocks {
		if m.lacks = append(m.lacks, m.lack(block)); m.lacks[i] > 0 {
			short = append(short, i)
		}
	}
	for ; len(short) > 0; short = short[1:] {
		spread := 0.0
		if block := m.blocks[short[0]]; len(block) > 0 {
			spread = m.Diameter(block).Distance
		}
		for try := 0; m.lacks[short[0]] > 0; try++ {
			if m.work++; m.work > budget || try%strictTries == 0 && (ctx.Err() != nil || m.Err() != nil) {
				return false
			}
			at, reach := short[0], 1+try/triesPerBlock
			lo, hi := max(0, at-reach), min(len(m.blocks), at+reach+1)
			other := lo + m.random.IntN(hi-lo)
			if try < nearTries && m.apart(at, other) > spread*float64(2+try/strictTries) {
				continue
			}
			if m.Required != nil && m.random.IntN(2) == 0 {
				m.draw(at, other, try >= strictTries)
			} else if was := m.lacks[other]; other != at && m.trade(at, other, try >= strictTries) && was == 0 && m.lacks[other] > 0 {
				short = append(short, other)
			}
		}
	}
	return true
}

// apart is about the distance between two blocks.
func (m *mender) apart(i, j int) float64 {
	if len(m.blocks[i]) == 0 || len(m.blocks[j]) == 0 {
		return 0
	}
	return m.Distance(m.blocks[i][0], m.blocks[j][0])
}

// propose sets the trials to two lists after the first takes a random unit of the
// second. It gives a random one back, which it returns, unless it has room.
func (m *mender) propose(taker, giver []int32) (given int32) {
	a, b := append(m.trials[0][:0], taker...), append(m.trials[1][:0], giver...)
	i, j := m.random.IntN(min(m.MaxSize, 2*len(a)+1)), m.random.IntN(len(b))
	if i >= len(a) {
		m.trials = [2][]int32{append(a, b[j]), slices.Delete(b, j, j+1)}
		return core.None
	}
	a[i], b[j] = b[j], a[i]
	m.trials = [2][]int32{a, b}
	return b[j]
}

// trade tries one move or swap between two blocks.
func (m *mender) trade(at, other int, lenient bool) bool {
	if len(m.blocks[other]) == 0 {
		return false
	}
	m.propose(m.blocks[at], m.blocks[other])
	lack := m.lack(m.trials[0])
	if !accepts(lack, m.lacks[at], lenient) {
		return false
	}
	otherLack := m.lack(m.trials[1])
	if !accepts(lack+otherLack, m.lacks[at]+m.lacks[other], lenient) {
		return false
	}
	m.blocks[at], m.blocks[other] = slices.Clone(m.trials[0]), slices.Clone(m.trials[1])
	m.lacks[at], m.lacks[other] = lack, otherLack
	return true
}

// draw tries to bring one unit of a bench into a block.
func (m *mender) draw(at, bench int, lenient bool) {
	if len(m.benches[bench]) == 0 {
		return
	}
	m.work += int64(len(m.benches[bench]) / 8)
	if given := m.propose(m.blocks[at], m.benches[bench]); given != core.None && m.Needs(given) {
		return
	}
	if lack := m.lack(m.trials[0]); accepts(lack, m.lacks[at], lenient) {
		m.blocks[at], m.benches[bench], m.lacks[at] = slices.Clone(m.trials[0]), slices.Clone(m.trials[1]), lack
	}
}

func accepts(lack, before float64, lenient bool) bool {
	const rounding = 1e-12
	return lack == 0 || lack < before-rounding || lenient && lack <= before+rounding
}
