package cli

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"
)

// Four units lie near 0 and four near 10. Each household has two that are nearest to each other.
const households = `id,x,load,home,arm
a,0,0.1,p,t
b,1,0.2,p,c
c,3,0.1,q,c
d,4,0.2,q,c
e,10,0.1,r,t
f,11,0.2,r,c
g,13,0.2,s,t
h,14,0.1,s,c
`

func onLine(command, table, flags string) outcome {
	return invoke(table, strings.Fields(command+" - --covariates x --scale none "+flags)...)
}

func TestCeilingsAreSolvedAndVerified(t *testing.T) {
	pairs := scratchFile(t, "pairs.csv", "first,second\na,b\nd,c\nb,c\n")
	for _, test := range []struct{ floor, ceiling, cost, fault string }{
		{"--min-size 2", "--at-most home=1", "3", `2 units of value "p" (a block may have 1) in "home"`},
		{"--min-size 2", "--apart " + pairs, "3", `such as row 1 (id "a") and row 2 (id "b")`},
		{"--min-size 2", "--max-sum load=0.3", "1", `a total of 0.6 (a block may have 0.3) in "load"`},
		{"--treatment arm", "--max-per-class t=1,c=2", "6", `3 units of class "c" (a block may have 2) in "arm"`},
	} {
		flags, summary := test.floor+" "+test.ceiling, " --summary "+filepath.Join(t.TempDir(), "s.json")
		solved := onLine("solve", households, flags+summary).expect(t, 0, test.cost+", optimal")
		onLine("verify", solved.stdout, flags+summary).expect(t, 0)
		loose := onLine("solve", households, "--min-size 4").expect(t, 0)
		onLine("verify", loose.stdout, flags).expect(t, 1, "does not fit", test.fault)
		onLine("solve", households, flags+" --method paper").expect(t, 2, "no ceilings", strings.Fields(test.ceiling)[0])
	}
	onLine("verify", households, "--block home --max-sum load=0.3").expect(t, 0)
}

func TestImpossibleCeilingsAreExplained(t *testing.T) {
	for flags, phrases := range map[string][]string{
		"--min-size 2 --max-sum load=0.15":                               {`row 2 (id "b") breaks --max-sum even alone`, "0.2 (a block may have 0.15)", `row 7 (id "g")`},
		"--min-size 3 --max-sum load=0.4":                                {"--max-sum needs 3", "--min-size allows 2", "raise --max-sum to load=0.6, or lower --min-size to 2"},
		"--min-sum load=0.7 --at-most home=1":                            {"--at-most needs 2", "--min-sum allows 1", "raise --at-most to home=2, or lower --min-sum to load=0.6"},
		"--treatment arm --max-per-class 1":                              {`--max-per-class needs 5, for 5 units of class "c"`, "--treatment allows 3", "to c=2", "--target"},
		"--treatment arm --per-class c=2 --max-per-class t=1 --target t": {"needs 3", "allows 2", "lower --per-class to c=1"},
		"--min-size 2 --at-most home=1 --exact home":                     {`in the stratum home="`, "raise --at-most to home=2, or let"},
	} {
		onLine("solve", households, flags).expect(t, 3, phrases...)
	}
}

func TestTotalsOfManyDigitsAreCounted(t *testing.T) {
	units := "x,w\n0,0.00012345678901234567\n"
	for unit := 1; unit < 40; unit++ {
		units += fmt.Sprintf("%d,%v\n", unit, 1+float64(unit)/41)
	}
	onLine("solve", units, "--min-sum w=5 --max-sum w=7 --method fast").expect(t, 0)
	for flags, phrases := range map[string][]string{
		"--min-size 5 --max-sum w=6":   {"--max-sum needs 10", "--min-size allows 8", "raise --max-sum to w=7.2531"},
		"--min-sum w=7 --max-sum w=6":  {"--min-sum allows 8", "lower --min-sum to w=5.8024"},
		"--min-size 5 --max-sum w=1.9": {"even alone"},
		"--blocks 9 --max-sum w=6":     {"--max-sum needs 10", "from 10 to 40"},
		"--blocks 9 --min-sum w=7":     {"--min-sum allows 8", "from 1 to 8"},
		"--min-sum w=7 --max-size 4":   {"--max-size needs 10", "--min-sum allows 8"},
	} {
		onLine("solve", units, flags+" --method fast").expect(t, 3, phrases...)
	}
}

func TestMistakesInCeilings(t *testing.T) {
	for flags, phrase := range map[string]string{
		"--max-sum load=1":                                  "block of its own",
		"--max-size 3":                                      "block of its own",
		"--min-size 2 --at-most 2":                          "as in --at-most household=1",
		"--min-size 2 --max-per-class 2":                    "only with --treatment",
		"--treatment arm --per-class 2 --max-per-class c=1": `allows 1 unit of class "c", but --per-class asks for 2`,
		"--treatment arm --max-per-class z=1":               `no value "z"`,
		"--min-size 2 --at-most home=1 --copies 2":          "does not apply to ceilings",
	} {
		onLine("solve", households, flags).expect(t, 2, phrase)
	}
	unknown := " --apart " + scratchFile(t, "pairs.csv", "from,to\na,b\nc,z\n")
	onLine("solve", households, "--min-size 2"+unknown).expect(t, 1, "--apart", `line 3: the id "z" is not in column "id"`)
	onLine("solve", "x\n1\n2\n", "--min-size 2"+unknown).expect(t, 2, "--id")
}

func TestNotesOnApartSpeakOfNoNeighbours(t *testing.T) {
	for pairs, note := range map[string]string{
		"id,n1,n2\na,b,c\nd,e,\n":               "with its rivals from column 2 on",
		"from,to,weight\na,b,0\na,c,1\nd,e,1\n": "as no rivals",
		"from,to,weight\na,b,0\na,c,1\nd,e,2\n": "no rivals, or rivals at no distance. They are kept apart",
	} {
		onLine("solve", households, "--min-size 2 --apart "+scratchFile(t, "pairs.csv", pairs)).expect(t, 0, note)
	}
}

func TestVariableRatioMatchingRunsThroughToAnEstimate(t *testing.T) {
	study := "x,arm,y\n"
	for unit := range 60 {
		arm := min(unit%3, 1) // 0 is treated, and has an effect of 2
		study += fmt.Sprintf("%d,%d,%d\n", unit*unit%101, 1-arm, 2-2*arm)
	}
	for _, more := range []string{"", "--target 1", "--caliper 8", "--prefer balance", "--target 1 --caliper x=8 --prefer balance"} {
		flags := "--treatment arm --max-per-class 1=1,0=3 "
		page := filepath.Join(t.TempDir(), "r.html")
		solved := onLine("solve", study, flags+more+" --matching-weights --report "+page).expect(t, 0)
		onLine("verify", solved.stdout, flags+strings.TrimSuffix(more, "--prefer balance")).expect(t, 0)
		estimate := invoke(solved.stdout, strings.Fields("estimate - --treatment arm --outcome y --target 1")...).expect(t, 0)
		if !strings.Contains(estimate.stdout, " 2.0000 ") || !strings.Contains(contentOf(t, page), "at most 1 of") {
			t.Errorf("%s: the page lacks the ceiling, or the effect is not 2:\n%s", more, estimate.stdout)
		}
	}
}

func TestMatricesThatForbidPairs(t *testing.T) {
	const units = "id,arm,given\na,t,1\nb,t,2\nc,c,1\nd,c,2\ne,c,2\n"
	run := func(command, matrix, flags string) outcome {
		return invoke(units, strings.Fields(command+" - --distances "+scratchFile(t, "d.csv", matrix)+" "+flags)...)
	}
	const rectangle = ",c,d,e\na,Inf,7,2\nb,3,Inf,1\n"
	const square = "0,1,inf,7,2\n1,0,3,inf,1\ninf,3,0,1,1\n7,inf,1,0,1\n2,1,1,1,0\n"
	for _, matrix := range []string{rectangle, square} {
		for _, pairs := range []string{"--max-size 2", "--max-per-class 1"} {
			page := filepath.Join(t.TempDir(), "r.html")
			run("solve", matrix, "--treatment arm --target t "+pairs+" --report "+page).expect(t, 0, "3, optimal")
			if text := contentOf(t, page); strings.Contains(text, "NaN") || !strings.Contains(text, "second direction") {
				t.Errorf("the plot is not drawn for\n%s", matrix)
			}
		}
	}
	run("verify", square, "--min-size 2 --block given").expect(t, 1, `row 1 (id "a") and row 3 (id "c"), a pair that --distances forbids`)
	run("solve", square, "--treatment arm --method paper").expect(t, 2, "infinite --distances")
	for _, flags := range []string{"--treatment arm", "--treatment arm --per-class t=0 --max-size 2"} {
		run("solve", rectangle, flags).expect(t, 2, "only 1:1 matching")
	}
	run("solve", rectangle, "--min-size 2").expect(t, 1, "only 1:1 matching")
	run("solve", ",c,d,e\na,inf,inf,2\nb,inf,inf,1\n", "--treatment arm --target t --max-size 2").expect(t, 3, "more pairs that are not infinite")

	graph := scratchFile(t, "edges.csv", "from,to\na,b\nc,d\n")
	const lonely = "0,1,1,1,inf\n1,0,1,1,inf\n1,1,0,1,inf\n1,1,1,0,inf\ninf,inf,inf,inf,0\n"
	run("solve", lonely, "--min-size 2 --islands link --adjacency "+graph).expect(t, 3, `id "e"`)
}
