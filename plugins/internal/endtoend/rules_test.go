//go:build unix

package endtoend

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
)

var provenCost = regexp.MustCompile(`Cost .*optimal`)

// amounts returns a table of points with small whole amounts, and two arms.
func amounts(t *testing.T, rows int) string {
	t.Helper()
	random, table := rand.New(rand.NewPCG(1, 1)), "x,y,a,treat\n"
	for range rows {
		table += fmt.Sprintf("%d,%d,%d,%d\n", random.IntN(100), random.IntN(100), random.IntN(5), random.IntN(2))
	}
	return write(t, "data.csv", table, 0o600)
}

func TestRulePluginsReachTheCostOfMinSum(t *testing.T) {
	t.Parallel()
	const example = examples + "/least_sum.py"
	if lines := strings.Count(read(t, example), "\n"); lines >= 20 {
		t.Errorf("%s has %d lines", example, lines)
	}
	solve := []string{"solve", amounts(t, 40), "--covariates", "x,y"}
	cost := provenCost.FindString(invoke(append(solve, "--min-sum", "a=7")...).expect(t, 0, "optimal").stderr)
	for _, flags := range [][]string{
		{"--plugin", plugin(t, "least-sum")},
		{"--plugin", example, "--plugin-arg", "amount=a", "--plugin-arg", "least=7"},
	} {
		blocks := write(t, "blocks.csv", invoke(append(solve, flags...)...).expect(t, 0, cost, "is a rule").stdout, 0o600)
		invoke("verify", blocks, "--covariates", "x,y", "--min-sum", "a=7").expect(t, 0)
		invoke(append([]string{"verify", blocks, "--covariates", "x,y"}, flags...)...).expect(t, 0)
	}
}

func TestPrecisionExample(t *testing.T) {
	t.Parallel()
	const example = examples + "/precision.py"
	data := amounts(t, 60)
	check(example, data).expect(t, 0, "ok  monotonicity", "ok  determinism", "ok  interchangeable rows")
	solve := []string{"solve", data, "--covariates", "x,y", "--plugin", example}
	arms := map[string]map[string]float64{}
	for _, row := range strings.Fields(invoke(solve...).expect(t, 0).stdout)[1:] {
		cells := strings.Split(row, ",")
		if arms[cells[4]] == nil {
			arms[cells[4]] = map[string]float64{}
		}
		arms[cells[4]][cells[3]]++
	}
	for block, size := range arms {
		if 1/size["0"]+1/size["1"] > 0.5 || len(arms) < 3 {
			t.Errorf("block %s of %d has the arms %v", block, len(arms), size)
		}
	}
	invoke(append(solve, "--plugin-arg", "variance=0.01")...).expect(t, 3, "precision")
}

func TestNewRulesAndCeilingsWork(t *testing.T) {
	t.Parallel()
	// The command prints how to try the plugin, with each line indented.
	for kind, axiom := range map[string]string{"rule": "monotonicity", "ceiling": "heredity"} {
		for _, language := range []string{"go", "python"} {
			output := shell(t, "mbgm-matroid plugin new budget --kind "+kind+" --lang "+language+
				" | sed -n 's/^  //p' | sed 's/--out/--method fast &/' > try.sh; . ./try.sh")
			if !strings.Contains(output, "ok  "+axiom) || !strings.Contains(output, "the "+kind+` of plugin "budget"`) {
				t.Errorf("a %s in %s:\n%s", kind, language, output)
			}
		}
	}
}

func TestCopiesOfAPlugin(t *testing.T) {
	t.Parallel()
	data, flags := amounts(t, 80), []string{"--covariates", "x,y", "--copies", "2"}
	solve := append([]string{"solve", data}, flags...)
	cost := provenCost.FindString(invoke(append(solve, "--linear", "x,a")...).expect(t, 0, "optimal").stderr)
	for _, path := range []string{buildExample(t, "regression"), examples + "/regression.py"} {
		blocks := write(t, "blocks.csv", invoke(append(solve, "--plugin", path, "--plugin-arg", "columns=x,a")...).expect(t, 0, cost).stdout, 0o600)
		invoke(append([]string{"verify", blocks, "--linear", "x,a"}, flags...)...).expect(t, 0)
	}
}
