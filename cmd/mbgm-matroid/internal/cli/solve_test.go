package cli

import (
	"encoding/csv"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/summary"
)

// twoClusters has a cluster 2 wide and, far off, a cluster 4 wide. Each has one
// treated unit, so any matching but by cluster is far wider.
const twoClusters = `id,x,arm,site
a,100,c,east
b,0,t,west
c,104,c,east
d,1,c,west
e,101,t,east
f,2,c,west
`

const byArm = "--covariates x --scale none --treatment arm"

// A solved is a run of solve that verify has accepted.
type solved struct {
	outcome
	summary *summary.Summary
	json    string
}

// solveAndVerify solves data under the flags that define the problem and those
// that only solve has, and verifies the answer with its summary.
func solveAndVerify(t *testing.T, data, problem string, more ...string) solved {
	t.Helper()
	path := filepath.Join(t.TempDir(), "summary.json")
	shared := append([]string{"-", "--summary", path}, strings.Fields(problem)...)
	s := solved{outcome: invoke(data, slices.Concat([]string{"solve"}, shared, more)...).expect(t, exitDone)}
	invoke(s.stdout, append([]string{"verify"}, shared...)...).expect(t, exitDone)
	s.json = contentOf(t, path)
	var err error
	if s.summary, err = summary.Read(strings.NewReader(s.json)); err != nil {
		t.Fatal(err)
	}
	return s
}

// cells returns a column of the table on standard output.
func (o outcome) cells(t *testing.T, name string) (cells []string) {
	t.Helper()
	records, err := csv.NewReader(strings.NewReader(o.stdout)).ReadAll()
	if err != nil || !slices.Contains(records[0], name) {
		t.Fatalf("no column %s (%v):\n%s", name, err, o.stdout)
	}
	for _, record := range records[1:] {
		cells = append(cells, record[slices.Index(records[0], name)])
	}
	return cells
}

func (o outcome) expectColumn(t *testing.T, name, want string) {
	t.Helper()
	if got := strings.Join(o.cells(t, name), ","); got != want {
		t.Errorf("column %s is %s, want %s", name, got, want)
	}
}

func TestSolveWritesTableSummaryAndWords(t *testing.T) {
	got := solveAndVerify(t, twoClusters, byArm)
	const table = "id,x,arm,site,block\na,100,c,east,1\nb,0,t,west,2\nc,104,c,east,1\nd,1,c,west,2\ne,101,t,east,1\nf,2,c,west,2\n"
	if diff := cmp.Diff(table, got.stdout); diff != "" {
		t.Error(diff)
	}
	want := &summary.Summary{
		FormatVersion: 1, Method: "best", Distance: "Euclidean on unscaled x",
		Units: 6, Blocks: 2, Cost: 4, LowerBound: 4, Optimal: true, Guaranteed: true, Guarantee: new(2), Prefer: "tight", Loss: new(3.0), MeanDiameter: 3,
	}
	if diff := cmp.Diff(want, got.summary, cmpopts.IgnoreFields(*want, "Certificate", "Requirement")); diff != "" {
		t.Error(diff)
	}
	got.expect(t, exitDone, "2, of 3 units", "4, optimal", `row 1 (id "a")`, `row 3 (id "c")`, "Cost forced by")
	if strings.Contains(got.stderr, "\r") {
		t.Errorf("there is progress in a pipe: %q", got.stderr)
	}
}

// With one block, the cost is a distance that can be worked out by hand.
func TestDistances(t *testing.T) {
	const pair = "x,y,day,kind\n0,0,2024-02-27,a\n3,4,2024-03-01,b\n"
	for _, c := range []struct {
		data, flags string
		want        float64
	}{
		{pair, "--covariates x,y", 2},
		{pair, "--covariates x,y --scale none", 5},
		{pair, "--covariates x --covariates y --scale NONE --metric manhattan", 7},
		{pair, "--covariates x,y --scale none --metric chebyshev", 4},
		{pair, "--covariates x,y --scale mahalanobis", math.Sqrt2},
		{pair, "--covariates x,y --scale none --weights y=0", 3},
		{pair, "--covariates x,y --scale none --metric manhattan --weights 2,0.5", 8},
		{pair, "--covariates day --scale none", 3},
		{pair, "--covariates kind --scale none", 1},
		{"lat,lon\n0,0\n90,0\n", "--covariates lat,lon --metric haversine", 10007.55},
		{pair, "--distances " + scratchFile(t, "d.csv", "0,7\n7,0\n"), 7},
		{"x,y\n1,5\n1,5\n", "--covariates x,y", 0},
	} {
		if got := solveAndVerify(t, c.data, c.flags+" --min-size 2").summary.Cost; math.Abs(got-c.want) > 1e-5*c.want {
			t.Errorf("%s: the cost is %v, want %v", c.flags, got, c.want)
		}
	}
}

// On one binary covariate the fitted scores are the shares of treated units.
func TestPropensityDistance(t *testing.T) {
	const data = "x,arm\n0,t\n0,c\n0,c\n0,c\n1,t\n1,t\n1,t\n1,c\n"
	if got := solveAndVerify(t, data, byArm+" --propensity --min-size 8").summary.Cost; math.Abs(got-0.5) > 1e-6 {
		t.Errorf("the cost is %v, want 3/4 - 1/4", got)
	}
	solveAndVerify(t, data+"2,c\n", "--covariates x --categorical x --treatment arm --propensity").expect(t, exitDone, "is 0 or 1 for 1 unit")
	solveAndVerify(t, contentOf(t, examplePath), "--covariates age,income --treatment region --propensity", "--method", "fast")
}

func TestEveryMethodAndFamilyVerifies(t *testing.T) {
	study := strings.Join(strings.SplitAfter(contentOf(t, examplePath), "\n")[:81], "")
	for _, constraint := range []string{
		"--min-size 4",
		"--treatment treat --per-class 0=2 --min-size 4",
		"--treatment treat --exact sex",
		"--treatment treat --target 1",
		"--treatment treat --caliper 0.5",
		"--treatment treat --caliper 0.5 --target 1 --exact region",
		"--partition region --capacity 2",
		"--graphic left,right",
		"--graphic region,sex --bipartite --min-size 8",
		"--linear treat,sex",
	} {
		for _, method := range []string{"best", "fast", "paper"} {
			if method == "paper" && strings.Contains(constraint, "--caliper") {
				continue
			}
			t.Run(method+constraint, func(t *testing.T) {
				got := solveAndVerify(t, study, "--covariates age,income "+constraint, "--method", method).summary
				if got.Method != method || got.Units != 80 || !got.Guaranteed {
					t.Errorf("the summary is %+v", got)
				}
			})
		}
	}
}

func TestThreadsChangeNoByte(t *testing.T) {
	page := filepath.Join(t.TempDir(), "report.html")
	var first []string
	for threads := range 4 {
		dir := filepath.Dir(page)
		got := invoke("", "solve", examplePath, "--covariates", "age,income", "--treatment", "treat", "--threads", strconv.Itoa(threads),
			"--summary", filepath.Join(dir, "s.json"), "--report", page).expect(t, exitDone)
		outputs := []string{got.stdout, got.stderr, contentOf(t, filepath.Join(dir, "s.json")), contentOf(t, page)}
		if first == nil {
			first = outputs
		} else if diff := cmp.Diff(first, outputs); diff != "" {
			t.Errorf("%d threads:\n%s", threads, diff)
		}
	}
}

func TestExactKeepsStrataApart(t *testing.T) {
	const data = "x,a,b\n0,p,u\n0,p,v\n0,q,u\n5,p,u\n5,p,v\n5,q,u\n"
	solveAndVerify(t, data, "--covariates x --min-size 2").expectColumn(t, "block", "1,1,1,2,2,2")
	solveAndVerify(t, data, "--covariates x --min-size 2 --exact a,b").expectColumn(t, "block", "1,2,3,1,2,3")
}

func TestCaliperAndTargetLeaveUnitsOut(t *testing.T) {
	got := solveAndVerify(t, twoClusters, byArm+" --caliper 2.5", "--matching-weights")
	got.expect(t, exitDone, "1 row left out by the caliper", "optimal for the units placed").expectColumn(t, "block", "1,2,,2,1,2")
	got.expectColumn(t, "weight", "0.4,0.6,0,0.3,0.4,0.3")
	if got.summary.Unassigned != 1 || got.summary.Units != 6 {
		t.Errorf("the summary is %+v", got.summary)
	}

	got = solveAndVerify(t, twoClusters, byArm+" --target t", "--matching-weights")
	got.expect(t, exitDone, "2 rows outside the target").expectColumn(t, "block", "1,2,,2,1,")
	got.expectColumn(t, "weight", "0.5,0.5,0,0.5,0.5,0")

	got = solveAndVerify(t, twoClusters, byArm+" --caliper 0.5", "--matching-weights", "--report", scratchFile(t, "r.html", ""))
	got.expect(t, exitDone, "none", "6 rows left out").expectColumn(t, "block", ",,,,,")
}

func TestCaliperExcusesHopelessStrata(t *testing.T) {
	got := solveAndVerify(t, twoClusters+"g,1,t,north\n", byArm+" --exact site --caliper 1000")
	got.expect(t, exitDone, `the stratum site="north" has 0 units of class "c"`).expectColumn(t, "block", "1,2,1,2,1,2,")
	refuses(t, twoClusters, byArm+" --exact arm --caliper 1000", exitInfeasible, "2 strata")
}

func TestMissingCells(t *testing.T) {
	data := strings.Replace(twoClusters, "a,100", "z,NA,c,east\na,100", 1)
	got := solveAndVerify(t, data, byArm+" --missing drop")
	got.expect(t, exitDone, "dropped 1 row", `row 4 (id "c")`).expectColumn(t, "block", ",1,2,1,2,1,2")
	if s := got.summary; s.Units != 7 || s.Dropped != 1 || s.Unassigned != 1 {
		t.Errorf("the summary is %+v", s)
	}
	got = solveAndVerify(t, data, byArm+" --missing impute")
	if got.expect(t, exitDone, "imputed"); got.summary.Unassigned != 0 {
		t.Errorf("the summary is %+v", got.summary)
	}
}

func TestBrokenTriangleClaimsNoGuarantee(t *testing.T) {
	matrix := scratchFile(t, "d.csv", "0,1,9\n1,0,1\n9,1,0\n")
	got := solveAndVerify(t, "id\na\nb\nc\n", "--min-size 2 --distances "+matrix)
	got.expect(t, exitDone, "triangle inequality: rows 1 and 3 are 9 apart, but only 1 + 1 by way of row 2")
	if got.summary.Guaranteed || !slices.Equal(got.summary.Shortcut, []int{1, 2, 3}) {
		t.Errorf("the summary is %+v", got.summary)
	}
}

func TestDoubtfulRequestsGetANote(t *testing.T) {
	solveAndVerify(t, twoClusters, "--covariates x,ARM --treatment arm").expect(t, exitDone, `"arm" is also a covariate`)
	solveAndVerify(t, "x,arm\n1,t\n2,t\n", byArm).expect(t, exitDone, "only one class")
}

func TestSolveLosesNothing(t *testing.T) {
	got := solveAndVerify(t, "x,block\n1,\"old, kept\"\n", "--covariates x --min-size 1")
	got.expectColumn(t, "block", "old, kept")
	got.expectColumn(t, "block_2", "1")
}

func TestTimeLimitGivesAnHonestAnswer(t *testing.T) {
	got := solveAndVerify(t, contentOf(t, examplePath), "--covariates age,income --treatment treat", "--time-limit", "1ns")
	if got.expect(t, exitDone, "Stopped early"); !got.summary.Stopped {
		t.Errorf("the summary is %+v", got.summary)
	}
	if solveAndVerify(t, twoClusters, byArm, "--time-limit", "600").summary.Stopped {
		t.Error("a bare number is not taken as seconds")
	}
}

func TestOutputsGoWhereAsked(t *testing.T) {
	dir := t.TempDir()
	out, page, plot := filepath.Join(dir, "blocks.tsv"), filepath.Join(dir, "r.html"), filepath.Join(dir, "r.svg")
	args := strings.Fields("solve - --quiet --summary - --out " + out + " " + byArm + " --report")
	invoke(twoClusters, append(args, plot)...).expect(t, exitDone)
	got := invoke(twoClusters, append(args, page)...).expect(t, exitDone)
	for content, phrase := range map[string]string{
		got.stdout:         `"format_version": 1`,
		contentOf(t, out):  "a\t100\tc\teast\t1\n",
		contentOf(t, page): "--covariates",
		contentOf(t, plot): "<svg xmlns",
	} {
		if !strings.Contains(content, phrase) {
			t.Errorf("%q is not in:\n%.300s", phrase, content)
		}
	}
	if got.stderr != "" {
		t.Errorf("--quiet printed %q", got.stderr)
	}
}

func TestIDsNameRowsAndStayText(t *testing.T) {
	got := solveAndVerify(t, "name,x\n\x1b[2Jann,1\nbo,2\n", "--covariates x --min-size 2 --id name")
	if got.expect(t, exitDone, `(name "\x1b[2Jann")`); strings.Contains(got.stderr, "\x1b") {
		t.Errorf("an escape code reached standard error: %q", got.stderr)
	}
}

func TestCommandLineIsQuoted(t *testing.T) {
	got := commandLine([]string{"solve", "my study's.csv", "--threads", "2", "--per-class=a=2,b=1", "--threads=3", ""})
	if want := `mbgm-matroid solve 'my study'\''s.csv' --per-class=a=2,b=1 ''`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestCompletion(t *testing.T) {
	for args, want := range map[string]string{
		"--covariates age,in": "age,income\n",
		"--treatment tr":      "treat\n",
		"--method f":          "best\nfast\npaper\n",
	} {
		got := invoke("", strings.Fields(fmt.Sprint("__complete solve ", examplePath, " ", args))...).expect(t, exitDone)
		if !strings.HasPrefix(got.stdout, want+":") {
			t.Errorf("%s completes to %q, want %q", args, got.stdout, want)
		}
	}
}
