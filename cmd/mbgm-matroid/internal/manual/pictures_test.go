package manual_test

import (
	"bytes"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/cli"
)

var picture = regexp.MustCompile(`<img src="([^"]+)"`)

// On these pages, a picture in an img tag is the report, as SVG, of the last command above it.
func TestPicturesAreWhatTheirCommandsDraw(t *testing.T) {
	for _, page := range []string{"../README.md", "connectivity.md"} {
		text := string(must(os.ReadFile(page)))
		for _, at := range picture.FindAllStringSubmatchIndex(text, -1) {
			path := filepath.Join(filepath.Dir(page), text[at[2]:at[3]])
			drawn := draw(t, lastSolve(text[:at[0]]))
			if *update {
				if err := os.WriteFile(path, drawn, 0o644); err != nil {
					t.Fatal(err)
				}
			} else if !bytes.Equal(drawn, must(os.ReadFile(path))) {
				t.Errorf("%s: %s is not what its command draws: run go test ./cmd/mbgm-matroid/internal/manual -update", page, path)
			}
		}
	}
}

// lastSolve returns the arguments of the last solve command in text, starting with its data.
func lastSolve(text string) []string {
	const solve = program + " solve "
	text = strings.ReplaceAll(text, "\\\n", " ")
	line, _, _ := strings.Cut(text[strings.LastIndex(text, solve)+len(solve):], "\n")
	return strings.Fields(line)
}

// draw runs solve on data that is named from the root of the repository, and returns its picture.
func draw(t *testing.T, args []string) []byte {
	t.Helper()
	scratch := t.TempDir()
	report := filepath.Join(scratch, "picture.svg")
	args = append([]string{"solve", filepath.Join("..", args[0])}, args[1:]...)
	args = append(args, "--out", filepath.Join(scratch, "blocks.csv"), "--report", report) // the last of a flag counts
	var stderr strings.Builder
	if code := cli.Run(args, cli.Process{Stdout: &stderr, Stderr: &stderr}); code != 0 {
		t.Fatalf("%v: exit code %d:\n%s", args, code, &stderr)
	}
	return must(os.ReadFile(report))
}
