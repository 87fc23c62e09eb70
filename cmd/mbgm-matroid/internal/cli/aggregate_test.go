package cli

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// Of x's sum of squares, 20, the blocks hold 4.
const toAggregate = `name,x,born,units,block
"Doe, J",0,2000-01-01,7,p
b,4,1960-03-01,7,q
c,2,2000-01-05,7,p
d,99,1999-09-09,7,
e,6,1960-03-02,7,q
`

func TestAggregateReplacesColumnsByMeans(t *testing.T) {
	summary := filepath.Join(t.TempDir(), "loss.json")
	got := invoke(toAggregate, "aggregate", "-", "--covariates", "x,units", "--summary", summary).
		expect(t, exitDone, "Information loss: 20.000%", "1 row with no block")
	if diff := cmp.Diff(`name,x,born,units,block
"Doe, J",1,2000-01-01,7,p
b,5,1960-03-01,7,q
c,1,2000-01-05,7,p
d,,1999-09-09,,
e,5,1960-03-02,7,q
`, got.stdout); diff != "" {
		t.Error(diff)
	}
	sameJSON(t, `{"format_version": 1, "rows": 5, "units": 4, "blocks": 2, "smallest_block": 2, "information_loss": 20,
		"covariates": [{"name": "x", "information_loss": 20}, {"name": "units", "information_loss": 0}]}`, contentOf(t, summary))
}

func TestAggregateWritesOneRowABlock(t *testing.T) {
	const want = "block,block_units,x,born,units\np,2,1,2000-01-03,7\nq,2,5,1960-03-01,7\n"
	for _, name := range []string{"means.csv", "means.xlsx", "means.parquet"} {
		out := filepath.Join(t.TempDir(), name)
		invoke(toAggregate, "aggregate", "-", "--covariates", "x,born,units", "--per-block", "--out", out).expect(t, exitDone)
		// Blocks of one unit keep their values, so this only reads the file.
		got := invoke("", "aggregate", out, "--covariates", "x", "--block", "block").expect(t, exitDone, "Information loss: 0.000%")
		if diff := cmp.Diff(want, strings.ReplaceAll(got.stdout, `"`, "")); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
}

func TestAggregateKeepsTheDialectAndTimes(t *testing.T) {
	const visits = "x;seen;block\r\n1,5;2024-01-01T09:00;a,b\r\n3;2024-01-01T10:01;a,b\r\n"
	got := invoke(visits, "aggregate", "-", "--covariates", "x,seen", "--per-block").expect(t, exitDone)
	if diff := cmp.Diff("block;units;x;seen\r\na,b;2;2,25;2024-01-01 09:30:30\r\n", got.stdout); diff != "" {
		t.Error(diff)
	}
}

func TestAggregateAtAnyMagnitude(t *testing.T) {
	for _, e := range []string{"e-200", "e300"} {
		study := strings.ReplaceAll("x,block\n0,1\n2E,1\n4E,2\n6E,2\n", "E", e)
		invoke(study, "aggregate", "-", "--covariates", "x").expect(t, exitDone, "Information loss: 20.000%")
	}
}

func TestAMeanIsExactWhateverElseTheColumnHolds(t *testing.T) {
	const study = "x,block\n1e308,huge\n1.5e308,huge\n0.1,equal\n0.1,equal\n0.1,equal\n1e-300,tiny\n1e-300,tiny\n" +
		"1e17,cancels\n3,cancels\n-1e17,cancels\n0.1,tenths\n0.2,tenths\n0.3,tenths\n"
	got := invoke(study, "aggregate", "-", "--covariates", "x", "--per-block").expect(t, exitDone)
	if diff := cmp.Diff("block,units,x\nhuge,2,1.25e+308\nequal,3,0.1\ntiny,2,1e-300\ncancels,3,1\ntenths,3,0.2\n", got.stdout); diff != "" {
		t.Error(diff)
	}
}

func TestAggregateRefusesWithTheCause(t *testing.T) {
	run := func(input string, flags ...string) outcome {
		return invoke(input, append([]string{"aggregate", "-"}, flags...)...)
	}
	run(toAggregate).expect(t, exitUsage, "--covariates")
	run(toAggregate, "--covariates", "x,X").expect(t, exitUsage, "twice")
	run(toAggregate, "--covariates", "x", "--per-block", "--out", "means.geojson").expect(t, exitUsage, "leave out --per-block")
	run(toAggregate, "--covariates", "block").expect(t, exitUsage, "the column of blocks")
	run(toAggregate, "--covariates", "name").expect(t, exitFailed, "has no mean", "--exact")
	run(strings.Replace(toAggregate, "b,4", "b,", 1), "--covariates", "x").expect(t, exitFailed, "--missing")
}
