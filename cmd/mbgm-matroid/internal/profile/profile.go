// Package profile reports what a run cost, in seconds and in oracle questions.
// docs/formats.md defines the format. Seconds vary between runs, so they stay out of
// the summary.
package profile

import (
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/mbgm/mbgm-matroid/solve"
)

// Version is that of the format. Adding a field does not change it.
const Version = 1

// A Profile lists a run's stages in the order that they first ran.
type Profile struct {
	FormatVersion int     `json:"format_version"`
	Stages        []Stage `json:"stages"`
	Total         Stage   `json:"total"`
	Moves         []Move  `json:"moves"`
}

// A Move is a [solve.Move] for JSON.
type Move struct {
	Name  string `json:"name"`
	Tried int64  `json:"tried"`
	Kept  int64  `json:"kept"`
}

// A Stage is a [solve.Stage] for JSON.
type Stage struct {
	Name      string    `json:"name"`
	Seconds   float64   `json:"seconds"`
	Questions Questions `json:"questions"`
}

// Questions are [framework.Questions] for JSON.
type Questions struct {
	Plain      int64 `json:"plain"`
	Bases      int64 `json:"bases"`
	Circuits   int64 `json:"circuits"`
	Reductions int64 `json:"reductions"`
	Tests      int64 `json:"tests"`
}

// New returns the profile of stages, with their total, and of moves.
func New(stages []solve.Stage, moves []solve.Move) *Profile {
	convert := func(s solve.Stage) Stage { return Stage{s.Name, s.Time.Seconds(), Questions(s.Questions)} }
	p, total := &Profile{FormatVersion: Version, Moves: []Move{}}, solve.Stage{Name: "total"}
	for _, stage := range stages {
		p.Stages = append(p.Stages, convert(stage))
		total.Time, total.Questions = total.Time+stage.Time, total.Questions.Plus(stage.Questions)
	}
	p.Total = convert(total)
	for _, move := range moves {
		p.Moves = append(p.Moves, Move(move))
	}
	return p
}

// Write writes the profile as indented JSON.
func (p *Profile) Write(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(p)
}

// String lays the profile out as a table for people.
func (p *Profile) String() string {
	var text strings.Builder
	w := tabwriter.NewWriter(&text, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprint(w, "stage\tseconds\tplain\tbases\tcircuits\treductions\ttests\t\n")
	for _, s := range append(slices.Clip(p.Stages), p.Total) {
		q := s.Questions
		fmt.Fprintf(w, "%s\t%.3f\t%d\t%d\t%d\t%d\t%d\t\n", s.Name, s.Seconds, q.Plain, q.Bases, q.Circuits, q.Reductions, q.Tests)
	}
	if len(p.Moves) > 0 {
		fmt.Fprint(w, "\nmove\ttried\tkept\t\n")
	}
	for _, m := range p.Moves {
		fmt.Fprintf(w, "%s\t%d\t%d\t\n", m.Name, m.Tried, m.Kept)
	}
	w.Flush()
	return text.String()
}
