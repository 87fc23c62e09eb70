// Command release builds the archives and Python wheels of a release, and a list
// of their checksums. Run it from the root of a clone:
//
//	go run ./tools/release [-out dist] [OS/ARCH]...
//
// The version is the clone's tag. The same commit and Go version give the same
// bytes.
package main

import (
	"bytes"
	"crypto/sha256"
	"debug/buildinfo"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

const program = "mbgm-matroid"

var platforms = []string{"linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64"}

func main() {
	out := flag.String("out", "dist", "the folder for the archives")
	flag.Parse()
	log.SetFlags(0)
	if flag.NArg() > 0 {
		platforms = flag.Args()
	}
	if err := release(*out, platforms); err != nil {
		log.Fatal(err)
	}
}

func release(out string, platforms []string) error {
	manual, err := tracked("LICENSE", "README.md", "docs/*.md", "docs/*.svg", "docs/*.png", "examples")
	if err != nil {
		return err
	}
	module, err := exampleModule(".")
	if err != nil {
		return err
	}
	manual = append(manual, module...)
	kit, err := readKit(".")
	if err != nil {
		return err
	}
	if err := os.MkdirAll(out, 0o755); err != nil {
		return err
	}
	var sums bytes.Buffer
	for _, platform := range platforms {
		files, err := pack(platform, manual, kit)
		if err != nil {
			return fmt.Errorf("%s: %w", platform, err)
		}
		for _, file := range files {
			if err := os.WriteFile(filepath.Join(out, file.path), file.content, file.mode); err != nil {
				return err
			}
			fmt.Println(filepath.Join(out, file.path))
			fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(file.content), file.path)
		}
	}
	return os.WriteFile(filepath.Join(out, "SHA256SUMS"), sums.Bytes(), 0o644)
}

// pack returns one platform's archive, and its wheel if Python has a tag for it.
func pack(platform string, manual []entry, kit *pythonKit) ([]entry, error) {
	system, architecture, ok := strings.Cut(platform, "/")
	if !ok {
		return nil, fmt.Errorf("name a platform as in %s", platforms[0])
	}
	env := []string{"CGO_ENABLED=0", "GOOS=" + system, "GOARCH=" + architecture}
	binary, err := build(env)
	if err != nil {
		return nil, err
	}
	info, err := buildinfo.Read(bytes.NewReader(binary))
	if err != nil {
		return nil, err
	}
	notices, err := licences(env)
	if err != nil {
		return nil, err
	}
	executable, suffix, write := program, ".tar.gz", writeTar
	if system == "windows" {
		executable, suffix, write = program+".exe", ".zip", writeZip
	}
	folder := strings.Join([]string{program, strings.Trim(info.Main.Version, "()"), system, architecture}, "_")
	command, terms := entry{executable, 0o755, binary}, entry{"THIRD_PARTY_LICENSES", 0o644, notices}
	var archive bytes.Buffer
	if err := write(&archive, folder, append([]entry{command, terms}, manual...)); err != nil {
		return nil, err
	}
	files := []entry{{folder + suffix, 0o644, archive.Bytes()}}
	tags, err := wheelTags(platform, binary)
	if tags == nil {
		return files, err
	}
	wheel, err := kit.wheel(tags, info.Main.Version, command, terms)
	return append(files, wheel), err
}

func build(env []string) ([]byte, error) {
	scratch, err := os.MkdirTemp("", program)
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(scratch)
	path := filepath.Join(scratch, program)
	if _, err := lines(env, "go", "build", "-buildvcs=true", "-trimpath", "-ldflags=-s -w", "-o", path, "./cmd/"+program); err != nil {
		return nil, err
	}
	return os.ReadFile(path)
}

// licences gathers the terms of the modules that the binary contains.
func licences(env []string) ([]byte, error) {
	const format = `{{with .Module}}{{if not .Main}}{{.Path}}@{{.Version}} {{.Dir}}{{end}}{{else}}Go {{.Root}}{{end}}`
	modules, err := lines(env, "go", "list", "-deps", "-f", format, "./cmd/"+program)
	if err != nil {
		return nil, err
	}
	slices.Sort(modules)
	var notices bytes.Buffer
	for _, module := range slices.Compact(modules) {
		name, folder, _ := strings.Cut(module, " ")
		files, err := os.ReadDir(folder)
		if err != nil {
			return nil, err
		}
		for _, file := range files {
			stem, _, _ := strings.Cut(strings.ToUpper(file.Name()), ".")
			stem, _, _ = strings.Cut(stem, "-") // as in LICENSE-MIT and LICENSE-3RD-PARTY
			if file.IsDir() || !slices.Contains([]string{"LICENSE", "LICENCE", "COPYING", "NOTICE"}, stem) {
				continue
			}
			terms, err := os.ReadFile(filepath.Join(folder, file.Name()))
			if err != nil {
				return nil, err
			}
			fmt.Fprintf(&notices, "==== %s: %s ====\n\n%s\n", name, file.Name(), terms)
		}
	}
	return notices.Bytes(), nil
}

// tracked reads the files that git tracks under the given patterns.
func tracked(patterns ...string) ([]entry, error) {
	paths, err := lines(nil, "git", append([]string{"ls-files", "--"}, patterns...)...)
	if err != nil {
		return nil, err
	}
	entries := make([]entry, len(paths))
	for i, path := range paths {
		content, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		entries[i] = entry{path, 0o644, content}
	}
	return entries, nil
}

// lines runs a program with more in its environment, and returns the lines that
// it prints.
func lines(env []string, name string, args ...string) ([]string, error) {
	cmd := exec.Command(name, args...)
	cmd.Env, cmd.Stderr = append(os.Environ(), env...), os.Stderr
	out, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("%s %s: %w", name, args[0], err)
	}
	return strings.FieldsFunc(string(out), func(r rune) bool { return r == '\n' }), nil
}
