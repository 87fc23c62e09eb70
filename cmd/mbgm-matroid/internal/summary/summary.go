// Package summary is the JSON that describes a solved problem, and the check of
// its claims. docs/formats.md defines the format.
//
// A summary holds nothing that depends on the machine or the moment, so the same
// input and flags give the same bytes.
package summary

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/unicodetext"
	"github.com/mbgm/mbgm-matroid/solve"
)

// Version is the format that this package writes, and the latest that it reads.
// Adding a field does not change it.
const Version = 1

// A Summary names units by their row in the table, from 1.
type Summary struct {
	FormatVersion int    `json:"format_version"`
	Method        string `json:"method,omitempty"`
	Prefer        string `json:"prefer,omitempty"`
	Slack         Slack  `json:"slack,omitempty"`        // if above 1
	AskedBlocks   int    `json:"asked_blocks,omitempty"` // the K of --blocks
	Requirement   string `json:"requirement,omitempty"`
	Distance      string `json:"distance,omitempty"`

	Units      int `json:"units"`      // every row
	Unassigned int `json:"unassigned"` // rows in no block, the dropped among them
	Dropped    int `json:"dropped"`    // rows left out for a missing cell
	Blocks     int `json:"blocks"`
	MostBlocks int `json:"most_blocks,omitempty"` // under --blocks most, a number that no partition exceeds

	Cost         float64  `json:"cost"`
	LowerBound   float64  `json:"lower_bound"`
	Optimal      bool     `json:"optimal"`
	Guaranteed   bool     `json:"guaranteed"`
	Guarantee    *int     `json:"guarantee"` // the promised cost over the bound, if any
	Stopped      bool     `json:"stopped"`
	MeanDiameter float64  `json:"mean_diameter"`
	Loss         *float64 `json:"loss,omitempty"` // that of Prefer

	// Shortcut is three rows of a distance matrix that break the triangle inequality.
	Shortcut []int `json:"broken_triangle,omitempty"`
	// Assumes is what the bound takes on trust of a plugin.
	Assumes     string      `json:"bound_assumes,omitempty"`
	Certificate Certificate `json:"certificate"`
}

// A Certificate is a [solve.Certificate] in rows.
type Certificate struct {
	Kind   solve.CertificateKind `json:"kind"`
	Rows   []int                 `json:"rows,omitempty"`
	Shared []int                 `json:"shared,omitempty"`
}

// A Numbering relates a problem's units to the rows of its table.
type Numbering struct {
	Rows int                // how many the table has
	Row  func(unit int) int // from 0, and increasing
}

// New describes a result. The caller adds what was asked for, the loss and the shortcut.
func New(result *solve.Result, numbering Numbering) *Summary {
	rowsOf := func(units []int) (rows []int) {
		for _, unit := range units {
			rows = append(rows, numbering.Row(unit)+1)
		}
		return rows
	}
	dropped := numbering.Rows - len(result.Block)
	s := &Summary{
		FormatVersion: Version,
		Units:         numbering.Rows,
		Unassigned:    dropped,
		Dropped:       dropped,
		Blocks:        len(result.Diameters),
		MostBlocks:    result.MostBlocks,
		Cost:          result.Cost,
		LowerBound:    result.LowerBound,
		Optimal:       result.Optimal,
		Guaranteed:    result.Guaranteed,
		Stopped:       result.Stopped,
		MeanDiameter:  result.MeanDiameter,
		Certificate:   Certificate{result.Certificate.Kind, rowsOf(result.Certificate.Units), rowsOf(result.Certificate.Shared)},
	}
	if result.Guaranteed {
		s.Guarantee = new(2)
	} else if factor := result.Guarantee; factor > 0 {
		s.Guarantee = &factor
	}
	for _, block := range result.Block {
		if block == solve.Unassigned {
			s.Unassigned++
		}
	}
	return s
}

// Write writes the summary as indented JSON.
func (s *Summary) Write(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(s)
}

// required are the fields that every summary has.
var required = []string{"units", "blocks", "cost", "lower_bound", "optimal", "mean_diameter", "certificate"}

// Read reads a summary of this version or an earlier one, and ignores fields that
// it does not know. Errors continue a sentence that starts with the file's name.
func Read(r io.Reader) (*Summary, error) {
	var text json.RawMessage
	decoder := json.NewDecoder(unicodetext.NewReader(r))
	if err := decoder.Decode(&text); err != nil {
		return nil, notJSON(err)
	}
	if _, err := decoder.Token(); !errors.Is(err, io.EOF) {
		return nil, errors.New("has more text after the summary")
	}
	var fields map[string]json.RawMessage
	var version int
	if json.Unmarshal(text, &fields) != nil || json.Unmarshal(fields["format_version"], &version) != nil || version < 1 {
		return nil, errors.New(`has no "format_version": give the file that solve --summary wrote`)
	}
	if version > Version {
		return nil, fmt.Errorf("has format version %d, but this program reads up to %d: use a newer release", version, Version)
	}
	for _, name := range required {
		if value := fields[name]; value == nil || bytes.Equal(value, []byte("null")) {
			return nil, fmt.Errorf("has no %q", name)
		}
	}
	s := &Summary{}
	err := json.Unmarshal(text, s)
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return nil, fmt.Errorf("has a wrong value for %q (%s)", wrong.Field, wrong.Value)
	}
	if fields["guarantee"] == nil && s.Guaranteed { // the first release wrote only "guaranteed"
		s.Guarantee = new(2)
	}
	return s, err
}

func notJSON(err error) error {
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Errorf("is not JSON at byte %d (%w): give the file that solve --summary wrote", syntax.Offset, err)
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return errors.New("is empty or cut short")
	}
	return fmt.Errorf("cannot be read: %w", err)
}
