package cli

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"strings"
	"testing"
)

const exampleMap = "../../../../examples/districts.geojson"

func TestFromAMapToTheReport(t *testing.T) {
	folder := t.TempDir()
	out, report, summary := filepath.Join(folder, "out.geojson"), filepath.Join(folder, "map.html"), filepath.Join(folder, "summary.json")
	run := func(args ...string) outcome {
		return invoke("", append(args, "--covariates", "income,age", "--min-sum", "pop=80000", "--adjacency", "queen")...)
	}
	run("solve", exampleMap).expect(t, 3, "1 island", `"038"`, `"039"`, `"054"`, "--islands link")
	for policy, other := range map[string]string{"link": "is not connected", "drop": "is in no block"} {
		run("solve", exampleMap, "--islands", policy, "--out", out, "--report", report, "--summary", summary).expect(t, 0, `"054"`)
		run("verify", out, "--islands", policy, "--summary", summary).expect(t, 0)
		run("verify", out).expect(t, 1, other)

		var written struct {
			Features []struct{ Properties map[string]any }
		}
		if err := json.Unmarshal([]byte(contentOf(t, out)), &written); err != nil || len(written.Features) != 125 {
			t.Fatalf("the output has %d features, with error %v", len(written.Features), err)
		}
		if island := written.Features[37].Properties; island["id"] != "038" || len(island) != 5 || (island["block"] == nil) != (policy == "drop") {
			t.Errorf("under %s, the island has %v", policy, island)
		}
		if page := contentOf(t, report); !strings.Contains(page, `<section id="map">`) || !strings.Contains(page, "<title>id 001, block 1") {
			t.Errorf("under %s, the report has no map that names its units", policy)
		}
	}
}

// squaresMap puts a unit square at each corner. An empty corner is a feature without geometry.
func squaresMap(corners ...[]float64) string {
	var features []string
	for at, c := range corners {
		geometry := "null"
		if len(c) > 0 {
			geometry = fmt.Sprintf(`{"type":"Polygon","coordinates":[[[%v,%v],[%v,%[2]v],[%[3]v,%v],[%[1]v,%[4]v]]]}`, c[0], c[1], c[0]+1, c[1]+1)
		}
		features = append(features, fmt.Sprintf(`{"type":"Feature","properties":{"x":%d},"geometry":%s}`, at, geometry))
	}
	return "{\"type\":\"FeatureCollection\",\"features\":[\n" + strings.Join(features, ",\n") + "]}"
}

func TestQueenRookAndTolerance(t *testing.T) {
	run := func(data, flags string) outcome {
		return invoke(data, strings.Fields("solve - --covariates x --min-size 2 --adjacency "+flags)...)
	}
	diagonal, parted := squaresMap([]float64{0, 0}, []float64{1, 1}), squaresMap([]float64{0, 0}, []float64{1.001, 0})
	run(diagonal, "queen").expect(t, 0)
	run(diagonal, "rook").expect(t, 3, "2 islands")
	run(parted, "rook").expect(t, 3, "--tolerance closes them")
	run(parted, "rook --tolerance 0.002").expect(t, 0)
	run("x\n1\n2\n", "queen").expect(t, 2, "is no map")

	// The last square is most like the third, but lies beside the first.
	far := squaresMap([]float64{0, 0}, []float64{1, 0}, []float64{2, 0}, []float64{-3, 0})
	run(far, "rook --islands link").expect(t, 0, "nearest on the map: row 4 to row 1")
}

func TestAFeatureWithoutGeometryIsAnIsland(t *testing.T) {
	// The last square is most like the feature before it, but lies beside the first.
	data := squaresMap([]float64{0, 0}, []float64{1, 0}, nil, []float64{-3, 0})
	run := func(policy string) outcome {
		return invoke(data, strings.Fields("solve - --covariates x --min-size 2 --adjacency queen --islands "+policy)...)
	}
	run("error").expect(t, 3, "row 3 (without geometry)\n", "row 4\n")
	if got := run("drop").expect(t, 0, "row 3 (without geometry)"); got.stdout != "x,block\n0,1\n1,1\n2,\n3,\n" {
		t.Errorf("the blocks are\n%s", got.stdout)
	}
	run("link").expect(t, 0, "nearest on the map: row 4 to row 1", "most like it: row 3 (without geometry) to row")
}

func TestOnlyTheIslandsThatADroppedRowMadeAreBlamedOnIt(t *testing.T) {
	data := squaresMap([]float64{0, 0}, []float64{1, 0}, []float64{2, 0}, []float64{3, 0}, []float64{-5, 0})
	data = strings.Replace(data, `"x":2`, `"x":null`, 1)
	const blamed = "row 4 (cut off from a neighbour that was dropped for missing cells)"
	report := filepath.Join(t.TempDir(), "report.html")
	for policy, want := range map[string]struct{ cutOff, apart, tile string }{
		"link": {blamed + " to row 2", "row 5 to row 1", ">1 more row dropped<"},
		"drop": {blamed, "1 unit: row 5\n", ">2 unassigned, 1 more row dropped<"},
	} {
		flags := strings.Fields("solve - --covariates x --min-size 2 --adjacency queen --missing drop --islands " + policy)
		invoke(data, append(flags, "--report", report)...).expect(t, 0, want.cutOff, want.apart)
		if page := contentOf(t, report); !strings.Contains(page, want.tile) || strings.Contains(page, "all in blocks") {
			t.Errorf("under %s, the report does not say %s", policy, want.tile)
		}
	}
}

func TestTheReportTotalsEachLimitedColumnOnce(t *testing.T) {
	data := squaresMap([]float64{0, 0}, []float64{1, 0}, []float64{2, 0})
	for _, limits := range []string{"--min-sum x=1", "--max-sum x=99", "--min-sum x=1 --max-sum x=99", "--even x=1%"} {
		report := filepath.Join(t.TempDir(), "report.html")
		invoke(data, append(strings.Fields("solve - --covariates x --blocks 1 --adjacency queen "+limits), "--report", report)...).expect(t, 0)
		if page := contentOf(t, report); strings.Count(page, ">Total x<") != 1 || !strings.Contains(page, "1</td><td>3</td><td>3</td><td>1</td>") {
			t.Errorf("under %s, the report lacks one total of 3", limits)
		}
	}
}

func TestAggregateReplacesAProperty(t *testing.T) {
	blocks := strings.ReplaceAll(squaresMap([]float64{0, 0}, []float64{1, 0}), `},"geometry"`, `,"block":1},"geometry"`)
	out := filepath.Join(t.TempDir(), "means.geojson")
	invoke(blocks, "aggregate", "-", "--covariates", "x", "--out", out).expect(t, 0)
	if want := strings.NewReplacer(`"x":0`, `"x":0.5`, `"x":1`, `"x":0.5`).Replace(blocks); contentOf(t, out) != want {
		t.Errorf("the map is\n%s", contentOf(t, out))
	}
}

func TestBlocksFollowAFileOfNeighbours(t *testing.T) {
	// Alike units are no neighbours on the path a, b, c, d.
	const units = "id,x\na,0\nb,9\nc,1\nd,10\n"
	for name, content := range map[string]string{"e.csv": "from,to\na,b\nc,b\nc,d\n", "w.gal": "4\na 1\nb\nb 1\nc\nc 1\nd\nd 0\n"} {
		got := invoke(units, "solve", "-", "--covariates", "x", "--min-size", "2", "--adjacency", scratchFile(t, name, content)).expect(t, 0)
		if want := "id,x,block\na,0,1\nb,9,1\nc,1,2\nd,10,2\n"; got.stdout != want {
			t.Errorf("%s gives\n%s", name, got.stdout)
		}
	}
}
