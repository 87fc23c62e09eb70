package adjacency

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/cell"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/words"
)

// A weightKind says what a cell beside a pair, or in a matrix, holds.
type weightKind int

const (
	isWeight weightKind = iota // a number, or a truth value as 0 or 1
	noWeight                   // nothing, or a word for that
	isText
)

func parseWeight(text []byte) (float64, weightKind) {
	text = bytes.TrimRight(text, ",}") // the end of NetworkX's {'weight': 2}
	for _, mark := range []byte(".,") {
		if x, ok := cell.ParsePlain(text, mark); ok {
			return x, isWeight
		}
	}
	switch strings.ToLower(string(text)) {
	case "true", "yes":
		return 1, isWeight
	case "false", "no":
		return 0, isWeight
	case "", ".", "na", "nan", "<na>", "n/a", "#n/a", "null", "none", "inf":
		return 0, noWeight
	}
	return 0, isText
}

// A meaning is what a column's name says of a 0 in it.
type meaning int

const (
	attribute meaning = iota // nothing
	strength                 // the two are no neighbours
	distance                 // the two are in one place
)

var (
	weightName   = regexp.MustCompile(`weight|^(w|wt|w_?ij|val|values?|freq)$`)
	distanceName = regexp.MustCompile(`^(.*[_. ])?(dist|distances?|len|length|km|miles|metres|meters|cost|time|minutes)([_. ].*)?$`)
	// truthName also matches the names that programs give to a column that has none.
	truthName = regexp.MustCompile(`adjacen|neighbou?r|connect|contigu|touch|^(adj|linked|edge|data|[vx]?\d*)$`)
)

func meaningOf(name string) meaning {
	switch {
	case weightName.MatchString(name):
		return strength
	case distanceName.MatchString(name):
		return distance
	case truthName.MatchString(name):
		return strength
	}
	return attribute
}

// isMeasure reports whether a column's name says that it holds no ids.
func isMeasure(name string) bool {
	return weightName.MatchString(name) || distanceName.MatchString(name) || slices.Contains([]string{"n", "count", "flow", "rank"}, name)
}

// A weightColumn gathers what a column beside the pairs says against them.
type weightColumn struct {
	column  int
	label   string // for messages
	meaning meaning

	zeros, absent []int32 // places among the pairs
	weight        float64 // the first that is not 0
	varied        bool    // there are others
	hasText       bool
}

// add takes the column's cell for the pair at a place.
func (c *weightColumn) add(place int, text []byte) {
	if c.hasText {
		return
	}
	switch x, kind := parseWeight(text); {
	case kind == isText:
		c.hasText = true
	case kind == noWeight:
		c.absent = append(c.absent, int32(place))
	case x == 0:
		c.zeros = append(c.zeros, int32(place))
	case c.weight == 0:
		c.weight = x
	default:
		c.varied = c.varied || x != c.weight
	}
}

// dropZeros removes the pairs that a file lists only to say that they are no neighbours,
// and reports whether there were any.
//
// A file that lists every pair is a matrix in long form, and 0 or no value then marks no
// pair. In a shorter list, 0 may also be the distance between two units in one place, so
// it marks no pair only in a column of weights that has just one other value. Among varied
// weights a few zeros are kept, with a note. Many are an error, since few units share a place.
func (g *Graph) dropZeros(file string, rows *pairs, columns []*weightColumn) (bool, error) {
	columns = slices.DeleteFunc(columns, func(c *weightColumn) bool {
		return c.hasText || len(c.zeros)+len(c.absent) == 0 || c.weight == 0 && (c.meaning != strength || len(c.zeros) == 0)
	})
	if len(columns) == 0 {
		return false, nil
	}
	complete := rows.complete()
	deciding := slices.DeleteFunc(slices.Clone(columns), func(c *weightColumn) bool {
		return c.meaning != strength || !complete && len(c.zeros) == 0
	})
	if complete && len(deciding) == 0 {
		deciding = columns
	}
	if len(deciding) == 0 {
		for _, c := range columns {
			if c.meaning == attribute && len(c.zeros) > 0 && !c.varied {
				g.note(`%s: %s is 0 for %s of %s; if that means that they are none, call the column "weight"`,
					file, c.label, words.Count(len(c.zeros), "pair"), g.neighbours())
			}
		}
		return false, nil
	}
	c := deciding[0]
	if slices.ContainsFunc(deciding, func(other *weightColumn) bool { return !slices.Equal(other.zeros, c.zeros) }) {
		return false, fmt.Errorf("%s: %s and %s are 0 for different pairs, and either may say which are no %s: keep only one of them",
			file, c.label, deciding[1].label, g.neighbours())
	}
	if c.weight == 0 || c.varied && !complete {
		doubt := fmt.Sprintf("%s: %s is 0 for %s, which may be no %s, or %[4]s at no distance", file, c.label, words.Count(len(c.zeros), "pair"), g.neighbours())
		if c.varied && 2*len(c.zeros) >= len(*rows) {
			return false, fmt.Errorf(`%s: remove those rows, or keep them by calling the column "distance"`, doubt)
		}
		advice := "They are kept as neighbours: if they are none, the blocks may not be connected, so remove those rows"
		if g.ofRivals {
			advice = "They are kept apart: if they may share a block, remove those rows"
		}
		g.note("%s. %s", doubt, advice)
		return false, nil
	}
	places := c.zeros
	if complete {
		places = append(places, c.absent...)
	}
	rows.remove(places)
	g.note("%s: left out %s with 0 or no value in %s, as no %s", file, words.Count(len(places), "pair"), c.label, g.neighbours())
	return true, nil
}

// fewestComplete is the fewest units among which it is odd that all are neighbours. A
// triangle is an ordinary graph.
const fewestComplete = 4

// complete reports whether every two of the rows that are named make a pair.
func (p pairs) complete() bool {
	distinct := slices.Compact(slices.Sorted(slices.Values(p)))
	// The lowest row then has a pair with each of the others.
	others := 0
	for others < len(distinct) && distinct[others]>>32 == distinct[0]>>32 {
		others++
	}
	if others+1 < fewestComplete || len(distinct) != others*(others+1)/2 {
		return false
	}
	named := map[uint32]bool{}
	for _, pair := range distinct {
		named[uint32(pair)], named[uint32(pair>>32)] = true, true
	}
	return len(named) == others+1
}

func (p *pairs) remove(places []int32) {
	const loop = 0 // which is never added
	for _, place := range places {
		(*p)[place] = loop
	}
	*p = slices.DeleteFunc(*p, func(pair uint64) bool { return pair == loop })
}
