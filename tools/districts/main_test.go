package main

import (
	"os"
	"strings"
	"testing"
)

func TestExampleIsGenerated(t *testing.T) {
	stored, err := os.ReadFile("../../examples/districts.geojson")
	if err != nil {
		t.Fatal(err)
	}
	if strings.ReplaceAll(string(stored), "\r\n", "\n") != geoJSON() {
		t.Error("run `go run ./tools/districts > examples/districts.geojson`")
	}
}
