package main

import (
	"io/fs"
	"os"
	"path"
	"path/filepath"
)

// examplePlugins is the folder of the example plugins, in a clone and in an archive.
const examplePlugins = "examples/plugins"

// exampleModule returns what the Go example plugins need to build outside a clone. That
// is the module files and the copy of the kit that the clone at root gives a new plugin.
func exampleModule(root string) (entries []entry, err error) {
	scratch, err := os.MkdirTemp("", program)
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(scratch)
	folder := filepath.Join(scratch, "examples") // it names the module
	if _, err := lines(nil, "go", "run", "-C", root, "./cmd/"+program, "plugin", "new", folder, "--lang", "go"); err != nil {
		return nil, err
	}
	plugin := os.DirFS(folder)
	err = fs.WalkDir(plugin, ".", func(name string, file fs.DirEntry, err error) error {
		isSample := path.Dir(name) == "." && name != "go.mod" && name != "go.sum"
		if err != nil || file.IsDir() || isSample {
			return err
		}
		content, err := fs.ReadFile(plugin, name)
		entries = append(entries, entry{path.Join(examplePlugins, name), 0o644, content})
		return err
	})
	return entries, err
}
