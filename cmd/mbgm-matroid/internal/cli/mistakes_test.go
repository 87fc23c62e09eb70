package cli

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"
)

func solveText(data, flags string) outcome {
	return invoke(data, append([]string{"solve", "-"}, strings.Fields(flags)...)...)
}

func TestAFewIDsAsClassesGetANote(t *testing.T) {
	var data strings.Builder
	data.WriteString("id,x\n")
	for row := range 30 {
		fmt.Fprintf(&data, "p%d,%d.5\n", row, row)
	}
	for _, flags := range []string{"--treatment id", "--partition id", "--treatment x"} {
		solveText(data.String(), "--covariates x "+flags).expect(t, exitDone, "each of the 30 values of column", "looks like")
	}
}

func TestImputingIsNotAdvisedForAColumnThatCannotBe(t *testing.T) {
	for _, flags := range []string{"--metric haversine", "--exact a", "--caliper a=1", "--min-sum a=1"} {
		got := solveText("a,b\n1,2\n,3\n", "--covariates a,b --min-size 1 "+flags).expect(t, exitFailed, "--missing drop")
		if strings.Contains(got.stderr, "impute") {
			t.Errorf("%s: %s", flags, got.stderr)
		}
	}
}

func TestCodesWithAnEStayText(t *testing.T) {
	for _, name := range []string{"out.xlsx", "out.parquet"} {
		out := filepath.Join(t.TempDir(), name)
		invoke("x,well,size\n1e1,12E3,1e+05\n2,45,2\n", "solve", "-", "--covariates", "x", "--min-size", "2", "--out", out).
			expect(t, exitDone, `"well" is written as text`)
		got := invoke("", "solve", out, "--covariates", "x", "--min-size", "2").expect(t, exitDone)
		if !strings.Contains(strings.ReplaceAll(got.stdout, `"`, ""), "10,12E3,100000,") {
			t.Errorf("%s reads back as %s", name, got.stdout)
		}
	}
}

func TestAListGivenTwice(t *testing.T) {
	const data = "x,a,b\n0,p,u\n1,q,u\n2,p,v\n3,q,v\n"
	solveText(data, "--covariates x --laminar 2,a=1 --laminar 2,b=1").expect(t, exitDone, `any one "a", and has at least 2 units`)
	solveText(data, "--covariates x --laminar a=2,b=1 --laminar b=2,a=1").expect(t, exitDone, `and has at least 2 units of each value of "b"`)
	solveText(data, "--covariates x --laminar a=2 --laminar b=1").expect(t, exitDone, "joined into one nest, a=2,b=1")
	solveText(data, "--covariates x --linear a --linear b").expect(t, exitDone, "joined into one regression")
}
