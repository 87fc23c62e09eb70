package adjacency

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/delaunay"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/geo"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/usage"
	"github.com/mbgm/mbgm-matroid/internal/geometry"
	"github.com/mbgm/mbgm-matroid/internal/parallel"
	"github.com/mbgm/mbgm-matroid/metric"
)

// A cloud is the units that have a place, as points.
type cloud struct {
	rows    []int // by point
	space   *metric.Points
	columns [][]float64 // the points before scaling; under haversine, latitude and longitude
}

// readPoints adds the neighbours of knn or delaunay.
func (f *Flags) readPoints(ctx context.Context, space metric.Space, units Units, rows *pairs) error {
	c, err := f.cloudOf(space, units)
	if err != nil || len(c.rows) == 0 {
		return err
	}
	var sites [][]int
	var edges [][2]int
	if k, isKNN := f.knn(); isKNN {
		sites = groupAlike(len(c.rows), func(a, b int) int { return slices.Compare(c.space.At(a), c.space.At(b)) })
		k = min(k, len(sites)-1)
		if k > maxPairs/len(sites) {
			return usage.Errorf("--adjacency %s would list more than %d pairs of neighbours, which is the limit: lower K", f.source, maxPairs)
		}
		edges = c.nearest(ctx, sites, k, parallel.Workers(units.Data.Options().Threads))
	} else if sites, edges, err = c.triangulate(); err != nil {
		return err
	}
	return cmp.Or(ctx.Err(), c.addPairs(sites, edges, rows))
}

// cloudOf returns the centroids of a map's features that have geometry, or else the covariates.
func (f *Flags) cloudOf(space metric.Space, units Units) (c cloud, err error) {
	m := geo.Of(units.Data.Table().Origin())
	for unit := range units.Data.Units {
		if m == nil || hasShape(units.Data, unit) {
			c.rows = append(c.rows, units.Data.Row(unit))
		}
	}
	points, isPoints := space.(*metric.Points)
	switch {
	case m == nil && !isPoints:
		err = usage.Errorf("--adjacency %s needs points, which --distances does not have: give --covariates, a map, or a file of neighbours", f.source)
	case m == nil:
		c.space, c.columns = points, units.Covariates
	case len(c.rows) > 0:
		c.space, c.columns, err = m.Locate(len(c.rows), func(point int) int { return c.rows[point] })
	}
	return c, err
}

// groupAlike sorts points into sites, each of which lists identical points in order.
func groupAlike(points int, compare func(a, b int) int) (sites [][]int) {
	order := make([]int, points)
	for point := range order {
		order[point] = point
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(compare(a, b), a-b) })
	start := 0
	for end := 1; end <= points; end++ {
		if end == points || compare(order[start], order[end]) != 0 {
			sites, start = append(sites, order[start:end]), end
		}
	}
	return sites
}

// nearest pairs each site with the k nearest others, of which there must be so many.
func (c cloud) nearest(ctx context.Context, sites [][]int, k, workers int) [][2]int {
	dims := len(c.space.At(0))
	coordinates := make([]float64, 0, dims*len(sites))
	for _, site := range sites {
		coordinates = append(coordinates, c.space.At(site[0])...)
	}
	index := geometry.FromPoints(coordinates, dims, geometry.Norm(c.space.Metric()), workers)
	edges := make([][2]int, k*len(sites))
	const batch = 4096 // sites to a task
	parallel.Ranges(workers, len(sites), batch, func(_, lo, hi int) {
		if ctx.Err() != nil {
			return
		}
		places := make([]int32, hi-lo)
		for at := range places {
			places[at] = int32(lo + at)
		}
		index.NewSearcher().NearestEach(places, k+1, nil, func(at int, found []geometry.Neighbour) {
			for rank, near := range found[1:] { // the first is the site itself
				edges[k*(lo+at)+rank] = [2]int{int(index.Order[lo+at]), int(index.Order[near.Unit])}
			}
		})
	})
	return edges
}

// triangulate returns the sites, and the edges of their Delaunay triangulation.
func (c cloud) triangulate() (sites [][]int, edges [][2]int, err error) {
	var plane [2][]float64
	for axis := range plane {
		plane[axis] = make([]float64, len(c.rows))
	}
	switch dims := len(c.space.At(0)); {
	case c.space.Metric() == metric.Haversine:
		// A degree of longitude is shortened to its length in the middle of the map.
		latitude, longitude := c.columns[0], c.columns[1]
		shrink := math.Cos((slices.Min(latitude) + slices.Max(latitude)) / 2 * math.Pi / 180)
		for point := range c.rows {
			plane[0][point], plane[1][point] = shrink*longitude[point], latitude[point]
		}
	case dims > len(plane):
		return nil, nil, usage.Errorf("--adjacency delaunay needs points in a plane, but the covariates have %d dimensions: give two, or use --adjacency knn=K", dims)
	default:
		for point := range c.rows {
			for axis, value := range c.space.At(point) {
				plane[axis][point] = value
			}
		}
	}
	snapped := delaunay.Snap(plane[0], plane[1])
	sites = groupAlike(len(snapped), func(a, b int) int { return slices.Compare(snapped[a][:], snapped[b][:]) })
	distinct := make([]delaunay.Point, len(sites))
	for at, site := range sites {
		distinct[at] = snapped[site[0]]
	}
	return sites, delaunay.Edges(distinct), nil
}

// addPairs turns edges between sites into pairs of rows. The points of a site form a path,
// and each is a neighbour of the first point of every neighbouring site. So a crowded site
// can be divided among blocks, and its pairs do not grow with the square of its points.
func (c cloud) addPairs(sites [][]int, edges [][2]int, rows *pairs) (err error) {
	add := func(a, b int) { err = cmp.Or(err, rows.add(c.rows[a], c.rows[b])) }
	*rows = slices.Grow(*rows, len(edges))
	for _, site := range sites {
		for at := 1; at < len(site); at++ {
			add(site[at-1], site[at])
		}
	}
	for _, edge := range edges {
		from, to := sites[edge[0]], sites[edge[1]]
		for _, point := range from {
			add(point, to[0])
		}
		for _, point := range to[1:] {
			add(point, from[0])
		}
		if err != nil {
			break
		}
	}
	return err
}
