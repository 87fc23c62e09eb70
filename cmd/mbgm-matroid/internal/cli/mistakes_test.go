package cli

import (
	"fmt"
	"path/filepath"
	"regexp"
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

func TestNamesShowWhichDegreesAreTheLatitude(t *testing.T) {
	const rows = "\n10,60\n10.3,60\n10,60.2\n10.3,60.2\n"
	for _, names := range []string{
		"longitude,latitude", "lon,lat", "Long,Lat", "pickup_lng,pickup_lat", "INTPTLON10,INTPTLAT10", "lonHome,latHome",
		"decimalLongitude,decimalLatitude", "northeast_lng,northeast_lat", "lon,y", "x,lat",
	} {
		longitude, latitude, _ := strings.Cut(names, ",")
		for _, order := range []string{names, latitude + "," + longitude} {
			got := solveText(names+rows, "--metric haversine --min-size 2 --covariates "+order).expect(t, exitDone, "16.6792")
			if strings.Contains(got.stderr, "going by their names") != (order == names) {
				t.Errorf("%s: %s", order, got.stderr)
			}
		}
	}
	for _, names := range []string{"x,y", "POINT_X,POINT_Y"} {
		x, y, _ := strings.Cut(names, ",")
		solveText(names+rows, "--metric haversine --min-size 2 --covariates "+names).expect(t, exitDone, "21.9012", "--covariates "+y+","+x)
	}
}

func TestShortControlsAreNamed(t *testing.T) {
	// The first site has 5 controls for 2 treated units, and the second 3 for 2.
	const study = "treat,site,x\n1,a,1\n1,a,5\n0,a,2\n0,a,3\n0,a,4\n0,a,6\n0,a,7\n1,b,1\n1,b,5\n0,b,2\n0,b,3\n0,b,4\n"
	const match = "--covariates x --treatment treat "
	for flags, phrases := range map[string][]string{
		"--target 1 --exact site --per-class 0=2 --max-size 3": {`site="b", the controls are short: class "0" has 3 units`, "at least 1 and up to 2", "0=1"},
		"--target 1 --exact site --per-class 0=3 --max-size 4": {`site="a"`, "need 6", "at least 1 and up to 3", "0=1"},
		"--target 1 --per-class 0=3 --max-size 4":              {"need 12", "at least 2 and up to 3", "0=2"},
		"--target 1 --per-class 0=3 --copies 2 --max-size 8":   {"need 12", "at least 4 and up to 6", "0=2"},
	} {
		got := solveText(study, match+flags).expect(t, exitInfeasible, phrases...)
		if strings.Contains(strings.ToLower(got.stderr), "raise --max-size") {
			t.Errorf("%s: %s", flags, got.stderr)
		}
		advised := regexp.MustCompile(`--per-class 0=\d`).ReplaceAllString(flags, regexp.MustCompile(`--per-class \S+ --max-per-class [\d=,]+`).FindString(got.stderr))
		solveText(study, match+advised).expect(t, exitDone)
	}
	solveText(study, match+"--target 0 --max-size 2").expect(t, exitInfeasible, `class "1" has 4 units`, "another design", "--caliper")
	solveText(study, match+"--target 0 --max-size 2 --caliper 99").expect(t, exitDone)
}
