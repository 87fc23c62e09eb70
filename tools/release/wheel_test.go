//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func TestVersionsAreSpeltForPython(t *testing.T) {
	for version, want := range map[string]string{
		"v1.2.3":                               "1.2.3",
		"v1.2.3+dirty":                         "1.2.3+dirty",
		"v2.0.0-rc.1":                          "2.0.0rc1",
		"v2.0.0-beta2":                         "2.0.0b2",
		"v1.0.1-0.20260102030405-0123456789ab": "1.0.1.dev0+0.20260102030405.0123456789ab",
		"(devel)":                              "0.dev0+devel",
	} {
		if got := pythonVersion(version); got != want {
			t.Errorf("%s: got %s, want %s", version, got, want)
		}
	}
}

// The wheel goes into a new virtual environment, which borrows the system's gRPC
// and pandas, and runs with nothing on PATH.
func TestWheelSolvesWithNoGo(t *testing.T) {
	const python = "/usr/bin/python3"
	if err := exec.Command(python, "-c", "import ensurepip, grpc, pandas").Run(); err != nil && os.Getenv("CI") == "" {
		t.Skip(python + " lacks venv, grpcio or pandas")
	}
	folder := t.TempDir()
	run := func(env []string, command ...string) string {
		t.Helper()
		cmd := exec.Command(command[0], command[1:]...)
		if cmd.Env = env; env != nil {
			cmd.Dir = folder
		}
		output, err := cmd.CombinedOutput()
		if err != nil {
			t.Fatalf("%s: %v\n%s", command, err, output)
		}
		return strings.TrimSpace(string(output))
	}
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	run(nil, "go", "build", "-o", folder, "../../cmd/"+program)
	binary, err := os.ReadFile(filepath.Join(folder, program))
	must(err)
	kit, err := readKit("../..")
	must(err)
	tags, err := wheelTags(runtime.GOOS+"/"+runtime.GOARCH, binary)
	must(err)
	wheel, err := kit.wheel(tags, "v1.2.3", entry{program, 0o755, binary}, entry{"NOTICES", 0o644, nil})
	must(err)
	must(os.WriteFile(filepath.Join(folder, wheel.path), wheel.content, wheel.mode))

	bare, bin := []string{"PATH=/nowhere"}, filepath.Join(folder, "venv", "bin")
	run(bare, python, "-m", "venv", "--system-site-packages", "venv")
	run(bare, bin+"/pip", "install", "--no-index", "--no-deps", wheel.path)
	got := run(bare, bin+"/python", "-c", `
import importlib.metadata, mbgm_matroid, pandas
frame = pandas.DataFrame({"x": [0, 10, 1, 12], "arm": list("ttcc")})
result = mbgm_matroid.solve(frame, covariates="x", scale="none", enough=lambda rows: frame.arm.iloc[rows].nunique() == 2)
print(result.cost, *result.block, *importlib.metadata.requires("mbgm-matroid"))`)
	if !strings.HasPrefix(got, "2 1 2 1 2 grpcio>=") {
		t.Errorf("got %q, want the cost 2, the blocks 1 2 1 2, and the wheel's needs", got)
	}
	if got := run(bare, bin+"/"+program, "version"); !strings.HasPrefix(got, program+" version") {
		t.Errorf("the installed command printed %q", got)
	}
}
