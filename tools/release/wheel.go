package main

import (
	"bytes"
	"crypto/sha256"
	"encoding/base64"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/mbgm/mbgm-matroid/plugins/python"
)

const pythonPackage = "mbgm_matroid"

// A pythonKit is what the wheels of all platforms share.
type pythonKit struct {
	source   []entry
	licence  entry
	metadata string // the fields that pyproject.toml gives
}

var quoted = regexp.MustCompile(`"([^"]*)"`)

// readKit reads the Python package of the clone at root.
func readKit(root string) (*pythonKit, error) {
	licence, err := os.ReadFile(filepath.Join(root, "LICENSE"))
	if err != nil {
		return nil, err
	}
	project, err := os.ReadFile(filepath.Join(root, "plugins", "python", "pyproject.toml"))
	if err != nil {
		return nil, err
	}
	kit := &pythonKit{licence: entry{"LICENSE", 0o644, licence}}
	for _, field := range [][2]string{{"description", "Summary"}, {"requires-python", "Requires-Python"}, {"dependencies", "Requires-Dist"}} {
		line := regexp.MustCompile(`(?m)^` + field[0] + ` = .*["\]]$`).Find(project)
		if line == nil {
			return nil, fmt.Errorf("pyproject.toml must give %s on one line", field[0])
		}
		for _, value := range quoted.FindAllSubmatch(line, -1) {
			kit.metadata += fmt.Sprintf("%s: %s\n", field[1], value[1])
		}
	}
	return kit, fs.WalkDir(python.Kit(), pythonPackage, func(name string, file fs.DirEntry, err error) error {
		if err != nil || file.IsDir() {
			return err
		}
		content, err := fs.ReadFile(python.Kit(), name)
		kit.source = append(kit.source, entry{name, 0o644, content})
		return err
	})
}

// wheel returns a wheel that carries command, and installs it under its own name too.
func (k *pythonKit) wheel(tags []string, goVersion string, command, notices entry) (entry, error) {
	version := pythonVersion(goVersion)
	info := fmt.Sprintf("%s-%s.dist-info", pythonPackage, version)
	about := "Wheel-Version: 1.0\nGenerator: " + program + "\nRoot-Is-Purelib: false\n"
	for _, tag := range tags {
		about += "Tag: py3-none-" + tag + "\n"
	}
	entries := append(slices.Clone(k.source), entry{path.Join(pythonPackage, "bin", command.path), command.mode, command.content})
	for _, e := range []entry{
		k.licence, notices,
		{"METADATA", 0o644, fmt.Appendf(nil, "Metadata-Version: 2.1\nName: %s\nVersion: %s\nLicense: MIT\n%s", program, version, k.metadata)},
		{"WHEEL", 0o644, []byte(about)},
		{"entry_points.txt", 0o644, fmt.Appendf(nil, "[console_scripts]\n%s = %s._command:main\n", program, pythonPackage)},
	} {
		entries = append(entries, entry{path.Join(info, e.path), e.mode, e.content})
	}
	record := entry{path: path.Join(info, "RECORD"), mode: 0o644}
	for _, e := range entries {
		sum := sha256.Sum256(e.content)
		record.content = fmt.Appendf(record.content, "%s,sha256=%s,%d\n", e.path, base64.RawURLEncoding.EncodeToString(sum[:]), len(e.content))
	}
	record.content = fmt.Appendf(record.content, "%s,,\n", record.path)
	var archive bytes.Buffer
	err := writeZip(&archive, "", append(entries, record))
	name := fmt.Sprintf("%s-%s-py3-none-%s.whl", pythonPackage, version, strings.Join(tags, "."))
	return entry{name, 0o644, archive.Bytes()}, err
}

var (
	semantic   = regexp.MustCompile(`^(?:v(\d+\.\d+\.\d+))?(-?)(.*)$`)
	candidate  = regexp.MustCompile(`^(a|b|rc)(?:lpha|eta)?\.?(\d+)$`)
	wordInName = regexp.MustCompile(`[a-z0-9]+`)
)

// pythonVersion spells a module's version as Python does. A commit with no tag
// becomes a development release.
func pythonVersion(goVersion string) string {
	parts := semantic.FindStringSubmatch(strings.ToLower(goVersion))
	release, early, rest := parts[1], parts[2] != "", parts[3]
	switch stage := candidate.FindStringSubmatch(rest); {
	case stage != nil:
		return release + stage[1] + stage[2]
	case release == "":
		release = "0.dev0"
	case early:
		release += ".dev0"
	}
	return strings.TrimSuffix(release+"+"+strings.Join(wordInName.FindAllString(rest, -1), "."), "+")
}
