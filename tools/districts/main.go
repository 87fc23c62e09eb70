// Command districts prints the example map of docs/connectivity.md: an invented country
// with a lake and an island.
//
//	go run ./tools/districts > examples/districts.geojson
package main

import (
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"os"
	"strings"
)

func main() {
	if _, err := os.Stdout.WriteString(geoJSON()); err != nil {
		log.Fatal(err)
	}
}

// country has a character for each hexagon, with north at the top. Odd rows lie half a
// hexagon to the east. A # is a district.
var country = []string{
	"....####....####......",
	"..##############......",
	".###############...##.",
	"#######..#######...#..",
	".######...########....",
	".#################....",
	"...#################..",
	"...######..#########..",
	".....###.....#####....",
}

// corners are a hexagon's, anticlockwise, in halves of its width and quarters of its height.
var corners = [][2]int{{1, -1}, {1, 1}, {0, 2}, {-1, 1}, {-1, -1}, {0, -2}}

// place returns a vertex as a GeoJSON position. It takes halves of the corners' steps, so
// that the middle of a side is a vertex too. Each vertex is moved by a random amount of its
// own, so the districts that share it still fit.
func place(x, y int) string {
	random := rand.New(rand.NewPCG(uint64(x+100), uint64(y+100)))
	shake := 160 // in ten-thousandths of a degree, like all lengths here
	if x%2 != 0 || y%2 != 0 || y%6 == 0 {
		shake = 70
	}
	east, north := 250*x+random.IntN(2*shake)-shake, 144*y+random.IntN(2*shake)-shake
	// The country lies in the open Atlantic, where it is taken for no real one.
	return fmt.Sprintf("[%.4f,%.4f]", float64(east-300_000)/1e4, float64(north+50_000)/1e4)
}

func ring(column, row int) string {
	x, y := 2*column+row%2, -3*row
	var points []string
	for at, from := range corners {
		to := corners[(at+1)%len(corners)]
		points = append(points, place(2*(x+from[0]), 2*(y+from[1])), place(2*x+from[0]+to[0], 2*y+from[1]+to[1]))
	}
	return strings.Join(append(points, points[0]), ",")
}

// geoJSON gives the districts people, incomes and ages. A city in the south-east is
// crowded, rich and young, and age rises towards the west.
func geoJSON() string {
	random := rand.New(rand.NewPCG(1, 1))
	var features []string
	for row, line := range country {
		for column, mark := range line {
			if mark != '#' {
				continue
			}
			city := math.Exp(-math.Hypot(float64(column-14), float64(row-6)) / 4)
			people := (4000 + 14000*city) * math.Exp(0.3*random.NormFloat64())
			income := 24 + 30*city + 4*math.Sin(float64(row)/2) + 1.5*random.NormFloat64()
			age := 50 - 0.4*float64(column) - 8*city + random.NormFloat64()
			features = append(features, fmt.Sprintf(
				`{"type":"Feature","properties":{"id":"%03d","pop":%.0f,"income":%.1f,"age":%.1f},"geometry":{"type":"Polygon","coordinates":[[%s]]}}`,
				len(features)+1, people, income, age, ring(column, row)))
		}
	}
	return `{"type":"FeatureCollection","features":[` + "\n" + strings.Join(features, ",\n") + "\n]}\n"
}
