package cli

import (
	"fmt"
	"math"
	"slices"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/words"
)

// An aggregateRecord gives losses as percentages.
type aggregateRecord struct {
	FormatVersion int          `json:"format_version"`
	Rows          int          `json:"rows"`
	Units         int          `json:"units"` // in blocks
	Blocks        int          `json:"blocks"`
	Smallest      int          `json:"smallest_block"`
	Loss          float64      `json:"information_loss"` // the mean over the columns that vary
	Covariates    []lossRecord `json:"covariates"`

	varying int
}

type lossRecord struct {
	Name string  `json:"name"`
	Loss float64 `json:"information_loss"`
}

func newAggregateRecord(data *table.Data) *aggregateRecord {
	sizes := blockSizes(data.Columns[0])
	return &aggregateRecord{FormatVersion: analysisVersion, Rows: data.Rows, Units: data.Units, Blocks: len(sizes), Smallest: slices.Min(sizes)}
}

// add records the share that a column lost, which is NaN for a constant one.
func (r *aggregateRecord) add(name string, lost float64) {
	column := lossRecord{Name: name}
	if !math.IsNaN(lost) {
		column.Loss = 100 * lost
		r.varying++
		r.Loss += (column.Loss - r.Loss) / float64(r.varying)
	}
	r.Covariates = append(r.Covariates, column)
}

func (r *aggregateRecord) String() string {
	rows := [][]string{{"column", "lost"}}
	for _, c := range r.Covariates {
		rows = append(rows, []string{table.Safe(c.Name), fmt.Sprintf("%.3f%%", c.Loss)})
	}
	text := fmt.Sprintf("Averaged %s in %s, of which the smallest has %d. Information loss: %.3f%%.\n\n%s",
		words.Count(r.Units, "unit"), words.Count(r.Blocks, "block"), r.Smallest, r.Loss, aligned(rows))
	if r.Units < r.Rows {
		text += fmt.Sprintf("\n%s with no block or left out got no mean.\n", words.Count(r.Rows-r.Units, "row"))
	}
	return text
}
