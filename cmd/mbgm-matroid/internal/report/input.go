// Package report draws a solved problem: as one self-contained HTML page, or as
// its map or scatter plot in SVG.
//
// The page has no script and loads nothing. It stays under 5 MB however many
// units there are, and the same input gives the same bytes.
package report

import (
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/geo"
	"github.com/mbgm/mbgm-matroid/metric"
	"github.com/mbgm/mbgm-matroid/solve"
)

// Input is what a report shows. Every slice of units is numbered as Result.Block
// is. Only Result and Space are required.
type Input struct {
	Source      string // the table's path; the title shows its last part
	Command     string // the command line, quoted for a shell
	Version     string // of the program
	Method      string // "best", "fast" or "paper"
	Requirement string // continues the sentence "Every block …"
	Distance    string // continues the sentence "Distance is …"
	// Notes are whole sentences that the reader should not miss, such as how many
	// rows were dropped for missing cells.
	Notes []string

	Result *solve.Result
	// Assumption, if not empty, continues the sentence "The bound assumes that …".
	Assumption string
	// Shortcut says that the distances are known to break the triangle inequality.
	Shortcut bool
	// MaxSize and Adjacency are the problem's.
	MaxSize   int
	Adjacency [][2]int
	// AskedBlocks is the number of blocks that was asked for, or 0.
	AskedBlocks int
	// Slack, if above 1, is the factor by which the cost could rise for a lower loss.
	Slack float64
	// Loss, if it has a name, is what was lowered once the cost was settled.
	Loss Loss
	// Space is the problem's. It lays out the plot where the covariates do not:
	// when there are none, or more than two.
	Space metric.Space

	// Names and Columns are the covariates in the table's own units, before
	// scaling. They are empty for a distance matrix.
	Names   []string
	Columns [][]float64
	// Geographic says that the two covariates are latitude and longitude.
	Geographic bool

	// Treatment names the column whose classes are Classes, and Class gives each
	// unit's index in Classes. All are empty without a treatment.
	Treatment string
	Classes   []string
	Class     []int
	// Target marks the classes that the matching weights stand for. Nil marks all.
	Target []bool

	// Dropped is the number of rows that are no units, for their missing cells.
	Dropped int
	// Row returns the number by which the user knows a unit's row. Nil counts
	// from 1.
	Row func(unit int) int
	// IDColumn, if not empty, is the column that names units, and IDs returns its cells
	// for some units in increasing order. If it fails, units are named by row.
	IDColumn string
	IDs      func(units []int) ([]string, error)

	// Map, if not nil, is drawn. Its first shape is that of row 1.
	Map *geo.Map
	// Sums are the columns whose totals are constrained.
	Sums []Sum
}

// A Sum is a column of amounts, one for each unit.
type Sum struct {
	Name    string
	Amounts []float64
}

// A Loss is a second objective and its value.
type Loss struct {
	Name   string // a word or two, such as "Information loss"
	Value  float64
	Whole  bool   // the value is a count
	Detail string // a few words on what it measures
}
