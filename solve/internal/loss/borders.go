package loss

import "github.com/mbgm/mbgm-matroid/solve/internal/core"

// Borders is the objective whose loss is the number of pairs of neighbours that do not share
// a block. It depends on no totals, so a search counts it from the topology.
type Borders struct{ Tight }

// Cut returns that number for a partition.
func Cut(in *core.Instance, part *core.Partition) (pairs int) {
	for u, head := range part.Head {
		for _, v := range in.Neighbours(int32(u)) {
			if int(v) > u && (head == core.None || part.Head[v] != head) {
				pairs++
			}
		}
	}
	return pairs
}
