package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// examplePath is the bundled study.
const examplePath = "../../../../examples/study.csv"

// An outcome is what a run of the command left behind.
type outcome struct {
	code           int
	stdout, stderr string
}

// invoke runs the command in this process.
func invoke(stdin string, args ...string) outcome {
	var stdout, stderr strings.Builder
	code := Run(args, Process{Stdin: strings.NewReader(stdin), Stdout: &stdout, Stderr: &stderr})
	return outcome{code, stdout.String(), stderr.String()}
}

// expect checks the exit code, and that standard error has each of phrases.
func (o outcome) expect(t *testing.T, code int, phrases ...string) outcome {
	t.Helper()
	if o.code != code {
		t.Fatalf("exit code %d, want %d; standard error:\n%s", o.code, code, o.stderr)
	}
	for _, phrase := range phrases {
		if !strings.Contains(o.stderr, phrase) {
			t.Errorf("standard error lacks %q:\n%s", phrase, o.stderr)
		}
	}
	return o
}

// scratchFile writes a file in a new folder and returns its path.
func scratchFile(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func contentOf(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}
