package cli

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

const byX = "--covariates x --scale none "

// towns has four clusters of two, each of which has both arms and 0.3 in amount.
// Only the first two together, and the last two, have both sites.
const towns = `x,arm,site,amount,zone
0,t,p,0.1,west
1,c,p,0.2,west
10,t,q,0.25,west
11,c,q,0.05,west
100,t,p,0.3,east
101,c,p,0,east
110,t,q,0.15,east
112,c,q,0.15,east
`

func TestSolveMeetsEveryConstraint(t *testing.T) {
	for _, c := range []struct {
		flags     string
		cost      float64
		guarantee *int
	}{
		{"--treatment arm --partition site", 12, new(4)},
		{"--treatment arm --treatment site --exact zone", 12, new(4)},
		{"--treatment arm --treatment site --target t", 10, new(4)},
		{"--treatment arm --treatment site --caliper 11", 11, new(4)},
		{"--min-sum amount=0.3", 2, new(4)},
		{"--min-sum amount=0.3 --min-sum x=1 --treatment arm", 2, new(4)},
		{"--treatment arm --distinct arm=2 --partition arm", 2, new(2)},
		{"--treatment zone --per-class 3 --treatment zone --min-size 7", 112, new(2)},
		{"--treatment arm --max-size 2", 2, nil},
		{"--min-size 4 --max-size 4", 12, nil},
	} {
		t.Run(c.flags, func(t *testing.T) {
			s := solveAndVerify(t, towns, byX+c.flags).summary
			if s.Cost > c.cost || s.Cost < c.cost && s.Unassigned == 0 || !s.Optimal {
				t.Errorf("the cost is %v and the bound %v, want %v", s.Cost, s.LowerBound, c.cost)
			}
			if !cmp.Equal(s.Guarantee, c.guarantee) || s.Guaranteed != cmp.Equal(c.guarantee, new(2)) {
				t.Errorf("guaranteed is %t, and the guarantee differs:\n%s", s.Guaranteed, cmp.Diff(c.guarantee, s.Guarantee))
			}
		})
	}
}

func TestSolveNamesTheConstraintThatFails(t *testing.T) {
	refuses(t, towns, byX+"--treatment arm --min-sum amount=2", exitInfeasible, `"amount" totals 1.2`, "0.8 more")
	refuses(t, towns, byX+"--treatment arm --min-sum amount=0.7 --exact zone", exitInfeasible,
		`zone="west" has a total of 0.6 (a block needs 0.7) in "amount"`)
	refuses(t, towns, byX+"--treatment arm --distinct zone=2 --exact zone", exitInfeasible, `zone="east" has 0 units of value "west"`)
	refuses(t, towns, byX+"--treatment arm --exact x", exitInfeasible, "8 strata", "\n  3 more strata\n")
	refuses(t, towns, byX+"--treatment arm --per-class 2 --max-size 3", exitInfeasible, "takes at least 4 units, but --max-size is 3")
	refuses(t, towns, byX+"--min-sum amount=0.6 --max-size 2", exitInfeasible, `0.6 in "amount", which takes at least 3 units`)
	refuses(t, towns, byX+"--min-size 3 --max-size 3", exitInfeasible, "2 units over", "a largest size of 4")
	refuses(t, towns, byX+"--min-size 3 --max-size 3 --exact zone", exitInfeasible, `in the stratum zone="west"`, "1 unit over")
	refuses(t, twoClusters, byArm+" --max-size 2", exitInfeasible, `class is "t" in "arm", with 2 units`, "--target or --caliper")
	for flags, phrase := range map[string]string{
		"--treatment arm --partition site --method paper": "--method paper needs one matroid",
		"--treatment arm --max-size 2 --method paper":     "has no max-size",
		"--min-size 3 --max-size 2":                       "at least --min-size",
		"--min-size 2 --effort 0":                         "--effort must be a positive number",
		"--min-size 2 --caliper amount=0":                 "--caliper must be a positive number",
		"--min-size 2 --caliper amuont=1":                 `did you mean "amount"?`,
		"--treatment arm --logit":                         "--logit needs --propensity",
	} {
		refuses(t, towns, byX+flags, exitUsage, phrase)
	}
}

func TestVerifyNamesTheConstraintThatFails(t *testing.T) {
	pairs := solveAndVerify(t, towns, byX+"--treatment arm").stdout
	for flags, want := range map[string]string{
		"--treatment arm --treatment site":      `0 units of class "q" (a block needs 1) in "site"`,
		"--min-sum amount=0.31":                 `a total of 0.3 (a block needs 0.31) in "amount"`,
		"--treatment arm --distinct amount=2":   `block "4", which starts at row 7, falls short: it has rank 1 (a block needs 2) under --distinct`,
		"--min-size 1 --max-size 1":             "has 2 units, but --max-size is 1",
		"--treatment arm --caliper amount=0.15": `values of "amount" that differ by more than the caliper of 0.15`,
	} {
		invoke(pairs, strings.Fields("verify - "+byX+flags)...).expect(t, exitFailed, want)
	}
}

func TestCaliperAllowsForRounding(t *testing.T) {
	for _, values := range [][]any{{"30.2", "32.2", "20.1", "22.1"}, {"1073741822.4", "1073741824.4", "-1073741822.4", "-1073741824.4"}} {
		data := fmt.Sprintf("x,arm\n%s,t\n%s,c\n%s,t\n%s,c\n", values...)
		for _, caliper := range []string{"2", "x=2", "3,x=2"} {
			solveAndVerify(t, data, byArm+" --caliper "+caliper).expectColumn(t, "block", "1,1,2,2")
		}
		solveAndVerify(t, data, byArm+" --caliper 1.9999").expectColumn(t, "block", ",,,")
	}
}

func TestCaliperOnOneColumn(t *testing.T) {
	const data = "x,age,arm\n0,20,t\n1,40,c\n5,24,c\n9,70,t\n"
	solveAndVerify(t, data, byArm+" --caliper age=5").expectColumn(t, "block", "1,,1,")
}

func TestVerifySaysWhatACaliperLeftOut(t *testing.T) {
	verify := func(s solved, caliper string) string {
		return verifyByArm(s.stdout, caliper+" --summary "+scratchFile(t, "s.json", s.json)).expect(t, exitDone).stdout
	}
	if got := verify(solveAndVerify(t, towns, byArm+" --caliper 1"), "--caliper 1"); !strings.Contains(got, "The caliper left out 2 units") {
		t.Errorf("standard output is:\n%s", got)
	}
	empty := solveAndVerify(t, towns, byArm+" --caliper 0.5")
	if empty.summary.Optimal {
		t.Error("placing nothing is called optimal")
	}
	empty.json = strings.Replace(empty.json, `"optimal": false`, `"optimal": true`, 1) // as the first release wrote it
	if got := verify(empty, "--caliper 0.5"); !strings.Contains(got, "left out 8 units") || strings.Contains(got, "optimal") || strings.Contains(got, "true") {
		t.Errorf("standard output is:\n%s", got)
	}
}

func TestSolveTakesAMatroidExpression(t *testing.T) {
	// The complement of a basis has one unit of each arm.
	const arms = `{"type": "dual", "of": {"type": "partition", "parts": [0, 1, 0, 1, 0, 1, 0, 1], "capacity": [3, 3]}}`
	for _, text := range []string{arms, `{"elements": 8, "matroid": ` + arms + `}`} {
		flags := byX + "--matroid " + scratchFile(t, "m.json", text)
		solveAndVerify(t, towns, flags).expectColumn(t, "block", "1,1,2,2,3,3,4,4")
		solveAndVerify(t, strings.Replace(towns, "\n0,", "\n,", 1), flags+" --missing drop").expectColumn(t, "block", ",1,1,1,2,2,3,3")
		refuses(t, twoClusters, flags, exitFailed, "on the table's 6 rows", "want ")
	}
	refuses(t, towns, byX+"--matroid "+scratchFile(t, "m.json", `{"type": "plugin", "path": "p"}`), exitUsage, "--allow-plugins")
	refuses(t, towns, byX+"--matroid "+scratchFile(t, "m.json", cablesWith(cableGraph)), exitFailed, "want one matroid")
}

// A spreadsheet keeps fewer digits than a float has.
func TestVerifyAcceptsEveryOutputFormat(t *testing.T) {
	random, data := rand.New(rand.NewPCG(7, 8)), "x,y,arm,amount\n"
	for row := range 60 {
		data += fmt.Sprintf("%v,%v,%d,%v\n", random.NormFloat64(), random.ExpFloat64()*1e-3, row%3, random.Float64())
	}
	for _, constraint := range []string{"--treatment arm", "--min-size 3 --scale mahalanobis", "--min-sum amount=1.5 --distinct arm=2"} {
		for _, name := range []string{"b.csv", "b.tsv", "b.csv.gz", "b.xlsx", "b.parquet"} {
			dir := t.TempDir()
			flags := append(strings.Fields("--covariates x,y "+constraint), "--summary", filepath.Join(dir, "s.json"))
			invoke(data, append([]string{"solve", "-", "--method", "fast", "--out", filepath.Join(dir, name)}, flags...)...).expect(t, exitDone)
			invoke("", append([]string{"verify", filepath.Join(dir, name)}, flags...)...).expect(t, exitDone)
		}
	}
}
