package manual_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// packages are those that the pages and the Python tests use.
const packages = "grpc, google.protobuf, pandas, matplotlib, networkx, scipy, geopandas"

// usesPackages matches a block that needs more than Python's standard library.
var usesPackages = regexp.MustCompile(`\b(mbgm_matroid|pandas)\b|examples/\S+\.py`)

// setUpPath puts on PATH the program, and a python3 that finds the kit. It reports
// whether that Python has all the packages that the pages use.
func setUpPath(t *testing.T) (hasPackages bool) {
	bin := t.TempDir()
	if err := os.Symlink(must(os.Executable()), filepath.Join(bin, program)); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"python3", "/usr/bin/python3"} {
		if hasPackages = exec.Command(name, "-c", "import "+packages).Run() == nil; hasPackages {
			script := fmt.Sprintf("#!/bin/sh\nexec %q \"$@\"\n", must(exec.LookPath(name)))
			if err := os.WriteFile(filepath.Join(bin, "python3"), []byte(script), 0o700); err != nil {
				t.Fatal(err)
			}
			break
		}
	}
	if !hasPackages && os.Getenv("CI") != "" {
		t.Fatal("no Python can import " + packages)
	}
	// A copy makes the go command run these tests again when a Python file changes.
	kit := t.TempDir()
	if err := os.CopyFS(kit, os.DirFS("../plugins/python")); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PYTHONPATH", kit)
	t.Setenv("PATH", bin+string(os.PathListSeparator)+os.Getenv("PATH"))
	return hasPackages
}

// The tests of mbgm_matroid.solve run from here, where the program is at hand.
func TestPythonLayer(t *testing.T) {
	if !setUpPath(t) {
		t.Skip("no Python can import " + packages)
	}
	tests := filepath.Join(os.Getenv("PYTHONPATH"), "tests", "api")
	output, err := exec.Command("python3", "-m", "unittest", "discover", "-s", tests).CombinedOutput()
	if err != nil || strings.Contains(string(output), "Ran 0") {
		t.Errorf("%v\n%s", err, output)
	}
}
