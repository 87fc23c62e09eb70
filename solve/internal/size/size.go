// Package size is the ceiling of a largest block size, and what can be done exactly under
// it. [Problem.Count] and [Problem.Pack] rule partitions out, and [Problem.Halve] and
// [Problem.Deal] always find one under class quotas.
package size

import (
	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// A Ceiling lets a block have at most Most of the N units.
type Ceiling struct{ N, Most int }

func (c Ceiling) Len() int            { return c.N }
func (c Ceiling) Fits(set []int) bool { return len(set) <= c.Most }

func (c Ceiling) Bins() (framework.Bins, bool) {
	return framework.Bins{Most: []int64{int64(c.Most)}}, true
}

// A Problem is an instance as a largest size sees it. Where no size binds, it rules
// nothing out.
type Problem struct {
	*core.Instance
	maxSize int   // 0 for none
	strata  []int // the caller's, or nil

	quotas   []quotas       // never empty under a largest size
	matroids []core.Matroid // those that are not quotas
}

// New makes the instance's blocks have at most maxSize units, or any number if that is 0.
// The instance has its floor and its topology.
func New(in *core.Instance, maxSize int, strata []int) *Problem {
	p := &Problem{Instance: in, strata: strata}
	if maxSize == 0 || maxSize >= in.LargestComponent() {
		return p
	}
	p.maxSize = maxSize
	in.AddCeiling(Ceiling{in.Len(), maxSize})
	for _, c := range in.FloorCounters {
		if c.Bin != nil {
			p.quotas = append(p.quotas, newQuotas(p, c.Bin, c.Limit))
		}
	}
	if len(p.quotas) == 0 {
		p.quotas = []quotas{*p.mainQuotas()}
	}
	for _, m := range in.Matroids {
		if _, ok := framework.QuotasOf(m.Oracle); !ok {
			p.matroids = append(p.matroids, m)
		}
	}
	return p
}

// Exact reports whether counting decides the problem, and halving solves it. They
// do under class quotas and sizes alone.
func (p *Problem) Exact() bool {
	return p.ByQuotas() && len(p.CeilingCounters) == min(1, p.maxSize) && p.SizeAlone() && p.AlwaysConnected()
}

// mainQuotas returns the quotas that ask most of their classes.
func (p *Problem) mainQuotas() *quotas {
	classes := p.Classes()
	if classes.Bin == nil {
		classes.Bin = make([]int32, p.Len())
	}
	q := newQuotas(p, classes.Bin, classes.Limit)
	return &q
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }
