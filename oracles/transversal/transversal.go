// Package transversal is the matroid of staffing. Each unit can fill some
// roles, each role has some places, and a set is independent when each of its
// units can be given a place of its own.
//
// A block spans it when it can fill as many places at once as the whole
// population can. [Oracle.Shortage] says whether that is all of them.
package transversal

import (
	"fmt"
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/oracles/internal/grow"
	"github.com/mbgm/mbgm-matroid/oracles/internal/packed"
)

// An Oracle is a transversal matroid. It is a [framework.Grower] and a
// [framework.CircuitFinder]. An element costs one search for an augmenting path,
// which at worst reads the roles of every member of the set.
type Oracle struct {
	starts []int32 // element e can fill roles[starts[e]:starts[e+1]]
	roles  []int32
	places []int
	teams  *grow.Pool[*team]
}

// New returns the matroid in which element i can fill any one of roles[i], and
// role r has places[r] places. Roles count from 0.
func New(roles [][]int, places []int) (*Oracle, error) {
	total := 0
	for _, own := range roles {
		total += len(own)
	}
	if max(total, len(roles), len(places)) >= packed.Limit {
		return nil, fmt.Errorf("transversal: at most %d elements, roles and pairs of the two are supported", packed.Limit-1)
	}
	if r := slices.IndexFunc(places, func(n int) bool { return n < 0 }); r >= 0 {
		return nil, fmt.Errorf("transversal: role %d has %d places, which is negative", r, places[r])
	}
	o := &Oracle{starts: make([]int32, len(roles)+1), roles: make([]int32, 0, total), places: slices.Clone(places)}
	for e, own := range roles {
		for _, r := range own {
			if r < 0 || r >= len(places) {
				return nil, fmt.Errorf("transversal: element %d can fill role %d, but there are %d roles, counted from 0", e, r, len(places))
			}
			o.roles = append(o.roles, int32(r))
		}
		o.starts[e+1] = int32(len(o.roles))
	}
	o.teams = grow.NewPool(o.newTeam)
	return o, nil
}

func (o *Oracle) rolesOf(e int) []int32 { return o.roles[o.starts[e]:o.starts[e+1]] }

// Len returns the number of elements.
func (o *Oracle) Len() int { return len(o.starts) - 1 }

// Independent reports whether all of set can have a place at once.
func (o *Oracle) Independent(set []int) bool { return o.teams.Independent(set) }

// NewSet returns an empty set.
func (o *Oracle) NewSet() framework.Set { return o.newTeam() }

// Circuits implements [framework.CircuitFinder]. An element can replace the
// holders of every role that its search reaches. No role is closed to it, since
// no member was turned down.
func (o *Oracle) Circuits(dst *framework.Lists, independent, elements []int) {
	t := o.teams.Get()
	defer o.teams.Put(t)
	for _, member := range independent {
		t.Add(member)
	}
	for _, e := range elements {
		if t.search(e) == none {
			start := len(dst.Items)
			for _, r := range t.queue {
				for _, holder := range t.roles[r].holders {
					dst.Items = append(dst.Items, int(holder))
				}
			}
			holders := dst.Items[start:]
			slices.Sort(holders)
			for i, holder := range holders {
				holders[i] = t.members[holder]
			}
			dst.Items = append(dst.Items, e)
		}
		dst.End()
	}
}

// Shortage returns nil if all elements together can fill every place. Otherwise
// it returns Hall's witness: some roles, in increasing order, and the number of
// elements that can fill any of them, which is less than their places.
func (o *Oracle) Shortage() (roles []int, candidates int) {
	t := o.newTeam()
	for e := range o.Len() {
		t.Add(e)
	}
	// A role is short if it has a vacancy, or if one of its holders could move to
	// a role that is short.
	lenders := make([][]int, len(o.places))
	short := make([]bool, len(o.places))
	for r, state := range t.roles {
		for _, holder := range state.holders {
			for _, other := range o.rolesOf(t.members[holder]) {
				lenders[other] = append(lenders[other], r)
			}
		}
		if len(state.holders) < o.places[r] {
			roles, short[r] = append(roles, r), true
		}
	}
	for i := 0; i < len(roles); i++ {
		candidates += len(t.roles[roles[i]].holders)
		for _, lender := range lenders[roles[i]] {
			if !short[lender] {
				roles, short[lender] = append(roles, lender), true
			}
		}
	}
	slices.Sort(roles)
	return roles, candidates
}
