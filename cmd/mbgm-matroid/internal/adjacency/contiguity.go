package adjacency

import (
	"context"
	"fmt"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/geo"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/usage"
	"github.com/mbgm/mbgm-matroid/metric"
)

// readMap adds the pairs of features whose polygons touch. A feature without geometry
// touches none.
func (f *Flags) readMap(ctx context.Context, data *table.Data, rows *pairs) error {
	t := data.Table()
	m := geo.Of(t.Origin())
	if m == nil {
		return usage.Errorf("--adjacency %s needs polygons, but %s is no map: give GeoJSON, a GeoPackage or a shapefile as DATA, or use delaunay, knn=K or a file of neighbours",
			f.source, t.Name())
	}
	for unit := range data.Units {
		if s := m.Shapes[data.Row(unit)]; !s.Empty() && len(s.Polygons) == 0 {
			return fmt.Errorf("%s is a point or a line, but --adjacency %s needs polygons: use delaunay or knn=K, or list the neighbours in a file", whereRow(data, data.Row(unit)), f.source)
		}
	}
	contiguity := geo.Contiguity{Rook: f.rook(), Tolerance: f.tolerance}
	if !f.set.Changed("tolerance") {
		contiguity.Tolerance = m.DefaultTolerance()
	}
	return m.Neighbours(ctx, contiguity, data.Options().Threads, func(a, b int) error {
		if b >= data.Rows { // a footer
			return nil
		}
		return rows.add(a, b)
	})
}

// hasShape reports whether a unit is a feature with geometry.
func hasShape(data *table.Data, unit int) bool {
	m := geo.Of(data.Table().Origin())
	return m != nil && !m.Shapes[data.Row(unit)].Empty()
}

// centres returns the distances between the centres of the units' shapes, or nil if the
// table is no map. They mean nothing for a unit without a shape.
func centres(data *table.Data) metric.Space {
	m := geo.Of(data.Table().Origin())
	if m == nil {
		return nil
	}
	space, _, err := m.Locate(data.Units, data.Row)
	if err != nil {
		return nil
	}
	return space
}
