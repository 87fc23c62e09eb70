package solve

import (
	"context"
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// spreadCentres secures the factor of 4 for any rule. It raises bound, and returns a
// partition that costs at most four times as much.
//
// Let g be the bound. It picks centres more than 2g apart, with every required unit
// within 2g of one. The centres' balls of radius g are then disjoint. If each is
// enough, giving every unit to its nearest centre makes blocks no wider than 4g. If
// one is not, that centre's radius is a higher bound, and it tries again.
func spreadCentres(ctx context.Context, in *core.Instance, bound *core.Bound) (*core.Partition, error) {
	w := in.NewWorker()
	for {
		r := routine{Worker: w, g: bound.Value}
		r.findCentres(ctx, 2*r.g)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		higher, short := r.shortBall()
		if err := in.Err(); err != nil {
			return nil, err
		}
		if !short {
			return r.augment(r.disjointBalls()), nil
		}
		if higher.Value <= core.Above(r.g) && !w.Enough(core.Units(nil, w.Ball(higher.Units[0], higher.Value))) {
			return nil, framework.ErrNotRule // no radius is enough, though all units are
		}
		bound.Raise(higher)
	}
}

// disjointBalls returns a basis from each centre's ball. Distances that break the
// triangle inequality can make two meet. The later centre's units then join the
// block that took part of its basis.
func (r *routine) disjointBalls() *core.Lists {
	var bases, parts core.Lists
	r.Bases(&bases, &r.balls)
	holder := slices.Repeat([]int32{core.None}, r.Len()) // by unit: its part
	partOf := make([]int32, len(r.centres))
	for i := range r.centres {
		basis := bases.At(i)
		if taken := slices.IndexFunc(basis, func(u int32) bool { return holder[u] != core.None }); taken >= 0 {
			partOf[i] = holder[basis[taken]]
			continue
		}
		partOf[i] = int32(parts.Len())
		for _, u := range basis {
			holder[u] = partOf[i]
		}
		parts.Units = append(parts.Units, basis...)
		parts.End()
	}
	for u, centre := range r.nearest {
		if centre != core.None {
			r.nearest[u] = partOf[centre]
		}
	}
	return &parts
}
