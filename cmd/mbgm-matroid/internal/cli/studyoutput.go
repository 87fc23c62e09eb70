package cli

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/atomicfile"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/stats"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/words"
)

// analysisVersion is the format_version of the records of the analysis commands and of generate.
const analysisVersion = 1

// A studyRecord starts the output of balance and of estimate.
type studyRecord struct {
	FormatVersion int         `json:"format_version"`
	Treatment     string      `json:"treatment"`
	Target        []string    `json:"target"` // nil for all units
	Rows          int         `json:"rows"`
	Units         int         `json:"units"` // in blocks
	Blocks        int         `json:"blocks"`
	Arms          []armRecord `json:"arms"`
}

type armRecord struct {
	Arm       string  `json:"arm"`
	Units     int     `json:"units"` // with a positive weight
	Effective float64 `json:"effective_size"`
}

func (s *study) record(samples []stats.Sample) studyRecord {
	r := studyRecord{FormatVersion: analysisVersion, Treatment: s.treatment.Name, Rows: s.data.Rows, Blocks: len(s.blocks.Levels)}
	for _, block := range s.Block {
		if block >= 0 {
			r.Units++
		}
	}
	for arm, sample := range samples {
		r.Arms = append(r.Arms, armRecord{s.arms[arm], sample.Weighted, sample.Effective})
		if s.Target != nil && s.Target[arm] {
			r.Target = append(r.Target, s.arms[arm])
		}
	}
	return r
}

// population continues the sentence "The weights stand for …".
func (r studyRecord) population() string {
	if r.Target == nil {
		return "all units in blocks"
	}
	return "the units with " + table.Safe(r.Treatment+" = "+strings.Join(r.Target, " or "))
}

// sizes returns the lines that end both tables.
func (r studyRecord) sizes() string {
	rows := [][]string{{table.Safe(r.Treatment), "units", "effective size"}}
	for _, arm := range r.Arms {
		rows = append(rows, []string{table.Safe(arm.Arm), strconv.Itoa(arm.Units), fmt.Sprintf("%.1f", arm.Effective)})
	}
	text := aligned(rows) + fmt.Sprintf("\n%s in %s", words.Count(r.Units, "unit"), words.Count(r.Blocks, "block"))
	if r.Units < r.Rows {
		text += fmt.Sprintf("; %s with no block or left out", words.Count(r.Rows-r.Units, "row"))
	}
	return text + ".\n"
}

// aligned lays out rows with the first column to the left and the others to the right.
func aligned(rows [][]string) string {
	width := 0
	for _, row := range rows {
		width = max(width, len([]rune(row[0])))
	}
	var figures strings.Builder
	w := tabwriter.NewWriter(&figures, 0, 0, 3, ' ', tabwriter.AlignRight)
	for _, row := range rows {
		fmt.Fprintln(w, strings.Join(row[1:], "\t")+"\t")
	}
	_ = w.Flush() // a strings.Builder cannot fail
	var text strings.Builder
	for at, line := range strings.SplitN(figures.String(), "\n", len(rows)+1)[:len(rows)] {
		fmt.Fprintf(&text, "%-*s%s\n", width, rows[at][0], line)
	}
	return text.String()
}

// decimals writes x with as many decimals as give scale the wanted significant digits.
func decimals(x, scale float64, digits int) string {
	if scale == 0 || math.IsNaN(scale) {
		scale = x
	}
	scale = math.Abs(scale)
	if scale < 1e-6 || math.Abs(x) >= 1e15 {
		return strconv.FormatFloat(x, 'g', 4, 64)
	}
	text := strconv.FormatFloat(x, 'f', max(0, digits-1-int(math.Floor(math.Log10(scale)))), 64)
	if strings.Trim(text, "-0.") == "" {
		return strings.TrimPrefix(text, "-")
	}
	return text
}

// writeRecord writes a record as JSON or, if not asJSON, as its text.
func writeRecord(w io.Writer, record fmt.Stringer, asJSON bool) error {
	if !asJSON {
		_, err := fmt.Fprint(w, record)
		return err
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(record)
}

// checkTableOutputs refuses outputs that clash with each other or with the inputs, for
// a command that has --out and --summary.
func checkTableOutputs(cmd *cobra.Command, inputs []string, outputs ...string) error {
	return cmp.Or(
		refuseEmpty(cmd.Flags(), "out", "summary"),
		refuseSharing("standard output, which is the default of --out", outputs...),
		atomicfile.Check(outputs, inputs),
	)
}
