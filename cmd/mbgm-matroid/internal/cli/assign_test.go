package cli

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

const toAssign = "id,block\n1,x\n2,y\n3,x\n4,\n5,y\n6,y\n7,x\n"

// A recorded seed must give these arms in every version.
func TestAssignKeepsItsDraw(t *testing.T) {
	summary := filepath.Join(t.TempDir(), "draw.json")
	got := invoke(toAssign, "assign", "-", "--seed", "7", "--arms", "old=2,new", "--summary", summary).
		expect(t, exitDone, "4 old, 2 new", "1 row with no block")
	if diff := cmp.Diff("id,block,arm\n1,x,old\n2,y,old\n3,x,new\n4,,\n5,y,new\n6,y,old\n7,x,old\n", got.stdout); diff != "" {
		t.Error(diff)
	}
	sameJSON(t, `{"format_version": 1, "seed": 7, "column": "arm", "rows": 7, "units": 6, "blocks": 2,
		"arms": [{"arm": "old", "share": 2, "units": 4}, {"arm": "new", "share": 1, "units": 2}]}`, contentOf(t, summary))
}

func TestFromBlockingToEstimate(t *testing.T) {
	for size, variance := range map[string]string{"2": "between-blocks", "4": "balanced"} {
		blocks := invoke("", "solve", examplePath, "--covariates", "age,income", "--min-size", size, "--method", "fast").expect(t, exitDone).stdout
		var results strings.Builder
		for line := range strings.Lines(invoke(blocks, "assign", "-", "--seed", "1").expect(t, exitDone).stdout) {
			line = strings.TrimSpace(line)
			age, y := strings.Split(line, ",")[1], "y"
			if strings.HasSuffix(line, ",treated") {
				y = "1" + age // a hundred more
			} else if strings.HasSuffix(line, ",control") {
				y = age
			}
			fmt.Fprintf(&results, "%s,%s\n", line, y)
		}
		got := analyse(results.String(), "estimate", "--outcome", "y", "--design", "blocking", "--json")
		if e := effectIn(t, got); math.Abs(e.Estimate-100) > 4**e.StdError || *e.StdError > 0.4 || !strings.Contains(got.stdout, variance) {
			t.Errorf("the effect is 100 and the variance %s, but estimate says %s", variance, got.stdout)
		}
	}
}

func TestAssignRefusesWithTheCause(t *testing.T) {
	input := scratchFile(t, "blocks.csv", toAssign)
	out := filepath.Join(t.TempDir(), "out.csv")
	for flags, phrase := range map[string]string{
		"--seed 0x10":               "whole number",
		"--arms a,b":                "--seed",
		"--seed 1 --arms a":         "from 2 to 100",
		"--seed 1 --arms a,A":       "twice",
		"--seed 1 --arms a,=2":      "no name",
		"--seed 1 --arms a=0.5,b":   "whole number",
		"--seed 1 --block blocks":   `"block"`,
		"--seed 1 --column=":        "needs a name",
		"--seed 1 --summary -":      "standard output",
		"--seed 1 --arms a=0,b=100": "from 1 to",
	} {
		invoke("", append([]string{"assign", input}, strings.Fields(flags)...)...).expect(t, exitUsage, phrase)
	}
	invoke("", "assign", input, "--seed", "1", "--out", input).expect(t, exitUsage, "blocks.csv")
	invoke("", "assign", input, "--seed", "1", "--arms", "a,b,c,d", "--out", out).expect(t, exitFailed, `block "x" has 3 units`, "--min-size 4")
	if _, err := os.Stat(out); err == nil || contentOf(t, input) != toAssign {
		t.Error("a refusal wrote a file")
	}
}

func TestAssignKeepsTotalsLevelOnRequest(t *testing.T) {
	odd := "block\n"
	for unit := range 60 {
		odd += fmt.Sprintln(unit / 3)
	}
	invoke(odd, "assign", "-", "--seed", "10").expect(t, exitDone, "35", "25")
	for seed := range 12 {
		invoke(odd, "assign", "-", "--seed", fmt.Sprint(seed), "--level").expect(t, exitDone, "level totals", "30 control, 30 treated")
	}
}
