package bench

import (
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func TestErrorsAreComparedStudyByStudy(t *testing.T) {
	difference, stdError := rmseDifference([]float64{2, -14}, []float64{1, 7})
	if math.Abs(difference-5) > 1e-12 || math.Abs(stdError-2.4) > 1e-12 {
		t.Errorf("the RMSEs differ by %v ± %v, want 5 ± 2.4", difference, stdError)
	}
}

func TestSimulatedStudies(t *testing.T) {
	folder := t.TempDir()
	binary, cases := filepath.Join(folder, "mbgm-matroid.exe"), filepath.Join(folder, "cases.tsv")
	if output, err := exec.CommandContext(t.Context(), "go", "build", "-o", binary, "../../../mbgm-matroid").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	for name, content := range map[string]string{
		"study.csv": "x,g\n0,t\n0,c\n0,c\n9,t\n9,c\n",
		"lone.csv":  "x,g\n0,t\n0,c\n0,c\n",
		"cases.tsv": "case\tfile\tflags\nsmall\tstudy.csv\t--covariates x --treatment g --target t\n" +
			"lone\tlone.csv\t--covariates x --treatment g\nsized\tstudy.csv\t--covariates x --min-size 2\n",
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	t.Setenv("PATH", folder) // so that no peer is found
	for _, test := range []struct {
		args []string
		want []string // in the output or the error
	}{
		// Least squares removes a linear signal whole.
		{[]string{"bias", "--runs", "2", "--units", "60", "--solve", "--method fast"},
			[]string{"quickmatch was left out", "The rugged outcome", "| treated | yes | `--method fast` | +0.0000 ± 0.0000 |"}},
		{[]string{"bias", "--runs", "2", "--solve", "--min-size 5000"}, []string{"exit status 3"}},
		{[]string{"coverage", cases, "small", "lone", "--runs", "3"},
			[]string{"| small | 3 and 2 | 5% events | default | 100.0% | 0.0% |", "| lone | 2 and 1 | normal | default | 0.0% | 0.0% |  |"}},
		{[]string{"coverage", cases, "sized"}, []string{"must name a --treatment"}},
	} {
		var out strings.Builder
		cmd := NewCommand()
		cmd.SetArgs(append(test.args, "--binary", binary))
		cmd.SetOut(&out)
		cmd.SetErr(&out)
		if err := cmd.ExecuteContext(t.Context()); err != nil {
			out.WriteString(err.Error())
		}
		for _, want := range test.want {
			if !strings.Contains(strings.ReplaceAll(out.String(), "-0.0000", "+0.0000"), want) {
				t.Errorf("%v: want %q in:\n%s", test.args, want, &out)
			}
		}
	}
}
