package cli

import (
	"math"
	"testing"
)

func TestPreferKeepsTheCostAndReportsTheLoss(t *testing.T) {
	// The sum of squares is 2 + 26/3 within the clusters, whose means are 302/3 apart.
	s := solveAndVerify(t, twoClusters, byArm, "--prefer", "variance")
	s.expect(t, exitDone, "Variance lost")
	if within := 2 + 26.0/3; s.summary.Prefer != "variance" || math.Abs(*s.summary.Loss-100*within/(within+1.5*302*302/9)) > 1e-9 {
		t.Errorf("the summary is %s", s.json)
	}
	const flags = "--covariates age,income --treatment treat --propensity"
	study := contentOf(t, examplePath)
	tight, balanced := solveAndVerify(t, study, flags), solveAndVerify(t, study, flags, "--prefer", "balance")
	balanced.expect(t, exitDone, "Expected error")
	if balanced.summary.Cost > tight.summary.Cost || balanced.stdout == tight.stdout || !(*balanced.summary.Loss > 0) {
		t.Errorf("the summaries are %s and %s", tight.json, balanced.json)
	}
}

func TestPreferSaysWhatItNeeds(t *testing.T) {
	for flags, phrase := range map[string]string{
		"--covariates x --min-size 2 --prefer balance":       "--prefer balance needs --treatment",
		"--distances d.csv --min-size 2 --prefer variance":   "--prefer variance needs --covariates",
		"--distances d.csv --treatment arm --prefer balance": "--prefer balance needs --covariates",
		byArm + " --prefer variance --propensity":            "leave out --propensity",
		byArm + " --prefer balance --method paper":           "does not choose",
		byArm + " --prefer balance --per-class c=0":          `asks for none of "c"`,
	} {
		refuses(t, twoClusters, flags, exitUsage, phrase)
	}
	refuses(t, "x,arm\n1,t\n2,t\n", byArm+" --prefer balance", exitUsage, "two classes")
}
