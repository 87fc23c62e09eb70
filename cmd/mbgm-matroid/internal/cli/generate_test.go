package cli

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/generate"
)

// generated runs generate with its output in a file of the given name.
func generated(t *testing.T, name, args string, more ...string) (record generateRecord) {
	t.Helper()
	out := filepath.Join(t.TempDir(), name)
	got := invoke("", slices.Concat([]string{"generate", "--out", out, "--summary", "-"}, strings.Fields(args), more)...)
	if err := json.Unmarshal([]byte(got.expect(t, exitDone, "Solve it with").stdout), &record); err != nil {
		t.Fatal(err)
	}
	return record
}

// answerTo runs the command that solves an instance, and returns a figure of its answer.
func answerTo(t *testing.T, figure string, command []string, more ...string) any {
	t.Helper()
	if command[0] == "solve" {
		more = append(more, "--summary", "-", "--out", filepath.Join(t.TempDir(), "blocks.csv"))
	}
	var answer map[string]any
	if err := json.Unmarshal([]byte(invoke("", slices.Concat(command, more)...).expect(t, exitDone).stdout), &answer); err != nil {
		t.Fatal(err)
	}
	return answer[figure]
}

// checkByBruteForce checks that the stated solution is feasible at the stated optimum,
// and that no narrower partition is feasible.
func checkByBruteForce(t *testing.T, r generateRecord) {
	t.Helper()
	lines := strings.Fields(contentOf(t, r.Command[1]))
	rows, _ := csv.NewReader(strings.NewReader(strings.Join(lines[1:], "\n"))).ReadAll()
	cell := func(row, column int) float64 {
		x, _ := strconv.ParseFloat(rows[row][column], 64)
		return x
	}
	distance := func(u, v int) float64 {
		switch r.Kind {
		case "triangles":
			return cell(u, 1+v)
		case "tight":
			return math.Abs(cell(u, 1) - cell(v, 1))
		}
		return math.Sqrt(math.Pow(cell(u, 1)-cell(v, 1), 2) + math.Pow(cell(u, 2)-cell(v, 2), 2))
	}
	cost := func(block []int) (widest float64) {
		for u := range block {
			for v := range u {
				if block[u] == block[v] {
					widest = max(widest, distance(u, v))
				}
			}
		}
		return widest
	}
	feasible := func(block []int) bool {
		text := lines[0] + ",block\n"
		for u, b := range block {
			if slices.Index(block, b) == u && !slices.Contains(block[u+1:], b) {
				return false // no instance allows a block of one
			}
			text += fmt.Sprintf("%s,%d\n", lines[1+u], b)
		}
		return invoke(text, append([]string{"verify", "-"}, r.Command[2:]...)...).code == exitDone
	}
	if optimum := float64(*r.Optimum); cost(r.Solution) != optimum || !feasible(r.Solution) {
		t.Errorf("%v: the solution %v costs %v, and should be feasible at %v", r.Command, r.Solution, cost(r.Solution), optimum)
	}
	var extend func(block []int, blocks int)
	extend = func(block []int, blocks int) {
		switch {
		case cost(block) >= float64(*r.Optimum):
		case len(block) < len(rows):
			for b := range blocks + 1 {
				extend(append(block, b), max(blocks, b+1))
			}
		case feasible(block):
			t.Errorf("%v: the blocks %v beat the optimum", r.Command, block)
		}
	}
	extend(nil, 0)
}

func TestGeneratedInstancesHaveTheirOptimum(t *testing.T) {
	for _, seed := range []string{"1", "2", "3"} {
		for _, args := range []string{
			"triangles --units 9", "triangles --units 9 --spoil", "triangles --units 6 --spoil --decoys 9",
			"tight --units 9", "tight --units 7 --min-size 3",
		} {
			checkByBruteForce(t, generated(t, "instance.csv", args, "--seed", seed))
		}
		for _, family := range generate.Families() {
			matroid := filepath.Join(t.TempDir(), "matroid.json")
			r := generated(t, "instance.csv", "table --units 7 --rank 3 "+family, "--seed", seed, "--matroid", matroid)
			checkByBruteForce(t, r)
			r.Command = append(r.Command[:6], "--matroid", matroid) // the same constraint, as JSON
			checkByBruteForce(t, r)
		}
	}
}

func TestThePaperCostsDoubleOnTightInstances(t *testing.T) {
	for _, args := range []string{"tight", "tight --units 203 --min-size 5 --seed 9"} {
		r := generated(t, "tight.parquet", args)
		if paper, best := answerTo(t, "cost", r.Command, "--method", "paper"), answerTo(t, "cost", r.Command); paper != 2.0 || best != 1.0 {
			t.Errorf("%s: the paper's algorithm costs %v and the default %v, want 2 and 1", args, paper, best)
		}
	}
}

func TestGeneratedPairsHaveTheirOptimum(t *testing.T) {
	families := generate.Families()
	for at, first := range families {
		for _, second := range families[at:] {
			r := generated(t, "pair.json", "pair --units 11", first, second)
			if size := answerTo(t, "size", r.Command); size != 5.0 || *r.Optimum != 5 {
				t.Errorf("%s and %s: intersect finds %v, and the stated optimum is %d, want 5", first, second, size, *r.Optimum)
			}
			// With weight on the stated solution alone, it is the heaviest set.
			weights := make([]int, r.Units)
			for _, element := range r.Solution {
				weights[element] = 1
			}
			field, _ := json.Marshal(weights)
			weighted := scratchFile(t, "weighted.json", fmt.Sprintf(`{"weights": %s, %s`, field, contentOf(t, r.Command[1])[1:]))
			if size := answerTo(t, "size", []string{"intersect", weighted, "--weighted"}); size != 5.0 {
				t.Errorf("%s and %s: only %v elements of the solution are independent in both", first, second, size)
			}
		}
	}
}

func TestTheSeedFixesTheInstance(t *testing.T) {
	for _, kind := range []string{"triangles", "tight", "table linear", "pair graphic bases --rank 3", "study --shape wide", "example"} {
		run := func(seed string) string {
			return invoke("", strings.Fields("generate "+kind+" --seed "+seed)...).expect(t, exitDone).stdout
		}
		if first := run("10"); first != run("010") || first == run("8") {
			t.Errorf("%s does not follow its seed", kind)
		}
	}
	if invoke("", "generate", "example").expect(t, exitDone, "optimum is not known").stdout != contentOf(t, examplePath) {
		t.Error("generate example does not give the bundled study")
	}
}

func TestGenerateRefusesWithTheCause(t *testing.T) {
	for args, phrase := range map[string]string{
		"triangle":                        "triangles",
		"triangles --units 10":            "such as 9",
		"triangles --decoys -1":           "--decoys",
		"tight --units 5 --min-size 3":    "from 6",
		"table":                           "FAMILY",
		"table graph":                     "graphic, laminar",
		"table graphic --rank 1":          "--rank",
		"table bases":                     "--matroid",
		"pair bases graphic":              "too many",
		"pair linear linear --units 9000": "at most 1000",
		"study --units 0":                 "--units",
		"study --summary -":               "standard output",
	} {
		invoke("", strings.Fields("generate "+args)...).expect(t, exitUsage, phrase)
	}
}
