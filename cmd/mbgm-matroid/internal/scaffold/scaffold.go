// Package scaffold writes a new plugin: its source, its test, a table to try it
// on, and a copy of the kit, so that it needs nothing else of ours.
package scaffold

import (
	"bytes"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"text/template"

	"github.com/mbgm/mbgm-matroid/cmd/internal/simulate"
	"github.com/mbgm/mbgm-matroid/plugins/python"
)

// A Language is one that has a kit.
type Language string

// The languages.
const (
	Go     Language = "go"
	Python Language = "python"
)

// A Kind is what a plugin defines.
type Kind string

// The kinds.
const (
	Matroid Kind = "matroid"
	Rule    Kind = "rule"
	Ceiling Kind = "ceiling"
)

//go:embed templates
var templates embed.FS

// files are contents by slash-separated path.
type files map[string][]byte

// New writes a plugin in dir, which it creates if need be, and returns the
// commands that test and try it there. It overwrites nothing, and leaves nothing
// if it fails.
func New(dir string, language Language, kind Kind) (commands []string, err error) {
	absolute, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	name := nameFor(filepath.Base(absolute))
	var study bytes.Buffer
	if err := simulate.WriteExample(&study, 500, 1); err != nil {
		return nil, err
	}
	all := files{"study.csv": study.Bytes()}
	plugin := "./" + name
	if language == Go {
		commands = []string{"go test", "go build -o " + name}
		err = all.addGoKit(name)
	} else {
		plugin, commands = "plugin.py", []string{"python3 -m unittest"}
		err = all.addTree(".", python.Kit())
	}
	if err != nil {
		return nil, err
	}
	constraint := "--plugin " + plugin
	if kind == Ceiling {
		constraint = "--min-size 3 " + constraint // a ceiling needs a floor beside it
	}
	commands = append(commands,
		"mbgm-matroid plugin check "+plugin+" study.csv",
		"mbgm-matroid solve study.csv --covariates age,income "+constraint+" --out blocks.csv")
	if err := all.addTemplates(language, kind, name, commands); err != nil {
		return nil, err
	}
	return commands, all.write(dir)
}

var notInName = regexp.MustCompile(`[^a-z0-9]+`)

// nameFor makes a name that is safe in source, in a module path and in a shell.
func nameFor(folder string) string {
	if name := strings.Trim(notInName.ReplaceAllString(strings.ToLower(folder), "-"), "-"); name != "" {
		return name
	}
	return "matroid"
}

func (f files) addTemplates(language Language, kind Kind, name string, commands []string) error {
	parsed, err := template.ParseFS(templates, "templates/*.tmpl", path.Join("templates", string(language), string(kind), "*.tmpl"))
	if err != nil {
		return err
	}
	for _, t := range parsed.Templates() {
		var text bytes.Buffer
		if err := t.Execute(&text, map[string]any{"Name": name, "Commands": commands, "Go": language == Go, "Kind": kind, "KitFolder": kitFolder}); err != nil {
			return err
		}
		f[strings.TrimSuffix(t.Name(), ".tmpl")] = text.Bytes()
	}
	return nil
}

// addTree adds the files of tree, less its tests, under folder.
func (f files) addTree(folder string, tree fs.FS) error {
	return fs.WalkDir(tree, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.Name() == "testdata":
			return fs.SkipDir
		case !entry.IsDir() && !strings.HasSuffix(name, "_test.go"):
			f[path.Join(folder, name)], err = fs.ReadFile(tree, name)
		}
		return err
	})
}

func (f files) write(dir string) (err error) {
	names := slices.Sorted(maps.Keys(f))
	var created []string
	for _, name := range names {
		top, _, _ := strings.Cut(name, "/")
		created = append(created, filepath.Join(dir, top))
		if _, err := os.Lstat(filepath.Join(dir, top)); err == nil {
			return fmt.Errorf("%s already exists, so nothing was written: name a new or empty folder", filepath.Join(dir, top))
		}
	}
	if _, err := os.Lstat(dir); errors.Is(err, fs.ErrNotExist) {
		created = []string{dir}
	}
	for _, name := range names {
		target := filepath.Join(dir, filepath.FromSlash(name))
		if err = os.MkdirAll(filepath.Dir(target), 0o777); err == nil {
			err = os.WriteFile(target, f[name], 0o666)
		}
		if err != nil {
			for _, path := range created {
				_ = os.RemoveAll(path) // the first error is the one to report
			}
			return err
		}
	}
	return nil
}
