package exchange

import (
	"math"

	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// A patch is one goroutine's scratch memory for an assignment.
type patch struct {
	*exchange
	assignment
	worker       *core.Worker
	rests        core.Lists // by row: the members that stay
	offered      core.Lists // by column; row i offers column i
	widths       []float64  // by column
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
		for _, u := range p.offered.Units {
			p.part.Head[u] = core.None
		}
		for row, column := range p.columnOf {
			p.block = append(append(p.block[:0], p.rests.At(row)...), p.offered.At(column)...)
			p.part.Store(p.block, p.Diameter(p.block).Distance)
		}
	}
	return result
}

func (p *patch) load(units []int32) {
	p.rests.Reset()
	p.offered.Reset()
	for _, u := range units {
		if p.part.Head[u] == core.None {
			continue
		}
		for v := p.part.Head[u]; v != core.None; v = p.part.Next[v] {
			if p.leaving[v] {
				p.offered.Units = append(p.offered.Units, v)
			} else {
				p.rests.Units = append(p.rests.Units, v)
			}
		}
		p.rests.End()
		p.offered.End()
	}
	for _, u := range units {
		if p.part.Head[u] == core.None {
			p.offered.Units = append(p.offered.Units, u)
			p.offered.End()
		}
	}
	p.rows, p.columns = p.rests.Len(), p.offered.Len()
	p.prices, p.widths = filled(p.prices, p.rows*p.columns, math.Inf(1)), p.widths[:0]
	for column := range p.columns {
		p.widths = append(p.widths, p.Diameter(p.offered.At(column)).Distance)
	}
}

// priceRow prices a block with each offer that keeps it legal.
func (p *patch) priceRow(row int) {
	rest, prices := p.rests.At(row), p.prices[row*p.columns:]
	least := p.Diameter(rest).Distance
	anyEnough := p.alike || p.worker.Enough(rest)
	p.worker.Work += int64(len(rest) * min(len(rest), 64))
	p.lists.Reset()
	p.asked = p.asked[:0]
	for column := range p.columns {
		offer := p.offered.At(column)
		prices[column] = p.price(rest, offer, max(least, p.widths[column]))
		if column == row || p.alike || math.IsInf(prices[column], 1) {
			continue
		}
		p.block = append(append(p.block[:0], rest...), offer...)
		if !p.worker.Fits(p.block) {
			prices[column] = math.Inf(1)
		} else if !anyEnough {
			p.lists.Units, p.asked = append(p.lists.Units, p.block...), append(p.asked, int32(column))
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

// price is what a block of two parts, the wider of which has the given width, adds to
// the sum that is lowered. Every pair that is too far apart pays, and not just the
// farthest, so that a block gains by mending its faults one at a time.
func (p *patch) price(rest, offer []int32, width float64) float64 {
	excess := 0.0
	for _, u := range offer {
		p.worker.Work += int64(len(rest))
		for _, v := range rest {
			d := p.Distance(u, v)
			if d > p.limit {
				return math.Inf(1)
			}
			width = max(width, d)
			if d > p.aim {
				excess += float64((d - p.aim) * ((d - p.aim) / (p.limit - p.aim)))
			}
		}
	}
	return float64(float64(len(rest)+len(offer))*width) + float64(penalty*excess)
}
