package capped

import (
	"math"
	"slices"

	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// A patch is one goroutine's scratch memory for an assignment.
type patch struct {
	*exchange
	assignment
	worker       *core.Worker
	rests        core.Lists // by row: the members that stay
	offered      []int32    // by column; row i offers column i
	block, asked []int32
	lists, bases core.Lists
}

type outcome struct {
	work   int64
	gained bool
}

func (e *exchange) newPatch() *patch { return &patch{exchange: e, worker: e.NewWorker()} }

// reassign hands the offers of some blocks back, with some unplaced units to choose from.
func (p *patch) reassign(units []int32) outcome {
	const rounding = 1 - 1e-9
	p.load(units)
	start, before, after := p.worker.Work, 0.0, 0.0
	for row := range p.rows {
		p.priceRow(row)
		before += p.prices[row*p.columns+row]
	}
	p.worker.Work += p.solve()
	for row, column := range p.columnOf {
		after += p.prices[row*p.columns+column]
	}
	result := outcome{p.worker.Work - start, after < before*rounding}
	if result.gained {
		for _, u := range p.offered {
			p.part.Head[u] = core.None
		}
		for row, column := range p.columnOf {
			p.block = append(append(p.block[:0], p.rests.At(row)...), p.offered[column])
			p.part.Store(p.block, p.Diameter(p.block).Distance)
		}
	}
	return result
}

func (p *patch) load(units []int32) {
	p.rests.Reset()
	p.offered = p.offered[:0]
	for _, u := range units {
		if head := p.part.Head[u]; head != core.None {
			p.block = slices.DeleteFunc(p.part.Members(p.block[:0], head), func(v int32) bool { return v == p.out[u] })
			p.rests.Units, p.offered = append(p.rests.Units, p.block...), append(p.offered, p.out[u])
			p.rests.End()
		}
	}
	for _, u := range units {
		if p.part.Head[u] == core.None {
			p.offered = append(p.offered, u)
		}
	}
	p.rows, p.columns = p.rests.Len(), len(p.offered)
	p.prices = filled(p.prices, p.rows*p.columns, math.Inf(1))
}

// priceRow prices a block with each offer that keeps it legal.
func (p *patch) priceRow(row int) {
	rest, prices, class := p.rests.At(row), p.prices[row*p.columns:], p.quotas[0].class
	least := p.Diameter(rest).Distance
	needsNone := !p.byQuotas && p.worker.Enough(rest)
	p.worker.Work += int64(len(rest) * (p.columns + min(len(rest), 64)))
	p.lists.Reset()
	p.asked = p.asked[:0]
	for column, v := range p.offered {
		width := least
		for i := 0; i < len(rest) && width <= p.limit; i++ {
			width = max(width, p.Distance(v, rest[i]))
		}
		if width > p.limit && column != row {
			continue
		}
		prices[column] = p.price(len(rest)+1, min(width, p.limit))
		if column != row && !needsNone && (!p.byQuotas || class[v] != class[p.offered[row]]) {
			p.lists.Units, p.asked = append(append(p.lists.Units, rest...), v), append(p.asked, int32(column))
			p.lists.End()
		}
	}
	if len(p.asked) > 0 {
		p.worker.Bases(&p.bases, &p.lists)
	}
	for i, column := range p.asked {
		if len(p.bases.At(i)) == 0 {
			prices[column] = math.Inf(1)
		}
	}
}
