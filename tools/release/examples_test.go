package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

func TestExamplePluginsBuildOutsideAClone(t *testing.T) {
	const root = "../.."
	archive := t.TempDir()
	if err := os.CopyFS(filepath.Join(archive, examplePlugins), os.DirFS(filepath.Join(root, examplePlugins))); err != nil {
		t.Fatal(err)
	}
	module, err := exampleModule(root)
	if err != nil {
		t.Fatal(err)
	}
	for _, e := range module {
		path := filepath.Join(archive, e.path)
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, e.content, e.mode); err != nil {
			t.Fatal(err)
		}
	}
	build := exec.Command("go", "build", "./...")
	build.Dir, build.Env = filepath.Join(archive, examplePlugins), append(os.Environ(), "GOPROXY=off", "GOWORK=off")
	if output, err := build.CombinedOutput(); err != nil || len(output) > 0 {
		t.Errorf("%v\n%s", err, output)
	}
}
