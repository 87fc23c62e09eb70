package problem

import (
	"fmt"
	"math"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/covariate"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/geo"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/usage"
	"github.com/mbgm/mbgm-matroid/metric"
)

// byLocation reports whether units are compared by their location alone.
func (d Distance) byLocation() bool { return d.Matrix == "" && len(d.Covariates) == 0 }

// checkMap refuses a distance that needs a map, if the table is none.
func (d Distance) checkMap(t *table.Table) error {
	switch {
	case geo.Of(t.Origin()) != nil:
	case d.byLocation():
		return usage.Errorf("say which units are alike, with --covariates A,B or --distances FILE; " +
			"for places in a table, that is --covariates lat,lon --metric haversine, or --covariates x,y --scale none")
	case d.Location > 0:
		return usage.Errorf("--location needs a map, but %s is none: add its coordinates to --covariates, and weigh them with --weights", t.Name())
	}
	return nil
}

// locate is [geo.Map.Locate] for the units, each of which must have a shape.
func (p *Problem) locate() (*metric.Points, [][]float64, error) {
	m := geo.Of(p.Data.Table().Origin())
	for unit := range p.Data.Units {
		if m.Shapes[p.Data.Row(unit)].Empty() {
			return nil, nil, fmt.Errorf("%s, feature %d has no geometry, and so no location: remove it, or compare units by --covariates alone",
				p.Data.Table().Name(), p.Row(unit))
		}
	}
	if m.Unnamed() && m.InDegrees() {
		p.note("%s names no coordinate system and its coordinates fit the globe, so they are taken as longitude and latitude: "+
			"if they are not, assign a system (a shapefile's is its .prj file)", p.Data.Table().Name())
	}
	return m.Locate(p.Data.Units, p.Data.Row)
}

// placeOnMap makes the centroids the covariates, and sets the metric that suits them.
func (p *Problem) placeOnMap(d *Distance) error {
	space, columns, err := p.locate()
	if err != nil {
		return err
	}
	p.Space, d.Metric, d.Scale = space, space.Metric(), metric.Unscaled
	p.Covariates = &covariate.Set{Columns: columns, Names: []string{"x", "y"}, Source: []int{0, 1}}
	if d.Metric == metric.Haversine {
		p.Covariates.Names = []string{"latitude", "longitude"}
	}
	p.note("with no --covariates, units are compared by location: distance is %s", d)
	return nil
}

// addLocation adds the centroids to the scaled covariates. Their coordinates share one scale,
// so that the map keeps its shape, and together vary as much as one studentized covariate.
// Degrees become points in space, in kilometres.
func (p *Problem) addLocation(d Distance, covariates *metric.Points) error {
	places, _, err := p.locate()
	if err != nil {
		return err
	}
	location, factor := columnsOf(places), 1.0
	if places.Metric() == metric.Haversine {
		const earthRadius = 6371.0088 // kilometres
		factor = earthRadius
	}
	variance := totalVariance(location)
	if d.Scale != metric.Unscaled && variance > 0 {
		factor = 1 / math.Sqrt(variance)
	}
	weight := d.Location
	if d.Metric == metric.Euclidean { // as in --weights, it multiplies the squared difference
		weight = math.Sqrt(weight)
	}
	for _, column := range location {
		for unit := range column {
			column[unit] *= factor * weight
		}
	}
	p.Space, err = metric.FromColumns(append(columnsOf(covariates), location...), metric.Options{Scale: metric.Unscaled, Metric: d.Metric})
	if err != nil {
		return usage.Errorf("--location %v makes the distances too large to compute: give a lower weight", d.Location)
	}
	return nil
}

// totalVariance adds up the columns' sample variances. Unlike gonum's sums, it gives the same
// bits on every processor.
func totalVariance(columns [][]float64) (total float64) {
	for _, column := range columns {
		sum, squares, n := 0.0, 0.0, float64(len(column))
		for _, value := range column {
			sum += value - column[0] // a constant column then has no variance at all
		}
		for _, value := range column {
			deviation := value - column[0] - sum/n
			squares += float64(deviation * deviation)
		}
		total += squares / max(1, n-1)
	}
	return total
}

func columnsOf(points *metric.Points) [][]float64 {
	columns := make([][]float64, len(points.At(0)))
	for axis := range columns {
		columns[axis] = make([]float64, points.Len())
		for unit := range points.Len() {
			columns[axis][unit] = points.At(unit)[axis]
		}
	}
	return columns
}
