package cli

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

// manyClasses returns a table whose column "class" has each of its labels equally
// often. The format makes a label of a number.
func manyClasses(classes, each int, format string) string {
	random := rand.New(rand.NewPCG(1, 2))
	var data strings.Builder
	data.WriteString("x,y,arm,class\n")
	for row := range classes * each {
		fmt.Fprintf(&data, "%.5f,%.5f,%d,%s\n", random.Float64(), random.Float64(), random.IntN(2), fmt.Sprintf(format, 100+row%classes))
	}
	return data.String()
}

func TestThousandsOfClassesSolveAndVerify(t *testing.T) {
	for _, c := range []struct{ data, family, method string }{
		{manyClasses(2000, 26, "%d.01"), "--treatment", "fast"},
		{manyClasses(10_001, 2, "store%d"), "--treatment", "paper"},
		{manyClasses(20_000, 1, "p%d"), "--partition", "fast"},
	} {
		summary := filepath.Join(t.TempDir(), "summary.json")
		flags := []string{"-", "--covariates", "x,y", c.family, "class", "--summary", summary}
		solved := invoke(c.data, append([]string{"solve", "--method", c.method}, flags...)...).expect(t, exitDone)
		invoke(solved.stdout, append([]string{"verify"}, flags...)...).expect(t, exitDone)
	}
}

func TestCategoricalOverrulesTheGuessAtAColumn(t *testing.T) {
	data, flags := manyClasses(1500, 2, "%d.01"), "--covariates x --treatment class --method paper"
	solveText(data, flags).expect(t, exitDone, "looks like a measurement", "--categorical")
	if got := solveText(data, flags+" --categorical class").expect(t, exitDone); strings.Contains(got.stderr, "note:") {
		t.Error(got.stderr)
	}
}

func TestMemoryIsNotClassesTimesUnits(t *testing.T) {
	const classes, each = 10_000, 4
	data := manyClasses(classes, each, "store%d")
	for _, flags := range []string{"--treatment class", "--treatment arm --partition class"} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		solveText(data, "--covariates x,y --method fast "+flags).expect(t, exitDone)
		runtime.ReadMemStats(&after)
		if perUnit := (after.TotalAlloc - before.TotalAlloc) / (classes * each); perUnit > classes {
			t.Errorf("%s allocates %d bytes a unit", flags, perUnit)
		}
	}
}

func TestPropensityScoresThatCannotFitAreRefused(t *testing.T) {
	solveText(manyClasses(20_000, 2, "p%d"), "--covariates x --treatment class --propensity").expect(t, exitUsage, "20000 classes", "8 GB")
}
