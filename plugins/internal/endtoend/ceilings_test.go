//go:build unix

package endtoend

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/mbgm/mbgm-matroid/oracles/graphic"
)

// edges returns a table of points, each an edge of a graph of five vertices and of one of
// six classes, which lie in clumps.
func edges(t *testing.T, rows int) string {
	t.Helper()
	random, table := rand.New(rand.NewPCG(1, 1)), "x,class,left,right\n"
	for row := range rows {
		left := random.IntN(5)
		table += fmt.Sprintf("%d,c%d,v%d,v%d\n", row%6*100+random.IntN(200), row%6, left, (left+1+random.IntN(4))%5)
	}
	return write(t, "data.csv", table, 0o600)
}

// allForests reports whether no block of a solved table of [edges] holds a cycle.
func allForests(t *testing.T, solved string) bool {
	t.Helper()
	var left, right []string
	blocks := map[string][]int{}
	for at, row := range strings.Fields(solved)[1:] {
		cells := strings.Split(row, ",")
		left, right = append(left, cells[2]), append(right, cells[3])
		blocks[cells[4]] = append(blocks[cells[4]], at)
	}
	graph, err := graphic.FromLabels(left, right)
	if err != nil {
		t.Fatal(err)
	}
	for _, block := range blocks {
		if !graph.Independent(block) {
			return false
		}
	}
	return true
}

func TestCeilingPluginsReachTheCostOfAtMost(t *testing.T) {
	t.Parallel()
	const example = examples + "/no_repeats.py"
	if lines := strings.Count(read(t, example), "\n"); lines >= 20 {
		t.Errorf("%s has %d lines", example, lines)
	}
	data, flags := edges(t, 40), []string{"--covariates", "x", "--min-size", "3"}
	solve := append([]string{"solve", data}, flags...)
	cost := provenCost.FindString(invoke(append(solve, "--at-most", "class=1")...).expect(t, 0, "optimal").stderr)
	if cost == provenCost.FindString(invoke(solve...).expect(t, 0).stderr) {
		t.Fatal("the ceiling does not raise the cost")
	}
	for _, path := range []string{plugin(t, "no-repeats"), example} {
		blocks := write(t, "blocks.csv", invoke(append(solve, "--plugin", path)...).expect(t, 0, cost, "is a ceiling").stdout, 0o600)
		invoke(append([]string{"verify", blocks, "--at-most", "class=1"}, flags...)...).expect(t, 0)
	}
}

func TestForestExample(t *testing.T) {
	t.Parallel()
	const example = examples + "/forest.py"
	data, flags := edges(t, 60), []string{"--covariates", "x", "--min-size", "3"}
	check(example, data).expect(t, 0, "ok  heredity", "every row fits alone", "ok  determinism", "ok  interchangeable rows")
	withForest := append(slices.Clone(flags), "--plugin", example)
	for _, c := range []struct {
		flags   []string
		forests bool
		code    int
		phrase  string
	}{{withForest, true, 0, "feasible"}, {flags, false, 1, `that plugin "forest" does not allow together`}} {
		solved := invoke(append([]string{"solve", data}, c.flags...)...).expect(t, 0).stdout
		if got := allForests(t, solved); got != c.forests {
			t.Errorf("%v: all blocks are forests: %t", c.flags, got)
		}
		invoke(append([]string{"verify", write(t, "blocks.csv", solved, 0o600)}, withForest...)...).expect(t, c.code, c.phrase)
	}
	loop := write(t, "loop.csv", "x,left,right\n1,a,b\n2,c,c\n3,b,c\n", 0o600)
	check(example, loop).expect(t, 0, "row 2 does not fit even alone")
	invoke(append([]string{"solve", loop}, withForest...)...).expect(t, 3)
}

func TestARangeIsSplitInTwo(t *testing.T) {
	t.Parallel()
	data := edges(t, 30)
	for name, fault := range map[string]string{"exactly-three": "no rule", "none-or-three": "no ceiling"} {
		path, phrases := plugin(t, name), []string{fault, "enough(rows): total(rows) >= least", "fits(rows):   total(rows) <= most"}
		check(path, data).expect(t, 1, phrases...)
		invoke("solve", data, "--covariates", "x", "--min-size", "3", "--plugin", path).expect(t, 1, phrases...)
	}
}

// Rows 1 and 2 do not fit together, which forces the bound, but they do with row 3. The
// samples before the solve do not meet these three among so many.
func TestACeilingIsCheckedWhereTheBoundRestsOnIt(t *testing.T) {
	t.Parallel()
	table := "x\n0\n1\n2\n50\n"
	for row := range 3000 {
		table += fmt.Sprintf("%d\n", 1000+row)
	}
	data, path := write(t, "data.csv", table, 0o600), plugin(t, "chaperoned")
	check(path, data).expect(t, 0)
	invoke("solve", data, "--covariates", "x", "--min-size", "2", "--plugin", path).
		expect(t, 1, "fails on heredity", "A = rows {1, 2, 3}", "B = rows {1, 2}")
}
