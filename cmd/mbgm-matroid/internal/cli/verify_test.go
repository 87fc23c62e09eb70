package cli

import (
	"encoding/json"
	"maps"
	"strings"
	"testing"
)

// withBlocks returns twoClusters with a column of the given labels.
func withBlocks(column string) string {
	lines, labels := strings.Fields(twoClusters), strings.Split(column, ",")
	for at := range lines {
		lines[at] += "," + labels[at] + "\n"
	}
	return strings.Join(lines, "")
}

func verifyByArm(data, flags string) outcome {
	return invoke(data, strings.Fields("verify - "+byArm+" "+flags)...)
}

func TestVerifyMeasuresAnyLabels(t *testing.T) {
	for _, c := range []struct{ column, flags, want string }{
		{"block,far,near,far,near,far,near", "", "Cost           4\nMean diameter  3\n"},
		{"block,A,a,A,a,A,a", "", "Cost           4\n"},
		{"Subclass,-7,0,-7,0,-7,0", "--block subclass", "Cost           4\n"},
		{"block,1,1,1,1,1,1", "", "Cost           104\n"},
		{"block,1,2,NA,2,1,", "--target t", "Cost           1\n"},
	} {
		if got := verifyByArm(withBlocks(c.column), c.flags).expect(t, exitDone); !strings.Contains(got.stdout, c.want) {
			t.Errorf("%s: standard output lacks %q:\n%s", c.column, c.want, got.stdout)
		}
	}
}

func TestVerifyRejectsBrokenBlocks(t *testing.T) {
	for _, c := range []struct{ column, flags, want string }{
		{"block,p,q,lone,q,p,q", "", `block "lone", which starts at row 3 (id "c"), does not span: it has 0 units of class "t"`},
		{"block,p,q,p,q,p,q", "--min-size 4", `block "p"`},
		{"block,p,q,p,q,p,q", "--caliper 3", "caliper"},
		{"block,p,p,p,p,p,p", "--exact site", "crosses the strata"},
		{"block,p,q,p,q,p,", "", `row 6 (id "f") is in no block`},
	} {
		if got := verifyByArm(withBlocks(c.column), c.flags).expect(t, exitFailed, c.want); got.stdout != "" {
			t.Errorf("%s: standard output has %q", c.column, got.stdout)
		}
	}
	verifyByArm(twoClusters, "").expect(t, exitUsage, `no column "block"`, "--block")
	verifyByArm(twoClusters, "--summary -").expect(t, exitUsage, "standard input")
	verifyByArm(twoClusters, "--summary absent.json").expect(t, exitFailed, "absent.json")
}

func TestVerifyRejectsFalseSummaries(t *testing.T) {
	type fields = map[string]any
	honest := solveAndVerify(t, twoClusters, byArm)
	check := func(blocks string, changes fields) outcome {
		var claims fields
		if err := json.Unmarshal([]byte(honest.json), &claims); err != nil {
			t.Fatal(err)
		}
		maps.Copy(claims, changes)
		text, err := json.Marshal(claims)
		if err != nil {
			t.Fatal(err)
		}
		return verifyByArm(blocks, "--summary "+scratchFile(t, "s.json", string(text)))
	}
	for want, changes := range map[string]fields{
		`"cost" is 3.999, but the blocks give 4`: {"cost": 3.999, "lower_bound": 3.999},
		`"mean_diameter" is 2`:                   {"mean_diameter": 2},
		`"loss" is 2`:                            {"loss": 2},
		`"guarantee" is 4`:                       {"lower_bound": 0.5, "optimal": false, "guaranteed": false, "guarantee": 4},
		`"blocks" is 3`:                          {"blocks": 3},
		`"units" is 5`:                           {"units": 5},
		`"unassigned" is 1`:                      {"unassigned": 1},
		`"dropped" is 1`:                         {"dropped": 1},
		`"lower_bound" is 5`:                     {"lower_bound": 5},
		`"optimal" is true`:                      {"lower_bound": 3},
		`"optimal" is false`:                     {"optimal": false},
		`"guaranteed" is true`:                   {"lower_bound": 1, "optimal": false},
		"names row 7":                            {"certificate": fields{"kind": "ball", "rows": []int{7}}},
		"names row 0":                            {"certificate": fields{"kind": "centres", "shared": []int{0}}},
		"unproven lower bound":                   {"certificate": fields{"kind": "trust"}},
		"format version 2":                       {"format_version": 2},
	} {
		check(honest.stdout, changes).expect(t, exitFailed, want)
	}

	// One block of all units is feasible, and no evidence makes it optimal.
	for _, certificate := range []fields{
		{"kind": "zero"},
		{"kind": "ball", "rows": []int{3}},
		{"kind": "centres", "rows": []int{2, 3}},
		{"kind": "centres", "rows": []int{3, 3, 3}},
		{"kind": "search", "rows": []int{1, 2, 3, 4, 5, 6}},
	} {
		forged := fields{"blocks": 1, "cost": 104, "mean_diameter": 104, "loss": 104, "lower_bound": 104, "certificate": certificate}
		check(withBlocks("block,1,1,1,1,1,1"), forged).expect(t, exitFailed, "unproven lower bound")
	}

	verifyByArm(honest.stdout, "--scale studentize --summary "+scratchFile(t, "s.json", honest.json)).
		expect(t, exitFailed, "Its distance is Euclidean on unscaled x")
}

// What version 1 wrote must verify for ever. Never regenerate this summary.
func TestVersionOneSummaryStillVerifies(t *testing.T) {
	got := verifyByArm(withBlocks("block,1,2,1,2,1,2"), "--summary ../summary/testdata/version1.json").expect(t, exitDone)
	if !strings.Contains(got.stdout, "4, within 33.4% of optimal (lower bound 3)") {
		t.Errorf("standard output is:\n%s", got.stdout)
	}
}
