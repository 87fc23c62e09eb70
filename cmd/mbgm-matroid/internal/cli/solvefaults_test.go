package cli

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/mbgm/mbgm-matroid/solve"
)

func expectFiles(t *testing.T, dir string, want ...string) {
	t.Helper()
	entries, err := os.ReadDir(dir)
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, entry := range entries {
		got = append(got, entry.Name())
	}
	if !slices.Equal(got, want) {
		t.Errorf("the folder holds %v, want %v", got, want)
	}
}

// refuses checks that solve ends with code and phrases, and writes nothing.
func refuses(t *testing.T, data, flags string, code int, phrases ...string) {
	t.Helper()
	t.Run(phrases[0], func(t *testing.T) {
		dir := t.TempDir()
		args := append([]string{"solve", "-", "--summary", filepath.Join(dir, "s.json")}, strings.Fields(flags)...)
		if got := invoke(data, args...).expect(t, code, phrases...); got.stdout != "" {
			t.Errorf("standard output has %q", got.stdout)
		}
		expectFiles(t, dir)
	})
}

func TestSolveRefusesWrongUsage(t *testing.T) {
	for flags, phrase := range map[string]string{
		"--min-size 2":                                   "--covariates A,B or --distances FILE",
		"--covariates x":                                 "say what every block needs",
		"--covariates x --min-size -1":                   "cannot be negative",
		"--covariates x, site --min-size 2":              `unexpected argument "site"`,
		"--covariates= --min-size 2":                     "--covariates is empty",
		"--covariates x,X --min-size 2":                  "twice",
		"--covariates sight --min-size 2":                `no column "sight"`,
		"--covariates stie --min-size 2":                 `did you mean "site"?`,
		"--covariate x --min-size 2":                     "did you mean --covariates?",
		"--covariates x --min-size 2 --target t":         "--target needs --treatment",
		"--covariates x --min-size 2 --propensity":       "--propensity needs --treatment",
		"--covariates x --min-size 2 --matching-weights": "--matching-weights needs --treatment",
		"--distances - --min-size 2":                     "standard input",
		"--distances d.csv --scale none --min-size 2":    "does not go with --scale",
		byArm + " --distances d.csv":                     "does not go with --covariates",
		byArm + " --metric haversine":                    "latitude, then longitude",
		byArm + " --method quick":                        "best, fast, paper",
		byArm + " --caliper 0":                           "--caliper must be a positive number",
		byArm + " --caliper NaN":                         "--caliper must be a positive",
		byArm + " --caliper 1 --method paper":            "has no caliper",
		byArm + " --min-size two":                        `--min-size takes a whole number, not "two"`,
		byArm + " --caliper 0,5":                         "takes a number such as 0.5",
		byArm + " -min-size=2":                           "did you mean --min-size?",
		byArm + " --weights 0":                           "all 0",
		byArm + " --report r.PDF":                        ".html or .svg",
		byArm + " --time-limit soon":                     "30s",
		byArm + " --target treated":                      `no value "treated"`,
		byArm + " --weights site=2":                      "not among --covariates",
		byArm + " --weights 1,2":                         "one number for each",
		byArm + " --weights x=-1":                        "a weight is a number",
		byArm + " --weights x=1,x=2":                     "two weights",
		byArm + " --weights 2 --propensity":              "does not go with --weights",
		byArm + " --id name":                             `no column "name"`,
		byArm + " --report -":                            "standard output",
		byArm + " --out=":                                "--out is empty",
		byArm + " --per-class c=0 --matching-weights":    `asks for none of "c"`,

		"--covariates x,site --min-size 2 --metric haversine --scale studentize": "gives kilometres",
	} {
		refuses(t, twoClusters, flags, exitUsage, phrase)
	}
	invoke("", "solve", "--min-size", "2").expect(t, exitUsage, "missing DATA", "solve --help")
}

func TestSolveRefusesBadInput(t *testing.T) {
	with := func(cell string) string { return strings.Replace(twoClusters, "104", cell, 1) }
	refuses(t, with("1o4"), byArm, exitFailed, "1o4", "row 3", `"x"`)
	refuses(t, with("Inf"), byArm, exitFailed, "Inf", "row 3", `"x"`)
	refuses(t, with("1e200"), byArm, exitFailed, "too large", "row 3", `"x"`)
	refuses(t, with("NaN"), byArm, exitFailed, `1 in column "x"`, "--missing")
	refuses(t, "", byArm, exitFailed, "standard input")
	refuses(t, "x,arm\n", byArm, exitFailed, "no rows")
	refuses(t, "x,arm\n0,c\n1,c\n2,t\n3,t\n", byArm+" --propensity", exitFailed, "no propensity score", `"x"`)
	refuses(t, "a,b\n95,0\n", "--covariates a,b --metric haversine --min-size 1", exitFailed, "is no latitude", "row 1")
	refuses(t, twoClusters, "--covariates x,site --metric haversine --min-size 1", exitFailed, `column "site": "east" is not a number`)
	refuses(t, "a,b\n1,2\n,3\n", "--covariates a,b --metric haversine --min-size 1 --missing impute", exitFailed, "impute,drop")
	refuses(t, "a,b\n1,2020-01-01\n", "--covariates a,b --metric haversine --min-size 1", exitFailed, `degrees in column "b"`)
	for matrix, phrase := range map[string]string{
		"0,1\n2,0\n": "not symmetric", "0,-1\n-1,0\n": "negative", "0,1,2,3\n1,0,2,3\n": "square",
	} {
		refuses(t, "id\na\nb\n", "--min-size 2 --distances "+scratchFile(t, "d.csv", matrix), exitFailed, phrase, "d.csv")
	}
	invoke("", strings.Fields("solve absent.csv "+byArm)...).expect(t, exitFailed, "absent.csv")
}

func TestSolveSaysWhatIsShort(t *testing.T) {
	refuses(t, twoClusters, byArm+" --per-class 3", exitInfeasible, `class "t" has 2 units`, "asks for 3")
	refuses(t, twoClusters, byArm+" --min-size 7", exitInfeasible, "asks for 7 units", "6 units in all")
	refuses(t, twoClusters, byArm+" --exact site --min-size 4", exitInfeasible,
		`site="east" has 3 units (a block needs 4)`, `site="west" has 3 units`, "2 strata")
	refuses(t, twoClusters+"g,5,c,north\n", byArm+" --exact site", exitInfeasible, `site="north" has 0 units of class "t"`, "1 stratum")
	refuses(t, "x,u,v,s\n1,a,b,p\n2,a,b,p\n3,a,b,q\n4,b,c,q\n", "--covariates x --graphic u,v --exact s", exitInfeasible,
		`s="p" has rank 1 (a block needs 2)`)
}

func TestSolveChecksOutputsBeforeReading(t *testing.T) {
	input := scratchFile(t, "in.csv", "not even a table")
	dir := filepath.Dir(input)
	run := func(outputs ...string) outcome {
		return invoke("", slices.Concat([]string{"solve", input}, strings.Fields(byArm), outputs)...)
	}
	run("--out", input).expect(t, exitUsage, "also the input")
	run("--report", dir+"/./in.csv").expect(t, exitUsage, "also the input")
	run("--out", dir+"/a", "--summary", dir+"/a").expect(t, exitUsage, "the same file")
	run("--out", dir+"/a", "--report", dir+"/absent/r.html").expect(t, exitFailed, "cannot write", "r.html")
	run("--out", dir).expect(t, exitFailed, "folder")
	expectFiles(t, dir, "in.csv")
}

type writerFunc func([]byte) (int, error)

func (w writerFunc) Write(p []byte) (int, error) { return w(p) }

func TestFailedOutputLeavesNoOther(t *testing.T) {
	for _, failure := range []error{errors.New("the disk is full"), syscall.EPIPE} {
		dir := t.TempDir()
		code := Run(append(strings.Fields("solve - "+byArm), "--summary", filepath.Join(dir, "s.json")), Process{
			Stdin: strings.NewReader(twoClusters), Stderr: io.Discard,
			Stdout: writerFunc(func([]byte) (int, error) { return 0, failure }),
		})
		if code != exitFailed {
			t.Errorf("%v: exit code %d", failure, code)
		}
		expectFiles(t, dir)
	}
}

func TestSecondInterruptWritesNothing(t *testing.T) {
	for _, send := range [][]os.Signal{{os.Interrupt, os.Interrupt}, {syscall.SIGTERM}} {
		dir, signals := t.TempDir(), make(chan os.Signal)
		var stderr strings.Builder
		code := Run(append(strings.Fields("solve - "+byArm), "--summary", filepath.Join(dir, "s.json")), Process{
			Stdin: strings.NewReader(twoClusters), Stderr: &stderr, Signals: signals,
			Stdout: writerFunc(func(p []byte) (int, error) {
				// One more signal is taken only when those before it have had their effect.
				for _, signal := range append(send, send[0]) {
					signals <- signal
				}
				return len(p), nil
			}),
		})
		outcome{code: code, stderr: stderr.String()}.expect(t, exitFailed, "interrupted")
		if asked := strings.Contains(stderr.String(), "Ctrl-C again"); asked != (send[0] == os.Interrupt) {
			t.Errorf("after %v, standard error is:\n%s", send, &stderr)
		}
		expectFiles(t, dir)
	}
}

func TestInterruptEndsAWaitForInput(t *testing.T) {
	t.Parallel()
	stdin, keyboard := io.Pipe()
	defer keyboard.Close()
	signals := make(chan os.Signal, 1)
	signals <- os.Interrupt
	if code := Run(strings.Fields("solve - "+byArm), Process{stdin, io.Discard, io.Discard, signals}); code != exitFailed {
		t.Errorf("exit code %d", code)
	}
}

func TestVerdictNeverFlatters(t *testing.T) {
	for want, result := range map[string]solve.Result{
		"optimal":                                  {Cost: 2, LowerBound: 2, Optimal: true},
		"within 0.1% of optimal (lower bound 2)":   {Cost: 2.0000001, LowerBound: 2},
		"within 3.3% of optimal (lower bound 100)": {Cost: 103.21, LowerBound: 100},
		"with no lower bound above 0":              {Cost: 1},
	} {
		if got := verdict(&result); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
