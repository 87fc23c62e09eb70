package seed

import (
	"context"
	"math"
	"slices"

	"github.com/mbgm/mbgm-matroid/internal/geometry"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

const (
	// largeBasis is the size of basis from which discs may pay. Below it, lists of
	// neighbours are cheap and annealing can reshape whole blocks.
	largeBasis = 64
	// recentrings is how often a disc around an outlier moves towards its basis.
	recentrings = 3
	// triesPerDisc is how many seeds are tried for each disc's worth of units.
	triesPerDisc = 3
	// tighter is the share of its present disc's radius below which a seed's own disc
	// is worth a basis.
	tighter = 0.9
)

// discs seeds blocks whose bases are large and lie scattered among many more units,
// as the spanning trees of a sparse graph do. Such blocks must overlap in space.
//
// Each block is a disc, a ball around a centre, of which it claims only a basis. The
// first discs cover the units from the outside in, while the scarce units that the
// outliers need are still free. More are then laid where they are tighter. Last, every
// unclaimed unit joins the smallest disc that covers it. One search is held at a time,
// so memory is linear whatever the rank.
type discs struct {
	*builder
	w         *core.Worker
	size      int // the units that a disc usually takes to hold a basis
	free      []bool
	unclaimed *geometry.Subset
	radius    []float64 // by unit: of the smallest disc that covers it
	home      []int32   // by unit: that disc's block
	list      []int32
}

type disc struct {
	centre int32
	radius float64
	basis  []int32
}

// discSize returns how many of a unit's nearest neighbours usually hold a basis.
func discSize(w *core.Worker) int {
	const samples = 5 // a median that one or two outliers do not move
	var sizes [samples]int
	for i := range sizes {
		u := int32((2*i + 1) * w.Len() / (2 * samples))
		radius, _ := w.Radius(u)
		sizes[i] = len(w.Within(u, radius.Value))
	}
	slices.Sort(sizes[:])
	return sizes[samples/2]
}

func (b *builder) layDiscs(ctx context.Context, w *core.Worker, size int) {
	n := b.Len()
	d := discs{builder: b, w: w, size: size, free: slices.Repeat([]bool{true}, n), home: make([]int32, n)}
	d.unclaimed, d.radius = b.Subset(d.free), slices.Repeat([]float64{math.Inf(1)}, n)
	seeds := slices.DeleteFunc(d.outsideIn(), func(u int32) bool { return !b.Needs(u) })
	// Every try costs a long search, so few may fail. joinRest takes what is left.
	failures := triesPerDisc * (1 + n/size)
	for _, u := range seeds {
		if d.free[u] && math.IsInf(d.radius[u], 1) && failures > 0 && ctx.Err() == nil && !d.lay(u, recentrings) {
			failures--
		}
	}
	for i := len(seeds) - 1; i >= 0 && ctx.Err() == nil; i -= 1 + size/triesPerDisc {
		if u := seeds[i]; d.free[u] && !math.IsInf(d.radius[u], 1) {
			d.lay(u, 0)
		}
	}
	for _, u := range seeds {
		if head := d.home[u]; d.free[u] && !math.IsInf(d.radius[u], 1) {
			b.part.Link(u, head)
			b.size[head]++
		}
	}
}

// outsideIn returns all units, the farthest from their middle first. The middle is
// that of a sample, the one whose distances to the others have the least sum.
func (d *discs) outsideIn() []int32 {
	const sample = 256 // all its pairs cost less than one disc
	step := int32(1 + d.Len()/sample)
	middle, least := int32(0), math.Inf(1)
	for u := int32(0); int(u) < d.Len(); u += step {
		sum := 0.0
		for v := int32(0); int(v) < d.Len(); v += step {
			sum += d.Distance(u, v)
		}
		if sum < least {
			middle, least = u, sum
		}
	}
	keys, units := make([]uint64, d.Len()), make([]int32, d.Len())
	for u := range keys {
		keys[u] = sortKey(d.Distance(middle, int32(u)), u)
	}
	slices.Sort(keys)
	for i, key := range keys {
		units[len(keys)-1-i] = int32(key)
	}
	return units
}

// lay makes a block of a disc that covers u, if it finds one that is clearly smaller
// than the one that does. A disc centred on an outlier is half empty and twice as
// wide as it need be, so it is centred again between u and its basis.
func (d *discs) lay(u int32, recentrings int) bool {
	best := d.around(u, tighter*d.radius[u])
	for try := 0; try < recentrings && best.basis != nil; try++ {
		centre := d.between(u, best)
		if centre == best.centre {
			break
		}
		next := d.around(centre, best.radius)
		next.radius = max(next.radius, d.Distance(u, centre))
		if next.basis == nil || next.radius >= best.radius {
			break
		}
		best = next
	}
	if best.basis == nil || 2*best.radius > d.Limit && d.Diameter(best.basis).Distance > d.Limit {
		return false
	}
	d.part.Store(best.basis, 2*best.radius)
	head := best.basis[0]
	d.builder.size[head] = int32(len(best.basis))
	for _, v := range best.basis {
		d.free[v] = false
	}
	for _, n := range d.w.Within(best.centre, min(best.radius, d.Limit/2)) {
		if best.radius < d.radius[n.Unit] {
			d.radius[n.Unit], d.home[n.Unit] = best.radius, head
		}
	}
	return true
}

// around returns the disc of the unclaimed basis nearest to centre. It has no basis
// if there is none within the given radius.
func (d *discs) around(centre int32, within float64) disc {
	const (
		growth       = 3 // of the search, after one that found no basis; the first is half a step up
		readPerFound = 4 // units that a search may read, which leaves it nearly exact
	)
	for k := growth * d.size / 2; ; k *= growth {
		d.w.Patience = max(tileSize, readPerFound*k)
		near := d.w.Nearest(centre, min(k, d.Len()), d.unclaimed)
		d.list = d.list[:0]
		for _, n := range near {
			if n.Distance <= min(within, d.Limit) {
				d.list = append(d.list, n.Unit)
			}
		}
		if basis := d.w.Basis(nil, d.list); len(basis) > 0 {
			return disc{centre, d.Distance(centre, basis[len(basis)-1]), basis}
		}
		if len(d.list) < k {
			return disc{}
		}
	}
}

// between returns the unit of a disc's basis that is nearest to both u and the last
// few units of that basis, which are the scarce ones that set its radius.
func (d *discs) between(u int32, last disc) int32 {
	const scarce = 3
	ends := append([]int32{u}, last.basis[max(0, len(last.basis)-scarce):]...)
	centre, least := last.centre, last.radius
	for _, v := range last.basis {
		if reach := d.w.Reach(v, ends); reach < least {
			centre, least = v, reach
		}
	}
	return centre
}
