package scaffold

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// The tutorial's test runs the commands that New returns. This one covers the
// rest of the copied kit.
func TestAllOfTheCopiedKitBuildsOffline(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "My Jobs (2)")
	commands, err := New(dir, Go, Matroid)
	if err != nil {
		t.Fatal(err)
	}
	if want := "go build -o my-jobs-2"; commands[1] != want {
		t.Errorf("the second command is %q, want %q", commands[1], want)
	}
	for _, system := range []string{"linux", "darwin", "windows"} {
		cmd := exec.Command("go", "list", "-deps", "-test", ".", module+"/...")
		cmd.Dir, cmd.Env = dir, append(os.Environ(), "GOOS="+system, "GOPROXY=off", "GOFLAGS=-mod=readonly")
		if output, err := cmd.CombinedOutput(); err != nil {
			t.Errorf("%s: %v\n%s", system, err, output)
		}
	}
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
