package cli

import (
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// pointsMap writes a point for each x, y and value of v. An empty one has no geometry.
func pointsMap(points ...[]float64) string {
	var features []string
	for _, p := range points {
		feature := `{"type":"Feature","properties":{"v":0},"geometry":null}`
		if len(p) > 0 {
			feature = fmt.Sprintf(`{"type":"Feature","properties":{"v":%v},"geometry":{"type":"Point","coordinates":[%v,%v]}}`, p[2], p[0], p[1])
		}
		features = append(features, feature)
	}
	return `{"type":"FeatureCollection","features":[` + strings.Join(features, ",\n") + "]}"
}

func TestAMapIsComparedByLocation(t *testing.T) {
	const degree = 111.195 // kilometres
	metres, degrees := pointsMap([]float64{1000, 0, 0}, []float64{1030, 40, 120}), pointsMap([]float64{179.5, 0, 0}, []float64{-179.5, 0, 0})
	for _, c := range []struct {
		data, flags string
		cost        float64
	}{
		{metres, "", 50},
		{degrees, "", degree},
		{metres, "--covariates v --scale none --location 1", 130},
		{degrees, "--covariates v --scale none --location 4", 2 * degree},
		{metres, "--covariates v --location 7", 4}, // two studentized values differ by the root of 2
	} {
		summary := filepath.Join(t.TempDir(), "summary.json")
		invoke(c.data, strings.Fields("solve - --blocks 1 --summary "+summary+" "+c.flags)...).expect(t, 0)
		_, rest, _ := strings.Cut(contentOf(t, summary), `"cost":`)
		var cost float64
		if _, err := fmt.Sscan(rest, &cost); err != nil || math.Abs(cost-c.cost) > 0.01 {
			t.Errorf("with %q the cost is %v, want %v (%v)", c.flags, cost, c.cost, err)
		}
	}
}

func TestDegreesThatAreAGuessAreNoted(t *testing.T) {
	const note = "taken as longitude and latitude"
	unnamed := `{"crs":{"properties":{"name":"GEOGRAPHIC"}},` + pointsMap([]float64{1, 2, 0}, []float64{3, 4, 0})[1:]
	out, summary := filepath.Join(t.TempDir(), "out.gpkg"), filepath.Join(t.TempDir(), "summary.json")
	invoke(unnamed, "solve", "-", "--blocks", "1", "--out", out, "--summary", summary).expect(t, 0, note)
	invoke("", "verify", out, "--blocks", "1", "--summary", summary).expect(t, 0, note)
}

func TestNeighboursOfPointsAreWrittenAndReadBack(t *testing.T) {
	const kite = "id,x,y\na,0,0\nb,5,1\nc,5,-2\nd,11,0\n"
	for _, c := range []struct{ data, flags, graph, want string }{
		{kite, "--covariates x,y --scale none", "delaunay", "a,b a,c b,c b,d c,d"},
		{kite, "--covariates y,x --metric haversine", "delaunay", "a,b a,c b,c b,d c,d"},
		{kite, "--covariates x,y --scale none", "knn=1", "a,b b,c b,d"},
		{kite, "--covariates x,y", "knn=9", "a,b a,c a,d b,c b,d c,d"},
		{"x,y\n0.3,0.9\n0.1,0.3\n0.7,2.1\n0.2,0.6\n", "--covariates x,y", "delaunay", "1,3 1,4 2,4"},
		{"x\n7\n7\n7\n9\n", "--covariates x", "knn=1", "1,2 1,4 2,3 2,4 3,4"},
		{"x\n7\n7\n7\n", "--covariates x", "delaunay", "1,2 2,3"},
		{"x\n7\n7\n7\n", "--covariates x", "knn=2", "1,2 2,3"},
		{"x\n7\n9\nNA\n", "--covariates x --missing drop", "delaunay", "1,2 3,3"},
		{"x\n0\n1\n10\n", "--covariates x", "knn=1", "1,2 2,3"},
		{pointsMap([]float64{0, 0, 0}, nil, []float64{2, 0, 0}, []float64{1, 0, 9}), "--covariates v --min-size 2 --islands drop", "delaunay", "1,4 3,4"},
	} {
		for _, name := range []string{"pairs.csv", "pairs.mtx"} {
			path, again := filepath.Join(t.TempDir(), name), filepath.Join(t.TempDir(), "again.csv")
			for _, files := range [][2]string{{c.graph, path}, {path, again}} {
				invoke(c.data, strings.Fields("solve - --blocks 1 "+c.flags+" --adjacency "+files[0]+" --adjacency-out "+files[1])...).expect(t, 0)
			}
			if diff := cmp.Diff(strings.Fields("from,to "+c.want), strings.Fields(contentOf(t, again))); diff != "" {
				t.Errorf("%s of %q by way of %s:\n%s", c.graph, c.data, name, diff)
			}
		}
	}
}

func TestMistakesWithGeometry(t *testing.T) {
	const plain = "x,y,z\n2,0,5\n1,10,6\n3,20,8\n"
	t.Chdir(t.TempDir())
	for _, c := range []struct {
		data, flags string
		code        int
		phrase      string
	}{
		{plain, "", 2, "--covariates lat,lon --metric haversine"},
		{plain, "--covariates x --location 1", 2, "--location needs a map"},
		{plain, "--covariates x --location -1", 2, "a number from 0 up"},
		{plain, "--covariates x --adjacency knn=0", 2, "as in knn=6"},
		{plain, "--covariates x --adjacency knn", 2, "as in knn=6"},
		{plain, "--covariates x,y,z --adjacency delaunay", 2, "3 dimensions"},
		{plain, "--covariates x --adjacency-out a.csv", 2, "needs --adjacency"},
		{plain, "--covariates x --adjacency delaunay --adjacency-out a.gal", 2, ".csv or .mtx"},
		{plain, "--covariates x --adjacency delaunay --adjacency-out a.csv", 2, "--id, or write a .mtx"},
		{"x\n0\n1\n10\n11\n12\n", "--covariates x --adjacency knn=1 --min-size 3", 3, "A higher K"},
		{pointsMap([]float64{0, 0, 0}), "--scale none", 2, "--scale needs --covariates"},
		{pointsMap([]float64{0, 0, 0}, nil), "", 1, "feature 2 has no geometry"},
	} {
		invoke(c.data, strings.Fields("solve - --blocks 1 "+c.flags)...).expect(t, c.code, c.phrase)
	}
}
