package report

import (
	"encoding/xml"
	"io"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/mbgm/mbgm-matroid/metric"
	"github.com/mbgm/mbgm-matroid/solve"
)

func TestEveryScene(t *testing.T) {
	broken := regexp.MustCompile(`NaN|Inf\b|ZgotmplZ|%!|<img|<b>`)
	pixels := regexp.MustCompile(`base64,[^"]*`)
	phrases := map[string][]string{
		"plain":         {"Within 25% of optimal", "treat = 1", "Effective size", "are not enough for a block", "<span>solve</span> <span>study.csv</span>"},
		"no-treatment":  {"spread is left within blocks"},
		"one-covariate": {"in one direction only", "difference of two classes"},
		"many":          {"worst 30 of 45 covariates", "first 12 of 15 classes", "first direction"},
		"large":         {"all 20,000 units", "Around the widest block"},
		"all-equal":     {">Optimal<", "The cost is 0"},
		"outlier":       {"Far outliers (1 unit)", ">row 8<"},
		"matrix":        {"no covariates to compare", "break the triangle inequality"},
		"unassigned":    {" unassigned</dd>", "the units of class “1”", "3 rows were dropped."},
		"none-placed":   {"2,600 unassigned", "Balance cannot be measured"},
		"rules":         {"at most 4 × the bound", "assumes that the plugin is a rule", "Information loss", ">patient p007<", "<td>p007</td><td>8</td>"},
		"pairs":         {"at most 2 units, so no ratio", "an odd number of units", ">row 2<"},
		"clusters":      {"as asked, mean size 8", "sorted into 8 blocks", "free to rise", "The loss came first", "1,234,567", "remove them"},
		"most":          {"of at most 9", "partitions into 8 blocks", "The number of blocks came first"},
		"map":           {"Blocks must be connected", "can reach through neighbours", "<title>row 1, block 1: 8 units"},
		"large-map":     {"Close-up", "<image "},
		"points":        {"Lines join neighbours", "Across is x1, and up is x2."},
		"many-points":   {"<image ", "the first 1,000 of 2,048 regions"},
		"graph":         {"The regions", "stop at the first 8 columns"},
		"odd-shapes":    {"1 feature without geometry", "a row with missing cells", ">in no block<"},
		"hostile":       {"&lt;b&gt;x&lt;/b&gt;", `\u202e`, "And 80 more."},
	}
	for name, s := range scenes {
		t.Run(name, func(t *testing.T) {
			in := s.input(t)
			page := pageOf(t, in)
			for _, phrase := range phrases[name] {
				if !strings.Contains(page, phrase) {
					t.Errorf("the page lacks %q", phrase)
				}
			}
			if found := broken.FindString(pixels.ReplaceAllString(page, "")); found != "" {
				t.Errorf("the page has %q", found)
			}
			if page != pageOf(t, in) {
				t.Error("a second page differs from the first")
			}
			var picture strings.Builder
			if err := WriteSVG(&picture, in); err != nil {
				t.Fatal(err)
			}
			var root struct{ XMLName xml.Name }
			if err := xml.Unmarshal([]byte(picture.String()), &root); err != nil || root.XMLName.Space != "http://www.w3.org/2000/svg" {
				t.Errorf("the picture is %v, with error %v", root.XMLName, err)
			}
		})
	}
}

func TestAMillionUnitsMakeASmallPage(t *testing.T) {
	if size := len(pageOf(t, scene{units: 1_000_000, covariates: 2, classes: 2}.input(t))); size > 1<<20 {
		t.Errorf("the page has %d bytes", size)
	}
}

func TestABlockThatLacksAClass(t *testing.T) {
	in := scenes["plain"].input(t)
	for unit, block := range in.Result.Block {
		if block == 4 {
			in.Class[unit] = 0
		}
	}
	if want := "block 5 has no unit of class “1”"; !strings.Contains(pageOf(t, in), want) {
		t.Errorf("the page lacks %q", want)
	}
}

func TestTheVerdictNeverClaimsTooMuch(t *testing.T) {
	for cost, want := range map[float64]string{1 + 1e-12: "Within 0.1% of optimal", 1.0201: "Within 2.1% of optimal"} {
		r := report{Input: Input{Result: &solve.Result{Cost: cost, LowerBound: 1}}}
		if diff := cmp.Diff(want, r.verdict()); diff != "" {
			t.Error(diff)
		}
	}
}

func TestNumbers(t *testing.T) {
	var got []string
	for _, x := range []float64{0, 0.5, -0.012345, 1999, 54321.9, 9999.9, 1e-7, -2.5e20} {
		got = append(got, number(x))
	}
	if diff := cmp.Diff([]string{"0", "0.5", "−0.01235", "1999", "54,322", "10,000", "1e−07", "−2.5e+20"}, got); diff != "" {
		t.Error(diff)
	}
}

// Units that lie on a plane, in any number of dimensions, keep their distances.
func TestProjectionKeepsAPlane(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	rows := make([][]float64, 400)
	for i := range rows {
		a, b := random.NormFloat64(), random.NormFloat64()
		rows[i] = []float64{a, b, a - b, 3 * a}
	}
	space, err := metric.FromRows(rows, metric.Options{Scale: metric.Unscaled})
	if err != nil {
		t.Fatal(err)
	}
	x, y := project(space, sample(len(rows), len(rows)))
	for i := range rows {
		if got, want := math.Hypot(x[i]-x[0], y[i]-y[0]), space.Distance(i, 0); math.Abs(got-want) > 1e-9 {
			t.Fatalf("unit %d is %v from the first, want %v", i, got, want)
		}
	}
}

func TestHullHoldsEveryPoint(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 500 {
		points := make([]point, 1+random.IntN(12))
		for i := range points {
			points[i] = point{float64(random.IntN(4)), float64(random.IntN(4))}
		}
		corners := hull(slices.Clone(points))
		for k, a := range corners {
			outside := func(p point) bool { return turn(a, corners[(k+1)%len(corners)], p) < 0 }
			if !slices.Contains(points, a) || slices.ContainsFunc(points, outside) {
				t.Fatalf("the hull of %v is not %v", points, corners)
			}
		}
	}
}

func BenchmarkAMillionUnits(b *testing.B) {
	in := scene{units: 1_000_000, covariates: 5, classes: 2}.input(b)
	for b.Loop() {
		if err := Write(io.Discard, in); err != nil {
			b.Fatal(err)
		}
	}
}
