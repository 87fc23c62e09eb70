package family_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/usage"
	"github.com/mbgm/mbgm-matroid/framework"
)

// refuses checks the message of each command line, and that it is of just that
// kind. A nil kind is a fault in the data.
func refuses(t *testing.T, csv string, kind error, messages map[string]string) {
	t.Helper()
	for args, want := range messages {
		_, err := build(t, csv, args)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v\nwant %s", args, err, want)
			continue
		}
		for _, other := range []error{usage.Err, framework.ErrInfeasible} {
			if errors.Is(err, other) != errors.Is(kind, other) {
				t.Errorf("%s: %v\nis not of the kind %v", args, err, kind)
			}
		}
	}
}

func TestUsageErrors(t *testing.T) {
	refuses(t, clinic, usage.Err, map[string]string{
		"--treatment=":                               "it is empty",
		"--per-class 2":                              "--per-class works only with --treatment",
		"--treatment arm --capacity 2":               "--capacity works only with --partition",
		"--copies 2":                                 "--copies needs a family",
		"--treatment arm --copies 0":                 "--copies must be from 1",
		"--treatment arm --per-class -1":             "whole number from 0",
		"--treatment arm --per-class a=1.5":          "whole number from 0",
		"--treatment arm --per-class a":              `write "a=2"`,
		"--treatment arm --per-class =2":             "has no name",
		"--treatment arm --per-class 1,2":            "only one number",
		"--treatment arm --per-class a=1,A=2":        `names "a" twice`,
		"--partition region --capacity nor=2":        `did you mean "north"?`,
		"--graphic from":                             "takes two columns",
		"--graphic from,from":                        `names "from" twice`,
		"--linear=":                                  "at least one column",
		"--distinct arm":                             `write "arm=2"`,
		"--distinct 2":                               "takes a column and a count",
		"--distinct arm=0":                           "takes a column and a count",
		"--min-sum dose":                             "give a column and a total",
		"--min-sum dose=-1":                          "a total from 0 up",
		"--min-sum dose=1,000":                       "no thousands separator",
		"--min-sum dose=0x10":                        "give a column and a total",
		"--min-sum dose=1 --copies 2":                "--copies works only on matroids",
		"--allow-plugins":                            "works only with --matroid",
		"--graphic from,to --graphic arm":            "takes two columns",
		"--laminar 3":                                "needs a column",
		"--laminar region=0":                         "at least 1",
		"--laminar skills=1,region=2 --missing drop": "outermost column first",
		"--transversal skills --roles a,A":           "twice",
	})
}

func TestInfeasibleRequests(t *testing.T) {
	refuses(t, clinic, framework.ErrInfeasible, map[string]string{
		"--treatment arm --per-class 3":                `class "c" has 2 units, but --per-class asks for 3 in every block`,
		"--treatment arm --per-class 2 --copies 2":     `class "a" has 3 units, but --per-class with --copies 2 asks for 4 in every block; class "b"`,
		"--treatment arm --copies 2147483647":          "--treatment with --copies 2147483647",
		"--partition arm --copies 3":                   `part "c" has 2 units`,
		"--min-sum dose=1.55":                          `column "dose" totals 1.4, but --min-sum asks for 1.55 in every block, which is 0.15 more`,
		"--distinct arm=4":                             `column "arm" has 3 different values, but --distinct asks for 4`,
		"--distinct arm=3 --copies 3":                  `value "c" has 2 units`,
		"--distinct arm=2 --copies 2147483647":         "the table has only 8",
		"--graphic from,to --copies 4":                 "can supply only 7 of those 8",
		"--linear arm --copies 3":                      "the table has only 8",
		"--laminar region=3,site=1":                    `counting at most 1 of any one "site", but "south" has 2`,
		"--laminar 5,region=2":                         "asks for 5 units in every block, but the table has only 4",
		"--transversal skills --roles pilot,nurse":     `must fill "pilot", which takes 1, but column "skills" has 0 units with such a skill`,
		"--transversal skills --roles driver=3,cook=3": `3 × "driver" and 3 × "cook", which takes 6, but column "skills" has 5 units`,
	})
}

func TestManyShortClassesAreCounted(t *testing.T) {
	refuses(t, "arm\na\nb\nc\nd\ne\nf\ng\n", framework.ErrInfeasible, map[string]string{
		"--treatment arm --per-class 2": `class "e" has 1 unit, but --per-class asks for 2 in every block; and so for 2 more of the 7 values`,
		"--laminar arm=2":               `"e" has 1 and 2 more`,
	})
}

func TestDataPastLimits(t *testing.T) {
	var csv strings.Builder
	csv.WriteString("id,share,tiny\n")
	for row := range 1500 {
		fmt.Fprintf(&csv, "p%d,0.%d,0.%s1\n", row, row, strings.Repeat("1", row))
	}
	refuses(t, csv.String(), nil, map[string]string{
		"--linear share,id":  `column "id" is text, so each of its 1500 values gets an indicator`,
		"--linear tiny":      "too many digits",
		"--bases absent.txt": "absent.txt",
	})
}

func TestAmountsNameTheirRow(t *testing.T) {
	refuses(t, "a,b,c,d\n1,1,x,2020-01-01\n-0.5,,y,2020-01-02\n", nil, map[string]string{
		"--min-sum a=1": `row 2 (line 3), column "a": the amount -0.5 is negative`,
		"--min-sum b=1": "row 2",
		"--min-sum c=1": "holds text or dates",
		"--min-sum d=1": "holds text or dates",
	})
}
