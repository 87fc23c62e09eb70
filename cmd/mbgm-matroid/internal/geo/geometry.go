package geo

import "github.com/paulmach/orb"

// Geometry returns the shape as the simplest geometry that holds it: nil if it is empty,
// and a collection if it has parts of several dimensions.
func (s Shape) Geometry() orb.Geometry {
	all := appendParts(nil, s.Polygons, s.Multi)
	all = appendParts(all, s.Lines, s.Multi)
	all = appendParts(all, s.Points, s.Multi)
	switch len(all) {
	case 0:
		return nil
	case 1:
		return all[0]
	}
	return all
}

// appendParts appends the parts of one dimension, if there are any, as one geometry.
func appendParts[Part orb.Geometry, Parts interface {
	~[]Part
	orb.Geometry
}](all orb.Collection, parts Parts, multi bool) orb.Collection {
	switch {
	case len(parts) == 0:
		return all
	case len(parts) == 1 && !multi:
		return append(all, parts[0])
	}
	return append(all, parts)
}
