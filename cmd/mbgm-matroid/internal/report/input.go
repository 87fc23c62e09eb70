// Package report draws a solved problem: as one self-contained HTML page, or as
// a scatter plot in SVG.
//
// The page has no script and loads nothing. Its size does not grow with the
// number of units, and the same input gives the same bytes.
package report

import (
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

	// Row returns the number by which the user knows a unit's row. Nil counts
	// from 1.
	Row func(unit int) int
}
