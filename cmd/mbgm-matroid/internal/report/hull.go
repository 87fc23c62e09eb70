package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
)

// hull returns the corners of the points' convex hull, by Andrew's monotone chain.
// It reorders the points.
func hull(points []point) []point {
	slices.SortFunc(points, func(a, b point) int { return cmp.Or(cmp.Compare(a.x, b.x), cmp.Compare(a.y, b.y)) })
	points = slices.Compact(points)
	if len(points) < 3 {
		return points
	}
	var corners []point
	for range 2 {
		floor := len(corners)
		for _, p := range points {
			for len(corners) >= floor+2 && turn(corners[len(corners)-2], corners[len(corners)-1], p) <= 0 {
				corners = corners[:len(corners)-1]
			}
			corners = append(corners, p)
		}
		corners = corners[:len(corners)-1]
		slices.Reverse(points)
	}
	return corners
}

func turn(a, b, c point) float64 { return (b.x-a.x)*(c.y-a.y) - (b.y-a.y)*(c.x-a.x) }

// outline returns the path that runs around points at distance r from their hull.
// Rounding them to half pixels bounds the number of corners.
func outline(points []point, r float64) string {
	for i, p := range points {
		points[i] = point{math.Round(2*p.x) / 2, math.Round(2*p.y) / 2}
	}
	corners := hull(points)
	if len(corners) == 1 {
		return circle(corners[0], r)
	}
	var path strings.Builder
	for k := range len(corners) + 1 {
		a, b := corners[k%len(corners)], corners[(k+1)%len(corners)]
		scale := r / math.Hypot(b.x-a.x, b.y-a.y)
		out := point{(b.y - a.y) * scale, (a.x - b.x) * scale}
		if k == 0 {
			path.WriteString("M")
		} else {
			fmt.Fprintf(&path, "A%.1f %.1[1]f 0 0 1 ", r)
		}
		fmt.Fprintf(&path, "%.1f %.1f", a.x+out.x, a.y+out.y)
		if k < len(corners) {
			fmt.Fprintf(&path, "L%.1f %.1f", b.x+out.x, b.y+out.y)
		}
	}
	return path.String() + "z"
}
