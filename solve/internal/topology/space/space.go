// Package space is the topology in which any units of one stratum may share a block, and
// distance alone says which are near.
package space

import (
	"context"
	"maps"
	"slices"
	"sync"

	"github.com/mbgm/mbgm-matroid/solve/internal/core"
	"github.com/mbgm/mbgm-matroid/solve/internal/seed"
)

// A Space is a [core.Topology].
type Space struct {
	in         *core.Instance
	components func() *core.Lists
	links      links // nil until a run of annealing wants them
}

// New returns the space of an instance. Strata are in the caller's numbering, or nil.
func New(in *core.Instance, strata []int) *Space {
	return &Space{in: in, components: sync.OnceValue(func() *core.Lists { return Strata(in, strata) })}
}

// Strata lists the units of each stratum. Strata and units are in increasing order.
func Strata(in *core.Instance, strata []int) *core.Lists {
	lists := &core.Lists{Units: make([]int32, 0, in.Len())}
	if strata == nil {
		for u := range int32(in.Len()) {
			lists.Units = append(lists.Units, u)
		}
		lists.End()
		return lists
	}
	members := map[int][]int32{}
	for u, element := range in.Order {
		members[strata[element]] = append(members[strata[element]], int32(u))
	}
	for _, stratum := range slices.Sorted(maps.Keys(members)) {
		lists.Units = append(lists.Units, members[stratum]...)
		lists.End()
	}
	return lists
}

func (s *Space) AlwaysConnected() bool    { return true }
func (s *Space) Components() *core.Lists  { return s.components() }
func (s *Space) Neighbours(int32) []int32 { return nil }

func (s *Space) Seed(ctx context.Context) (*core.Partition, error) { return seed.Clusters(ctx, s.in) }

func (s *Space) NewWalker(w *core.Worker) core.Walker { return &walker{w: w} }
