// Package loss holds the objectives that annealing can lower once the cost is settled.
// Each is on units in the solver's numbering.
package loss

import "github.com/mbgm/mbgm-matroid/solve/internal/core"

// An Objective is what annealing lowers beside the sum of all units' widths. Its
// loss is the sum of the blocks' own losses, plus the squared length of one vector,
// the imbalance, to which every block adds a share. Both depend only on a few
// totals over a block's units.
type Objective interface {
	// Size returns the length of a block's totals, and that of the imbalance.
	Size() (totals, imbalance int)
	// Add adds u to a block's totals, or with a sign of -1 takes it out.
	Add(totals []float64, u int32, sign float64)
	// Price returns a block's own loss, and adds sign times its share to imbalance.
	Price(totals, imbalance []float64, sign float64) float64
}

// Tight is the objective that adds nothing to the widths.
type Tight struct{}

func (Tight) Size() (totals, imbalance int)           { return 0, 0 }
func (Tight) Add([]float64, int32, float64)           {}
func (Tight) Price(_, _ []float64, _ float64) float64 { return 0 }

// Of returns the objective's loss on a partition, and the imbalance.
func Of(o Objective, part *core.Partition) (loss float64, imbalance []float64) {
	size, length := o.Size()
	totals, imbalance := make([]float64, size), make([]float64, length)
	for u, head := range part.Head {
		if size > 0 && head == int32(u) {
			clear(totals)
			for v := head; v != core.None; v = part.Next[v] {
				o.Add(totals, v, 1)
			}
			loss += o.Price(totals, imbalance, 1)
		}
	}
	return loss + SquaredLength(imbalance), imbalance
}

// SquaredLength returns the sum of the squares of vector.
func SquaredLength(vector []float64) (sum float64) {
	for _, x := range vector {
		sum += float64(x * x)
	}
	return sum
}
