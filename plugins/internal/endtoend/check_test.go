//go:build unix

package endtoend

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

func check(path, data string, flags ...string) outcome {
	return invoke(append([]string{"plugin", "check", path, data, "--questions", "2000"}, flags...)...)
}

func TestCheckPassesSoundPlugins(t *testing.T) {
	t.Parallel()
	check(plugin(t, "sound"), study).expect(t, 0, "the rank is 4", "ok  determinism")
	check(plugin(t, "plain-only"), study).expect(t, 0, "the rank is 4")
	check(plugin(t, "promising"), study, "--plugin-arg", "family=treatment", "--plugin-arg", "a=treat", "--plugin-arg", "b=sex").
		expect(t, 0, "the rank is 5", "ok  interchangeable rows")
}

func TestCheckFindsFaults(t *testing.T) {
	for name, phrases := range map[string]string{
		"no-exchange":     "fails on exchange|east",
		"no-heredity":     "fails on heredity",
		"tosses-coins":    "fails on",
		"random-set-up":   "fails on determinism|in one run of the plugin",
		"breaks-promise":  "fails on interchangeable rows|B = rows {322}",
		"wrong-greedy.py": "fails on capability",
		"panics":          "panic: no such schedule",
		"wrong-length":    "broke the protocol",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			path := plugin(t, name)
			check(path, study).expect(t, 1, append(strings.Split(phrases, "|"), "plugin "+path)...)
			expectNoProcess(t, path)
		})
	}
}

func TestCounterexampleIsInRowsOfTheTable(t *testing.T) {
	data := write(t, "data.csv", "id,zone\n1,north\n2,NA\n3,east\n4,south\n", 0o600)
	check(plugin(t, "no-exchange"), data, "--plugin-arg", "region=zone", "--missing", "drop").
		expect(t, 1, "= rows {3}\n", "= rows {1, 4}\n", "  row  zone\n  1    north\n  3    east\n  4    south\n")
}

func TestSolveRefusesWhatCheckRefutes(t *testing.T) {
	t.Parallel()
	random, refuted := rand.New(rand.NewPCG(1, 1)), 0
	for _, rows := range []int{3, 6, 9, 14, 40} {
		table := "x,region\n"
		for range rows {
			table += fmt.Sprintf("%d,%s\n", random.IntN(50), []string{"north", "south", "west", "east"}[random.IntN(4)])
		}
		data := write(t, "data.csv", table, 0o600)
		for _, name := range []string{"sound", "no-exchange", "no-heredity", "exactly-three"} {
			path := plugin(t, name)
			checked, solved := invoke("plugin", "check", path, data), invoke("solve", data, "--covariates", "x", "--plugin", path)
			if checked.code == 0 {
				solved.expect(t, 0)
			} else {
				refuted++
				_, fault, _ := strings.Cut(checked.stderr, "fails on")
				solved.expect(t, 1, "fails on"+fault)
			}
		}
		if rows == 40 {
			invoke("solve", data, "--covariates", "x", "--plugin", plugin(t, "random-set-up")).expect(t, 1, "in one run of the plugin")
		}
	}
	if refuted < 10 {
		t.Errorf("only %d plugins were refuted", refuted)
	}
}

// Blocks of cost 2 exist, but the host, which takes the plugin for a matroid, infers
// that they do not span.
func TestTwoPartitionsAreNoMatroid(t *testing.T) {
	t.Parallel()
	flags := []string{"--covariates", "x", "--scale", "none", "--plugin", "testdata/two_partitions.py"}
	data := write(t, "data.csv", "x,a,b\n0,1,1\n6,1,0\n6,0,1\n2,0,0\n", 0o600)
	invoke(append([]string{"solve", data}, flags...)...).expect(t, 1, "fails on exchange")
	invoke(append([]string{"solve", data, "--plugin-skip-check"}, flags...)...).expect(t, 1, "no matroid")
	blocks := write(t, "blocks.csv", "x,a,b,block\n0,1,1,1\n6,1,0,2\n6,0,1,2\n2,0,0,1\n", 0o600)
	invoke(append([]string{"verify", blocks}, flags...)...).expect(t, 0, "feasible")
}
