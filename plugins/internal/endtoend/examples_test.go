//go:build unix

package endtoend

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func buildExample(t *testing.T, name string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if output, err := exec.Command("go", "build", "-o", path, examples+"/"+name).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	return path
}

func TestPluginsGiveTheBlocksOfTheBuiltIns(t *testing.T) {
	const graphic, treatment = "--graphic left,right", "--treatment treat"
	for _, c := range []struct{ builtIn, plugin, flags, methods string }{
		{graphic, "graphic", "", "paper fast best"},
		{graphic, "graphic.py", "--plugin-ask-always", "paper fast"},
		{treatment, "treatment", "--plugin-ask-always", "paper fast best"},
		{treatment, "treatment.py", "", "paper best"},
		{treatment + " --per-class 2 --min-size 6", "builtin", "--plugin-arg per-class=2 --min-size 6", "paper fast best"},
		{"--partition region --exact sex", "plain-only", "--exact sex", "paper fast"},
	} {
		t.Run(c.plugin, func(t *testing.T) {
			t.Parallel()
			path := filepath.Join(examples, c.plugin)
			if info, err := os.Stat(path); err != nil {
				path = plugin(t, c.plugin)
			} else if info.IsDir() {
				path = buildExample(t, c.plugin)
			}
			for method := range strings.FieldsSeq(c.methods) {
				want := solveStudy(append(strings.Fields(c.builtIn), "--method", method)...).expect(t, 0)
				got := solveStudy(append(strings.Fields(c.flags), "--method", method, "--plugin", path)...).expect(t, 0)
				if diff := cmp.Diff(want.stdout, got.stdout); diff != "" {
					t.Errorf("--method %s (-built in +plugin):\n%.1500s", method, diff)
				}
			}
		})
	}
}

func TestMessyLabelsReachAPluginClean(t *testing.T) {
	t.Parallel()
	data := write(t, "messy.csv", "x;left;right\n1,5;a;B\n2,5;b ;c\n3,5; A;C\n4,5;B;a\n5,5;c;b\n6,5;C;A\n", 0o600)
	args := []string{"solve", data, "--covariates", "x"}
	want := invoke(append(args, "--graphic", "left,right")...).expect(t, 0)
	got := invoke(append(args, "--plugin", examples+"/graphic.py")...).expect(t, 0)
	if diff := cmp.Diff(want.stdout, got.stdout); diff != "" {
		t.Errorf("(-built in +plugin):\n%s", diff)
	}
}

// Both examples are transversal matroids, so that family is independent truth.
func TestExamplesAgreeWithTransversal(t *testing.T) {
	t.Parallel()
	table := "x,left,right,ends,deadline,slots\n"
	for i := range 120 {
		left, right, deadline := i*i%7%5, i*7%11%5, 1+i*i%13%3
		table += fmt.Sprintf("%d,v%d,v%d,v%[2]d|v%[3]d,%d,%s\n", i*i%997, left, right, deadline, "s1|s2|s3"[:3*deadline-1])
	}
	data := write(t, "data.csv", table, 0o600)
	for column, path := range map[string]string{"ends": buildExample(t, "bicircular"), "slots": examples + "/deadlines.py"} {
		check(path, data).expect(t, 0, "ok  interchangeable rows")
		args := []string{"solve", data, "--covariates", "x", "--method", "fast"}
		want := invoke(append(args, "--transversal", column)...).expect(t, 0)
		got := invoke(append(args, "--plugin", path)...).expect(t, 0)
		if diff := cmp.Diff(want.stdout, got.stdout); diff != "" {
			t.Errorf("%s (-transversal +plugin):\n%s", path, diff)
		}
	}
}

func TestGraphicPluginsFitOnAScreen(t *testing.T) {
	for _, name := range []string{"graphic/main.go", "graphic.py"} {
		if lines := strings.Count(read(t, filepath.Join(examples, name)), "\n"); lines >= 50 {
			t.Errorf("%s has %d lines", name, lines)
		}
	}
}

// shell runs a script in a new folder outside the checkout, with the command on
// PATH, and returns what it prints.
func shell(t *testing.T, script string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "bash", "-e", "-c", script)
	cmd.Dir = t.TempDir()
	cmd.Env = append(os.Environ(), "PATH="+filepath.Dir(command)+":"+os.Getenv("PATH"))
	output, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	return string(output)
}

// The tutorial's sh blocks are run, and a text block must be part of what they
// print.
func TestTutorial(t *testing.T) {
	t.Parallel()
	blocks := map[string][]string{}
	for _, block := range regexp.MustCompile("(?ms)^```(\\w+)\n(.*?)^```$").FindAllStringSubmatch(read(t, root+"/docs/plugins.md"), -1) {
		blocks[block[1]] = append(blocks[block[1]], block[2])
	}
	if len(blocks["sh"]) == 0 || len(blocks["text"]) == 0 {
		t.Fatal("the tutorial has no commands, or no output")
	}
	output := shell(t, strings.Join(blocks["sh"], ""))
	for _, text := range blocks["text"] {
		if !strings.Contains(output, text) {
			t.Errorf("the tutorial shows:\n%s\nbut its commands print:\n%s", text, output)
		}
	}
}

func TestPythonKit(t *testing.T) {
	t.Parallel()
	kit, err := filepath.Abs(root + "/plugins/python")
	if err != nil {
		t.Fatal(err)
	}
	if output := shell(t, fmt.Sprintf("cd %q && python3 -B -m unittest discover -s tests -p test_kit.py", kit)); strings.Contains(output, "Ran 0") {
		t.Errorf("no test ran:\n%s", output)
	}
}

func TestPythonCapabilitiesReachTheHost(t *testing.T) {
	t.Parallel()
	path := "testdata/quotas.py"
	args := []string{"--plugin-arg", "by=sex,treat"}
	check(path, study, args...).expect(t, 0, "the rank is 5")
	blocks := write(t, "blocks.csv", solveStudy(append(args, "--plugin", path, "--method", "paper")...).expect(t, 0).stdout, 0o600)
	invoke("verify", blocks, "--covariates", "age,income", "--treatment", "treat", "--per-class", "2", "--min-size", "5").expect(t, 0)
	check(path, study, append(args, "--plugin-arg", "claim=2")...).expect(t, 1, "fails on capability")
}

func TestKitsNameRowsOfTheUsersTable(t *testing.T) {
	t.Parallel()
	data := write(t, "data.csv", "x,a\nNA,1\n2,1\n3,many\n", 0o600)
	for _, path := range []string{buildExample(t, "regression"), examples + "/regression.py"} {
		invoke("solve", data, "--covariates", "x", "--missing", "drop", "--plugin", path, "--plugin-arg", "columns=a").
			expect(t, 1, `row 3 of column "a" is "many"`)
	}
}
