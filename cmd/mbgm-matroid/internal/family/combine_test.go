package family_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/family"
	"github.com/mbgm/mbgm-matroid/metric"
	"github.com/mbgm/mbgm-matroid/solve"
)

// simplified returns whether the solver finds args to be one matroid, after checking on
// every set of rows that its simplifying changes nothing. A bound is checked in the
// simplified form, so a set is enough there just when it is not a ball that proves one.
func simplified(t *testing.T, csv, args string, minSize int) (oneMatroid bool, err error) {
	t.Helper()
	parts, err := buildAll(t, csv, args)
	if err != nil {
		return false, err
	}
	problem := solve.Problem{MinSize: minSize}
	problem.Oracle, problem.Rule = family.Join(parts)
	for mask := 1; mask < 1<<8; mask++ {
		units := block(mask).units()
		problem.Space = metric.FromFunc(8, func(i, j int) float64 { return float64((mask>>i ^ mask>>j) & 1) })
		want := !slices.ContainsFunc(parts, func(p family.Part) bool { return p.Lacks(units) != "" })
		got := solve.VerifyBound(t.Context(), problem, nil, 1, solve.Certificate{Kind: solve.Ball, Units: units[:1]}) != nil
		if len(units) >= minSize && got != want {
			t.Fatalf("%s with a least size of %d: units %v are enough: %t, on\n%s", args, minSize, units, got, csv)
		}
	}
	_, err = solve.Solve(t.Context(), problem, solve.Options{Method: solve.Paper})
	if err != nil && !errors.Is(err, solve.ErrNeedsMatroid) {
		t.Fatalf("%s on\n%s%v", args, csv, err)
	}
	return err == nil, nil
}

func TestCombinationsThatAreOneMatroid(t *testing.T) {
	const csv = `arm,region,site,north,south,people,u,v,w,x
a,n,1,1,0,5,p,q,p,p
b,n,1,1,0,6,q,r,p,p
a,n,2,1,0,7,r,p,p,p
b,n,2,1,0,9,p,q,p,p
a,s,3,0,1,5,p,p,p,q
b,s,3,0,1,5,p,p,q,r
c,s,4,0,1,20,p,p,r,p
c,s,4,0,1,8,p,p,p,q
`
	for _, c := range []struct {
		args    string
		minSize int
		want    bool
	}{
		{"--graphic u,v --graphic u,v", 0, true},
		{"--treatment arm --partition arm --capacity a=2,b=0", 0, true},
		{"--treatment arm --distinct arm=2", 0, true},
		{"--distinct site=2,site=3", 0, true},
		{"--distinct site=3,region=2", 0, true},
		{"--linear arm --treatment arm --per-class 2", 0, true},
		{"--treatment region --treatment site", 0, true},
		{"--treatment region --per-class 3 --treatment site", 7, true},
		{"--treatment site --partition region --copies 2", 0, true},
		{"--min-sum north=2 --min-sum south=1.5", 0, true},
		{"--min-sum north=3 --treatment site", 0, true},
		{"--min-sum people=15", 3, true},
		{"--min-sum people=18 --treatment arm", 0, true},
		{"--min-sum people=0 --graphic u,v", 0, true},
		{"--graphic u,v --graphic w,x", 0, true},
		{"--graphic u,v --min-sum south=2", 0, true},

		{"--min-sum people=16", 3, false},
		{"--min-sum people=19 --treatment arm", 0, false},
		{"--treatment arm --treatment region", 0, false},
		{"--distinct site=2,arm=2", 0, false},
	} {
		if got, err := simplified(t, csv, c.args, c.minSize); err != nil || got != c.want {
			t.Errorf("%s with a least size of %d is one matroid: %t (%v)", c.args, c.minSize, got, err)
		}
	}
}

func TestSimplifyingKeepsEveryBlock(t *testing.T) {
	flags := []string{
		"--treatment a", "--treatment b", "--treatment fine", "--partition a --capacity 3", "--partition fine --capacity 2",
		"--partition fine --capacity 0", "--distinct fine=2", "--distinct fine=3", "--distinct b=2", "--graphic a,b", "--graphic a,fine",
		"--linear n", "--linear a --no-intercept", "--laminar a=2,fine=1", "--min-sum n=1", "--min-sum n=4", "--min-sum a=2", "--min-sum n=2.5",
	}
	random, outcomes := rand.New(rand.NewPCG(5, 6)), map[bool]int{}
	for range 500 {
		csv := "a,b,fine,n\n"
		for range 8 {
			a := random.IntN(2)
			csv += fmt.Sprintf("%d,%d,%d,%d\n", a, random.IntN(3), 2*a+random.IntN(2), random.IntN(4))
		}
		args := ""
		for range 2 + random.IntN(2) {
			args += " " + flags[random.IntN(len(flags))]
		}
		if random.IntN(6) == 0 {
			args += " --copies 2"
		}
		if oneMatroid, err := simplified(t, csv, args, random.IntN(6)); err == nil {
			outcomes[oneMatroid]++
		}
	}
	if outcomes[true] < 50 || outcomes[false] < 50 {
		t.Errorf("combinations by whether they are one matroid: %v", outcomes)
	}
}

func TestOptionsGoToTheFamilyBeforeThem(t *testing.T) {
	for args, want := range map[string][]int{ // the rank of each part
		"--per-class 2 --treatment arm --treatment region":                 {6, 2},
		"--treatment arm --treatment region --per-class 3":                 {3, 6},
		"--treatment arm --partition region --per-class 2":                 {6, 2},
		"--graphic from,to --bipartite --graphic from,to":                  {5, 2},
		"--treatment arm --distinct site=2 --copies 2":                     {6, 4},
		"--graphic from --graphic to":                                      {2},
		"--linear dose --linear region":                                    {3},
		"--laminar region=2 --laminar site=1 --distinct arm=2,site=3,to=1": {4, 2, 3, 1},
	} {
		parts, err := buildAll(t, clinic, args)
		var got []int
		for _, part := range parts {
			got = append(got, part.FewestUnits())
		}
		if err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: got ranks %v (%v), want %v", args, got, err, want)
		}
	}
}
