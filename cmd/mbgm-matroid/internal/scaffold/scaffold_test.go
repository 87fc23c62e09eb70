package scaffold

import (
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	mbgm "github.com/mbgm/mbgm-matroid"
)

// The tutorial's test runs the commands that New returns. This one covers the
// rest of the copied kit, which must need no module that this one does not.
func TestAllOfTheCopiedKitBuildsOffline(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "My Jobs (2)")
	commands, err := New(dir, Go, Matroid)
	if err != nil {
		t.Fatal(err)
	}
	if want := "go build -o my-jobs-2"; commands[1] != want {
		t.Errorf("the second command is %q, want %q", commands[1], want)
	}
	packages := kitPackages(t)
	list := func(folder string, env ...string) {
		cmd := exec.Command("go", append([]string{"list", "-deps", "."}, packages...)...)
		cmd.Dir, cmd.Env = folder, append(os.Environ(), env...)
		if output, err := cmd.CombinedOutput(); err != nil {
			t.Errorf("%s: %v\n%s", env, err, output)
		}
	}
	for _, system := range []string{"linux", "darwin", "windows"} {
		list(".", "GOOS="+system) // fills an empty module cache
		list(dir, "GOOS="+system, "GOPROXY=off", "GOFLAGS=-mod=readonly", "GOWORK=off")
	}
}

// kitPackages names each package of the kit. A pattern would make the go command read
// the go.mod of every module in the graph, even of versions that no build uses.
func kitPackages(t *testing.T) (packages []string) {
	kit := files{}
	if err := kit.addTree(module, mbgm.KitSource()); err != nil {
		t.Fatal(err)
	}
	for name := range kit {
		if folder := path.Dir(name); path.Ext(name) == ".go" && !slices.Contains(packages, folder) {
			packages = append(packages, folder)
		}
	}
	if !slices.Contains(packages, module+"/plugins") {
		t.Fatalf("the kit has only %v", packages)
	}
	return packages
}

func TestNothingIsOverwritten(t *testing.T) {
	dir := t.TempDir()
	own := filepath.Join(dir, "plugin.py")
	if err := os.WriteFile(own, []byte("mine"), 0o600); err != nil {
		t.Fatal(err)
	}
	if _, err := New(dir, Python, Matroid); err == nil || !strings.Contains(err.Error(), own+" already exists") {
		t.Errorf("got %v, want a refusal that names the file", err)
	}
	content, _ := os.ReadFile(own)
	if entries, _ := os.ReadDir(dir); len(entries) != 1 || string(content) != "mine" {
		t.Errorf("the folder now has %v, and the file %q", entries, content)
	}
	if _, err := New(own, Python, Rule); err == nil {
		t.Error("a file was taken for a folder")
	}
	if _, err := os.Stat(own); err != nil {
		t.Error(err)
	}
}
