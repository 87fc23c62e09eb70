package summary

import (
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/unicode"

	"github.com/mbgm/mbgm-matroid/solve"
)

func versionOne(t *testing.T) string {
	t.Helper()
	text, err := os.ReadFile("testdata/version1.json")
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestVersionOneIsReadWhole(t *testing.T) {
	stored := versionOne(t)
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(stored)
	if err != nil {
		t.Fatal(err)
	}
	for _, text := range []string{stored, "\ufeff" + stored, wide, strings.Replace(stored, "{", `{"later": [1],`, 1)} {
		s, err := Read(strings.NewReader(text))
		if err != nil {
			t.Fatal(err)
		}
		var written strings.Builder
		if err := s.Write(&written); err != nil {
			t.Fatal(err)
		}
		want := strings.Replace(stored, `  "stopped"`, `  "guarantee": 2,`+"\n"+`  "stopped"`, 1)
		if diff := cmp.Diff(want, written.String()); diff != "" {
			t.Error(diff)
		}
	}
}

func TestReadNamesTheFault(t *testing.T) {
	stored := versionOne(t)
	with := func(old, replacement string) string { return strings.Replace(stored, old, replacement, 1) }
	for text, want := range map[string]string{
		"":                                   "empty or cut short",
		stored[:90]:                          "empty or cut short",
		"id,block\n":                         "not JSON at byte 1",
		"[]":                                 `no "format_version"`,
		stored + stored:                      "more text",
		with(`version": 1`, `version": 2`):   "newer release",
		with(`"cost": 4,`, ""):               `has no "cost"`,
		with(`"cost": 4`, `"cost": null`):    `has no "cost"`,
		with(`"blocks": 2`, `"blocks": "2"`): `wrong value for "blocks"`,
		with("      3\n", "3.5"):             `wrong value for "certificate.rows`,
	} {
		if _, err := Read(strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestCertificateCountsDroppedRows(t *testing.T) {
	kept := []int{1, 2, 5}
	numbering := Numbering{Rows: 7, Row: func(unit int) int { return kept[unit] }}
	s := New(&solve.Result{
		Block:       []int{0, solve.Unassigned, 0},
		Diameters:   []float64{0},
		Certificate: solve.Certificate{Kind: solve.Centres, Units: []int{2, 0}, Shared: []int{1}},
	}, numbering)
	want := &Summary{
		FormatVersion: 1, Units: 7, Dropped: 4, Unassigned: 5, Blocks: 1,
		Certificate: Certificate{Kind: solve.Centres, Rows: []int{6, 2}, Shared: []int{3}},
	}
	if diff := cmp.Diff(want, s); diff != "" {
		t.Error(diff)
	}
	if units, err := numbering.unitsOf(s.Certificate.Rows, len(kept)); err != nil || !cmp.Equal(units, []int{2, 0}) {
		t.Errorf("the rows are units %v (%v)", units, err)
	}
	for _, dropped := range []int{1, 4, 7} {
		if _, err := numbering.unitsOf([]int{dropped}, len(kept)); err == nil {
			t.Errorf("row %d passes as a unit", dropped)
		}
	}
}
