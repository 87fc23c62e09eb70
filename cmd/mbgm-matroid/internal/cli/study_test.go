package cli

import (
	"encoding/json"
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
)

// matched has blocks whose differences in y are 3 and 1, and a row in no block.
const matched = `block,arm,x,y,site
a,drug,1,5,north
a,placebo,2,1,north
a,placebo,4,3,south
b,drug,5,6,south
b,placebo,6,5,east
,placebo,8,,east
`

// analyse runs a subcommand on a table whose arms are in the column arm.
func analyse(input, subcommand string, flags ...string) outcome {
	return invoke(input, append([]string{subcommand, "-", "--treatment", "arm"}, flags...)...)
}

func sameJSON(t *testing.T, want, got string) {
	t.Helper()
	var values [2]any
	for at, text := range []string{want, got} {
		if err := json.Unmarshal([]byte(text), &values[at]); err != nil {
			t.Fatalf("%v in %s", err, text)
		}
	}
	if diff := cmp.Diff(values[0], values[1], cmpopts.EquateApprox(0, 1e-6)); diff != "" {
		t.Errorf("JSON (-want +got):\n%s", diff)
	}
}

func TestBalanceOfASmallTable(t *testing.T) {
	got := analyse(matched, "balance", "--covariates", "x").expect(t, exitDone, "if solve had --target")
	if diff := cmp.Diff(`Standardised mean differences. The weights stand for all units in blocks.

arm: drug vs placebo   before    after
x                      -0.943   -0.754

arm       units   effective size
placebo       3              2.9
drug          2              1.9

5 units in 2 blocks; 1 row with no block or left out.
`, got.stdout); diff != "" {
		t.Error(diff)
	}
	sameJSON(t, `{"format_version": 1, "treatment": "arm", "target": ["drug"], "rows": 6, "units": 5, "blocks": 2,
		"arms": [{"arm": "placebo", "units": 3, "effective_size": 2.6666667}, {"arm": "drug", "units": 2, "effective_size": 2}],
		"covariates": [{"name": "x", "means_before": [5, 3], "means_after": [4.5, 3], "standard_deviation": 2.1213203,
			"differences": [{"arm": "drug", "versus": "placebo", "before": -0.9428090, "after": -0.7071068}]}]}`,
		analyse(matched, "balance", "--covariates", "x", "--target", "DRUG", "--json").expect(t, exitDone).stdout)
}

func TestEstimateOfASmallTable(t *testing.T) {
	// The variance is 5/3 of the summed squares of weight times residual, 1.09375.
	sameJSON(t, `{"format_version": 1, "treatment": "arm", "target": ["drug"], "rows": 6, "units": 5, "blocks": 2,
		"arms": [{"arm": "drug", "units": 2, "effective_size": 2}, {"arm": "placebo", "units": 3, "effective_size": 2.6666667}],
		"design": "matching", "outcome": "y", "covariates": [], "variance": "hc1", "interval": "normal",
		"effects": [{"arm": "placebo", "versus": "drug", "estimate": -2, "std_error": 1.3501543,
			"ci_low": -4.6462538, "ci_high": 0.6462538, "p_value": 0.1385234}]}`,
		analyse(matched, "estimate", "--outcome", "y", "--target", "drug", "--control", "drug", "--se", "hc1", "--json").
			expect(t, exitDone, "may be far too narrow").stdout)

	got := analyse(matched, "estimate", "--outcome", "y", "--design", "blocking").expect(t, exitDone).stdout
	for _, phrase := range []string{"no standard error", "drug vs placebo      2.200            -"} {
		if !strings.Contains(got, phrase) {
			t.Errorf("the output lacks %q:\n%s", phrase, got)
		}
	}
}

// effectIn returns the first effect in the JSON of estimate.
func effectIn(t *testing.T, o outcome) effectRecord {
	t.Helper()
	var record estimateRecord
	if err := json.Unmarshal([]byte(o.expect(t, exitDone).stdout), &record); err != nil {
		t.Fatal(err)
	}
	return record.Effects[0]
}

func TestMatchingFindsTheExamplesEffect(t *testing.T) {
	blocks := invoke("", "solve", examplePath, "--covariates", "age,income", "--treatment", "treat", "--method", "fast").expect(t, exitDone).stdout
	got := invoke(blocks, "estimate", "-", "--treatment", "treat", "--outcome", "outcome", "--covariates", "age,income,region,treat", "--json")
	if e := effectIn(t, got.expect(t, exitDone, `"treat" is left out`)); math.Abs(e.Estimate-2) > 3**e.StdError || *e.StdError > 0.3 {
		t.Errorf("the effect is 2, but is estimated as %v ± %v", e.Estimate, *e.StdError)
	}
	if strings.Contains(got.stderr, `"region" is left out`) {
		t.Errorf("a text covariate is called redundant: %s", got.stderr)
	}
}

func TestAnalysisRefusesWithTheCause(t *testing.T) {
	change := func(from, to string) string { return strings.Replace(matched, from, to, 1) }
	for name, c := range map[string]struct {
		input, args string
		code        int
		phrase      string
	}{
		"no covariates":     {matched, "balance", exitUsage, "--covariates"},
		"no outcome":        {matched, "estimate", exitUsage, "--outcome"},
		"unknown column":    {matched, "balance --covariates sight", exitUsage, `"site"`},
		"unknown target":    {matched, "balance --covariates x --target drugs", exitUsage, `"drug"`},
		"unknown control":   {matched, "balance --covariates x --control 7", exitUsage, "--control"},
		"adjusted outcome":  {matched, "estimate --outcome y --covariates x,Y", exitUsage, "cannot also be"},
		"blocking a target": {matched, "estimate --outcome y --design blocking --target drug", exitUsage, "takes neither"},
		"blocking clusters": {matched, "estimate --outcome y --design blocking --cluster", exitUsage, "leave out --cluster"},
		"no block column":   {change("block", "group"), "estimate --outcome y", exitUsage, "--block"},
		"no blocks":         {"block,arm,x\n,a,1\n,b,2\n", "balance --covariates x", exitFailed, "no row is in a block"},
		"one arm":           {strings.ReplaceAll(matched, "drug", "placebo"), "estimate --outcome y", exitFailed, "no arms to compare"},
		"lacks an arm":      {change("b,drug", "a,drug"), "estimate --outcome y", exitFailed, `block "b" has no unit with "drug" in column "arm"`},
		"missing outcome":   {change("4,3", "4,NA"), "estimate --outcome y", exitFailed, "--missing drop"},
		"imputed outcome":   {change("4,3", "4,NA"), "estimate --outcome y --missing impute", exitFailed, `"y"`},
		"dropped an arm":    {change("5,6", "5,"), "estimate --outcome y --missing drop", exitFailed, "--missing drop may have taken"},
		"text outcome":      {matched, "estimate --outcome site", exitFailed, `"north"`},
		"overflow":          {change("4,3", "4,1e300"), "estimate --outcome y", exitFailed, "too large"},
	} {
		t.Run(name, func(t *testing.T) {
			args := strings.Fields(c.args)
			if got := analyse(c.input, args[0], args[1:]...).expect(t, c.code, c.phrase); got.stdout != "" {
				t.Errorf("it printed %s", got.stdout)
			}
		})
	}
}

func TestEstimateDropsMissingOutcomesOnRequest(t *testing.T) {
	got := analyse(strings.Replace(matched, "4,3", "4,NA", 1), "estimate", "--outcome", "y", "--missing", "drop", "--json")
	if e := effectIn(t, got.expect(t, exitDone, `1 cell of column "y"`)); math.Abs(e.Estimate-2.5) > 1e-12 {
		t.Errorf("the estimate is %v, want 2.5", e.Estimate)
	}
}
