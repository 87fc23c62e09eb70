package adjacency

import (
	"slices"
	"strings"
)

// What graph libraries call the two ends of an edge, and the column that numbers edges.
var (
	// plainNames mean nothing else, and also start or end longer names, as in from_id and to_id.
	plainNames = [][2]string{
		{"from", "to"}, {"source", "target"}, {"focal", "neighbor"}, {"focal", "neighbour"}, {"origin", "destination"}, {"src", "dst"},
	}
	// partNames only start or end longer names: ArcGIS's src_ID and IN_FID, QGIS's InputID, and a spatial join's id_left.
	partNames = [][2]string{{"src", "nbr"}, {"in_", "near_"}, {"input", "target"}, {"left", "right"}}
	// shortNames may mean something else, so their columns must hold ids.
	shortNames = [][2]string{
		{"u", "v"}, {"i", "j"}, {"row", "col"}, {"id1", "id2"}, {"id_1", "id_2"}, {"node1", "node2"}, {"var1", "var2"}, {"level_0", "level_1"},
		{"index", "variable"},
	}
	rowNames = []string{"", "unnamed: 0", "index", "edge", "edge_id", "fid", "objectid", "oid", "oid_"}
)

// firstColumn returns 1 if the table starts with a column of row names, and otherwise 0.
func (t *graphTable) firstColumn() int {
	if len(t.first) > 2 && slices.Contains(rowNames, strings.ToLower(t.first[0])) {
		return 1
	}
	return 0
}

// plainEnds returns the two columns of ids, if their names leave no doubt.
func (t *graphTable) plainEnds() (from, to int, ok bool) {
	for _, ends := range plainNames {
		if from, to := slices.Index(t.names, ends[0]), slices.Index(t.names, ends[1]); from >= 0 && to >= 0 {
			return from, to, true
		}
	}
	return 0, 0, false
}

// namedEnds returns the first two columns that are named as ends and hold ids. Two columns
// of ids before them are the better reading, as in a, b, from_year, to_year.
func (t *graphTable) namedEnds(s *sample) (from, to int, ok bool) {
	start := t.firstColumn()
	startsWithEnds := s.mayBeEnd(start) && s.mayBeEnd(start+1)
	for from := range t.names {
		for _, name := range t.otherEnds(from) {
			to := slices.Index(t.names, name)
			if to < 0 || startsWithEnds && min(from, to) > start+1 && name != "nid" {
				continue
			}
			if s.tally(from).mostlyIDs() && s.tally(to).mostlyIDs() {
				return from, to, true
			}
		}
	}
	return 0, 0, false
}

// otherEnds returns the names that the second end may have, if a column is the first.
func (t *graphTable) otherEnds(column int) (names []string) {
	name := t.names[column]
	for _, ends := range slices.Concat(plainNames, partNames) {
		if rest, ok := strings.CutPrefix(name, ends[0]); ok {
			names = append(names, ends[1]+rest)
		}
		if rest, ok := strings.CutSuffix(name, ends[0]); ok {
			names = append(names, rest+ends[1])
		}
	}
	for _, ends := range shortNames {
		if name == ends[0] {
			names = append(names, ends[1])
		}
	}
	if t.name(column+1) == "nid" { // ArcGIS puts the layer's own id field before it
		names = append(names, "nid")
	}
	return names
}

// startsWithNoEnd reports whether a column is constant or counts the rows, and the two
// after it would do as the ends. A chain with weights, 1 2 5 and then 2 3 1, is not in doubt.
func (t *graphTable) startsWithNoEnd(s *sample, column int) bool {
	isChain := s.counts[column+1] && !s.counts[column+2]
	suspect := s.tally(column).constant || s.counts[column] && !isChain
	isLoop := func(row []int32) bool { return row[column+1] == row[column+2] }
	return suspect && len(s.rows) >= shortestRun && !isMeasure(t.name(column+2)) && !s.holdsCounts(column+2) &&
		s.mayBeEnd(column+1) && s.mayBeEnd(column+2) && !slices.ContainsFunc(s.rows, isLoop)
}
