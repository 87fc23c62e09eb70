package geo

import "github.com/mbgm/mbgm-matroid/metric"

// Locate returns the distances between the centres of n shapes, of which row gives the
// numbers, and the centres' coordinates. On a map in degrees these are kilometres along the
// Earth, and latitude and longitude. Otherwise they are the map's own units, and x and y. An
// empty shape lies at the origin.
func (m *Map) Locate(n int, row func(int) int) (space *metric.Points, columns [][]float64, err error) {
	x, y := make([]float64, n), make([]float64, n)
	for at := range n {
		if s := m.Shapes[row(at)]; !s.Empty() {
			centre := s.Centre()
			x[at], y[at] = centre.X(), centre.Y()
		}
	}
	columns, options := [][]float64{x, y}, metric.Options{Scale: metric.Unscaled}
	if m.InDegrees() {
		columns, options.Metric = [][]float64{y, x}, metric.Haversine
	}
	space, err = metric.FromColumns(columns, options)
	return space, columns, err
}
