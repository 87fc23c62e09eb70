package cli

import (
	"math"
	"strings"
	"testing"
)

// threeGroups has groups that are 2, 3 and 4 wide, and far apart.
const threeGroups = `id,x,arm,site,pop
a,0,t,west,1
b,1,c,west,1
c,2,c,west,1
d,100,t,east,1
e,101,c,east,1
f,103,c,east,1
g,200,t,north,1
h,201,c,north,1
i,204,c,north,1
`

const onX = "--covariates x --scale none"

// alongPath returns the flag for a graph that joins each of ids to the next, but not across a space.
func alongPath(t *testing.T, ids string) string {
	t.Helper()
	pairs := "from,to\n"
	for piece := range strings.FieldsSeq(ids) {
		for at := 1; at < len(piece); at++ {
			pairs += piece[at-1:at] + "," + piece[at:at+1] + "\n"
		}
	}
	return " --adjacency " + scratchFile(t, "edges.csv", pairs)
}

func TestBlocksAloneAreProvenOptimal(t *testing.T) {
	s := solveAndVerify(t, threeGroups, onX+" --blocks 3")
	s.expectColumn(t, "block", "1,1,1,2,2,2,3,3,3")
	if got := s.summary; got.AskedBlocks != 3 || got.Cost != 4 || !got.Optimal || !got.Guaranteed || got.Certificate.Kind != "colouring" {
		t.Errorf("the summary is %s", s.json)
	}
	if strings.Contains(s.json, "most_blocks") || strings.Contains(s.json, "slack") {
		t.Errorf("the summary has fields that were not asked for: %s", s.json)
	}
}

func TestBlocksGoWithOtherConstraints(t *testing.T) {
	for flags, want := range map[string]int{
		"--blocks 1":                             1,
		"--blocks 9":                             9,
		"--blocks 2 --max-size 5":                2,
		"--blocks 3 --at-most site=1":            3,
		"--blocks 2 --treatment arm":             2,
		"--blocks 2 --treatment arm --target t":  2,
		"--blocks 4 --min-sum pop=2":             4,
		"--blocks 4 --exact site":                4,
		"--blocks 2" + alongPath(t, "adgbehcfi"): 2,
	} {
		if s := solveAndVerify(t, threeGroups, onX+" "+flags); s.summary.Blocks != want {
			t.Errorf("%s: the summary is %s", flags, s.json)
		}
	}
}

func TestMostBlocksComeBeforeTheCost(t *testing.T) {
	s := solveAndVerify(t, threeGroups, onX+" --min-size 2 --blocks most")
	s.expect(t, exitDone, "no partition has more\n", "for 4 blocks")
	if got := s.summary; got.Blocks != 4 || got.MostBlocks != 4 || got.AskedBlocks != 0 || got.Cost < 90 {
		t.Errorf("the summary is %s", s.json)
	}
	// Every connected pair of a star holds its centre, which counting does not see.
	s = solveAndVerify(t, threeGroups, onX+" --min-size 2 --blocks most"+alongPath(t, "bac dae fag hai"))
	if s.summary.Blocks != 1 || s.summary.MostBlocks != 4 {
		t.Errorf("the summary is %s", s.json)
	}
	s.expect(t, exitDone, "no partition has more than 4")
}

func TestSlackTradesTheCostForTheLoss(t *testing.T) {
	// The narrowest split leaves 21 alone. The least sum of squares parts the two crowds.
	data := "x\n" + strings.Repeat("0\n10\n", 10) + "21\n"
	for _, test := range []struct {
		slack, field string
		cost         float64
	}{{"1", "", 10}, {"1.05", `"slack": 1.05,`, 10}, {"1.2", `"slack": 1.2,`, 11}, {"inf", `"slack": "inf",`, 11}} {
		s := solveAndVerify(t, data, onX+" --blocks 2", "--prefer", "variance", "--slack", test.slack)
		if got := s.summary; got.Cost != test.cost || got.LowerBound != 10 || got.Optimal != (test.cost == 10) || !strings.Contains(s.json, test.field) {
			t.Errorf("--slack %s: the summary is %s", test.slack, s.json)
		}
		if strings.Contains(s.stderr, "Slack") != (test.field != "") {
			t.Errorf("--slack %s: standard error is:\n%s", test.slack, s.stderr)
		}
	}
	if s := solveAndVerify(t, threeGroups, onX+" --min-size 2", "--slack", "inf"); !math.IsInf(float64(s.summary.Slack), 1) {
		t.Errorf("the summary is %s", s.json)
	}
}

func TestSlackClaimsNoGuaranteeThatItBreaks(t *testing.T) {
	// Three blocks can be 2 wide, but the least sum of squares gives each crowd its own.
	data := "x\n" + strings.Repeat("0\n1\n2\n", 200) + "5\n8\n"
	s := solveAndVerify(t, data, onX+" --blocks 3", "--prefer", "variance", "--slack", "inf", "--method", "fast")
	if got := s.summary; got.Cost != 6 || got.LowerBound > 2 || got.Guaranteed || got.Guarantee != nil {
		t.Errorf("the summary is %s", s.json)
	}
}

func TestCompactCountsPairsThatShareNoBlock(t *testing.T) {
	for flags, want := range map[string]float64{
		"--blocks 3" + alongPath(t, "abcdefghi"):                   2,
		"--blocks 3 --exact site" + alongPath(t, "abcdefghi"):      0,
		"--min-size 3 --islands drop" + alongPath(t, "abcdefg hi"): 2,
		"--min-size 3 --islands link" + alongPath(t, "abcdefg hi"): 2,
		"--min-size 3 --caliper 3" + alongPath(t, "abcdefghi"):     4,
	} {
		s := solveAndVerify(t, threeGroups, onX+" "+flags, "--prefer", "compact")
		if s.expect(t, exitDone, "Borders"); *s.summary.Loss != want {
			t.Errorf("%s: the summary is %s", flags, s.json)
		}
	}
}

func TestBlocksAndSlackRefuseWrongUsage(t *testing.T) {
	for flags, phrase := range map[string]string{
		"--blocks 0":                            "at least 1",
		"--blocks -2":                           "whole number of blocks",
		"--blocks 2.5":                          `or "most"`,
		"--blocks most":                         "--blocks most needs a floor",
		"--blocks most --max-size 3":            "--blocks most needs a floor",
		"--blocks most --max-sum pop=3":         "--blocks most needs a floor",
		"--blocks most --min-size 0":            "--blocks most needs a floor",
		"--blocks 2 --caliper 1":                "does not go with --caliper",
		"--blocks 2 --method paper":             "with --blocks, use --method fast or best",
		"--blocks 2 --slack 0.9":                "--slack multiplies the cost",
		"--blocks 2 --slack nan":                "must be at least 1",
		"--blocks 2 --prefer compact":           "--prefer compact needs --adjacency",
		"--min-size 2 --slack 2 --method paper": "with --slack, use --method fast or best",
	} {
		refuses(t, threeGroups, onX+" "+flags, exitUsage, phrase)
	}
}

func TestImpossibleBlocksSayWhyAndWhatCanBe(t *testing.T) {
	for flags, phrases := range map[string][]string{
		"--blocks 10":                                          {"the table has only 9 units", "from 1 to 9"},
		"--blocks 2000000000 --min-size 2":                     {"the table has only 9 units", "from 1 to 4"},
		"--blocks 5 --min-size 2":                              {"the floors allow at most 4", "--min-size allows 4", "from 1 to 4"},
		"--blocks 4 --treatment arm":                           {"the floors allow at most 3", `3 units of class "t"`, "from 1 to 3"},
		"--blocks 2 --max-size 4":                              {"the ceilings need at least 3", "from 3 to 9", "For 2, raise --max-size to 5."},
		"--blocks 2 --max-sum pop=4":                           {"--max-sum needs 3", "from 3 to 9", "raise --max-sum to pop=5"},
		"--blocks 4 --min-sum pop=3":                           {"--min-sum allows 3", "from 1 to 3", "lower --min-sum to pop=2"},
		"--blocks 4 --exact site --max-size 2":                 {"at least 6 over the 3 strata", "from 6 to 9"},
		"--blocks 2 --exact site":                              {"3 strata of --exact", "from 3 to 9"},
		"--blocks 4 --exact site --min-size 2":                 {"the floors allow at most 3", "only --blocks 3"},
		"--blocks 1" + alongPath(t, "abcd efghi"):              {"each of the 2 components of the graph", "from 2 to 9"},
		"--blocks 3 --exact site" + alongPath(t, "abcd efghi"): {"4 components within the strata", "from 4 to 9"},
	} {
		refuses(t, threeGroups, onX+" "+flags, exitInfeasible, phrases...)
	}
}

func TestAdviceSuitsANumberOfBlocks(t *testing.T) {
	// A star has no two connected pairs, which counting does not see.
	refuses(t, threeGroups, onX+" --blocks 2 --min-size 2 --method fast"+alongPath(t, "bac dae fag hai"), exitFailed, "none is ruled out", "fewer --blocks")
	got := invoke(threeGroups, strings.Fields("solve - --blocks 3 --min-size 4 --exact site "+onX)...).expect(t, exitInfeasible, "Merge strata")
	if strings.Contains(got.stderr, "--caliper") {
		t.Errorf("a caliper is advised, which does not go with --blocks:\n%s", got.stderr)
	}
}

func TestVerifyChecksTheCountAndTheBorders(t *testing.T) {
	path := alongPath(t, "abcdefghi")
	three := solveAndVerify(t, threeGroups, onX+" --blocks 3"+path, "--prefer", "compact", "--slack", "2")
	most := solveAndVerify(t, threeGroups, onX+" --blocks most --min-size 2")
	for _, test := range []struct {
		solved
		flags, old, forged, want string
	}{
		{three, "--blocks 4", "", "", `column "block" has 3 blocks, but --blocks is 4`},
		{three, "--min-size 1" + path, "", "", "add --blocks 3"},
		{three, "--blocks 3", "", "", "takes --adjacency to check"},
		{three, "--blocks 3" + path, `"asked_blocks": 3`, `"asked_blocks": 2`, `"asked_blocks" is 2`},
		{three, "--blocks 3" + path, `"loss": 2`, `"loss": 1`, `"loss" is 1, but 2 pairs`},
		{three, "--blocks 3" + path, `"slack": 2`, `"slack": 0.5`, `wrong value for "slack"`},
		{most, "--min-size 2", "", "", "takes --blocks most to check"},
		{most, "--min-size 2 --blocks most", `"most_blocks": 4`, `"most_blocks": 3`, `"most_blocks" is 3`},
	} {
		claims := scratchFile(t, "s.json", strings.Replace(test.json, test.old, test.forged, 1))
		invoke(test.stdout, strings.Fields("verify - --summary "+claims+" "+onX+" "+test.flags)...).expect(t, exitFailed, test.want)
	}
}
