package main

import (
	"encoding/xml"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestExampleIsGenerated(t *testing.T) {
	stored, err := os.ReadFile("../../examples/games.csv")
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(gamesCSV(season()), strings.ReplaceAll(string(stored), "\r\n", "\n")); diff != "" {
		t.Errorf("run `go run ./tools/league > examples/games.csv`:\n%s", diff)
	}
}

func TestPictureShowsWhatThePageSays(t *testing.T) {
	panels, err := panelsOf(t.Context(), season())
	if err != nil {
		t.Fatal(err)
	}
	broken := func(w window) bool { return !w.connected }
	if !slices.ContainsFunc(panels[0].windows, broken) || slices.ContainsFunc(panels[1].windows, broken) {
		t.Error("some fortnights must fail to link the teams, and none of the solver's blocks")
	}
	if err := xml.Unmarshal([]byte(draw(panels)), new(struct{})); err != nil {
		t.Error(err)
	}
}
