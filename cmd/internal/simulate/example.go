package simulate

import (
	"bufio"
	"fmt"
	"io"
	"math/rand/v2"
)

// ExampleEffect is what the treatment adds to the outcome in [WriteExample].
const ExampleEffect = 2

// WriteExample writes [Units] dressed as a survey, as in examples/study.csv. Age
// and income stand for the two covariates, and the treatment raises the outcome
// by [ExampleEffect]. Region, sex, the place (lat, lon) and the edge (left,
// right) have no bearing on either.
func WriteExample(w io.Writer, n int, seed uint64) error {
	regions := []struct {
		name     string
		lat, lon float64
	}{{"north", 50, 10}, {"east", 47, 14}, {"south", 44, 10}, {"west", 47, 6}}
	random := rand.New(rand.NewPCG(seed, 1))
	out := bufio.NewWriter(w)
	fmt.Fprintln(out, "id,age,income,region,sex,treat,outcome,lat,lon,left,right")
	for i, u := range Units(n, seed) {
		region, sex := regions[random.IntN(len(regions))], "fm"[random.IntN(2)]
		if _, err := fmt.Fprintf(out, "p%03d,%.0f,%.0f,%s,%c,%d,%.2f,%.3f,%.3f,%c,%c\n",
			i+1, 45+25*u.X1, 55000+35000*u.X2, region.name, sex, u.Treat, 10+u.Y+float64(ExampleEffect*u.Treat),
			region.lat+random.NormFloat64(), region.lon+random.NormFloat64(), 'a'+u.Left, 'a'+u.Right); err != nil {
			return err
		}
	}
	return out.Flush()
}
