package main

import (
	"encoding/json"
	"fmt"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

const root = "../.."

// The packages and the command of this commit.
var (
	current packages
	command program
)

func TestMain(m *testing.M) {
	serveIfPlugin()
	folder, err := os.MkdirTemp("", "compat")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(folder)
	if command, err = build(root, folder); err != nil {
		log.Panic(err)
	}
	if current, err = load(root); err != nil {
		log.Panic(err)
	}
	m.Run()
}

// eachRelease runs check on one part of every record.
func eachRelease(t *testing.T, part string, check func(t *testing.T, path string)) {
	// The go command caches a pass until a file that the test itself looked at changes.
	_ = filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Name() == ".git" && entry.IsDir() {
			return fs.SkipDir
		}
		_, _ = os.Stat(path)
		return nil
	})
	records, _ := filepath.Glob("testdata/releases/*")
	if len(records) == 0 {
		t.Fatal("there is no record of a release")
	}
	for _, record := range records {
		t.Run(filepath.Base(record), func(t *testing.T) { check(t, filepath.Join(record, part)) })
	}
}

func read(t *testing.T, path string) []byte {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return content
}

func decode[T any](t *testing.T, text []byte) (value T) {
	t.Helper()
	if err := json.Unmarshal(text, &value); err != nil {
		t.Fatalf("%v in:\n%s", err, text)
	}
	return value
}

func TestFlagsKeepWorking(t *testing.T) {
	eachRelease(t, flagsFile, func(t *testing.T, path string) {
		for usage := range strings.Lines(string(read(t, path))) {
			words := strings.Fields(usage)
			flag := slices.IndexFunc(words, func(word string) bool { return word[0] == '-' })
			if words[len(words)-1] == anyValue {
				if !command.takesValue(words[:flag], words[flag]) {
					t.Errorf("%s: there is no such flag with a value", words)
				}
				continue
			}
			// An unknown subcommand prints the help of its parent.
			code, help, stderr := command.run("", slices.Insert(slices.Clone(words), flag, "--help")...)
			if code != 0 || !strings.Contains(help+stderr, strings.Join(append([]string{"  mbgm-matroid"}, words[:flag]...), " ")) {
				t.Errorf("%s: exit code %d\n%s", words, code, stderr)
			}
		}
	})
}

func TestPythonNamesKeepWorking(t *testing.T) {
	eachRelease(t, pythonFile, func(t *testing.T, path string) {
		if _, err := kitNames(".", root, "check", path); err != nil {
			t.Error(err)
		}
	})
}

func TestOnlyAddedDefaultsKeepAPythonSignature(t *testing.T) {
	const script = `from kitnames import accepts
old = ["a", "*args", "b=1", "**keywords"]
assert accepts(old, ["a", "*args", "c=2", "b=1", "**keywords"])
assert not accepts(old, ["a", "*args", "b=1", "c", "**keywords"])
assert not accepts(old, ["a", "c=2", "*args", "b=1", "**keywords"])
assert not accepts(old, ["a", "*args", "**keywords"])
assert not accepts(["a", "b=1"], ["a", "c=2", "b=1"])`
	if output, err := exec.Command("python3", "-B", "-c", script).CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, output)
	}
}

func TestStoredFilesOpenAndOutputsKeepTheirForm(t *testing.T) {
	eachRelease(t, runsFile, func(t *testing.T, path string) {
		folder := t.TempDir()
		if err := os.CopyFS(folder, os.DirFS(filepath.Join(filepath.Dir(path), storedFolder))); err != nil {
			t.Fatal(err)
		}
		for _, then := range decode[[]run](t, read(t, path)) {
			code, stdout, stderr := command.run(folder, strings.Fields(then.Args)...)
			var fault string
			switch {
			case strings.Contains(stderr, "needs Python") && os.Getenv("CI") == "":
				t.Logf("%s is not run: %s", then.Args, stderr)
			case code != then.Code:
				fault = fmt.Sprintf("exit code %d, want %d\n%s", code, then.Code, stderr)
			case then.Keeps == sameBytes:
				fault = cmp.Diff(then.Stdout, stdout)
			case then.Keeps == sameHeader:
				header, _, _ := strings.Cut(stdout, "\n")
				fault = cmp.Diff(then.Stdout, header)
			case then.Keeps == sameFields:
				fault = strings.Join(lost("", decode[any](t, []byte(then.Stdout)), decode[any](t, []byte(stdout))), "\n")
			}
			if fault != "" {
				t.Errorf("%s: %s", then.Args, fault)
			}
		}
	})
}

// lost lists the fields of the JSON value then that now lacks, or has with another type.
func lost(path string, then, now any) (faults []string) {
	if reflect.TypeOf(then) != reflect.TypeOf(now) {
		return []string{fmt.Sprintf("the field %s was a %T, and is %v", path, then, now)}
	}
	switch then := then.(type) {
	case map[string]any:
		now := now.(map[string]any)
		for name, value := range then {
			// A later solver may prove its bound otherwise. The stored summaries hold
			// verify to these two fields.
			if path == ".certificate" && (name == "rows" || name == "shared") && now[name] == nil {
				continue
			}
			faults = append(faults, lost(path+"."+name, value, now[name])...)
		}
	case []any:
		if now := now.([]any); len(then) > 0 && len(now) > 0 {
			return lost(path+"[0]", then[0], now[0])
		}
	}
	return faults
}

func TestRecordHasEveryKindOfCertificate(t *testing.T) {
	eachRelease(t, storedFolder, func(t *testing.T, folder string) {
		summaries, _ := filepath.Glob(filepath.Join(folder, "*.json"))
		var kinds []string
		for _, path := range summaries {
			kinds = append(kinds, decode[struct{ Certificate struct{ Kind string } }](t, read(t, path)).Certificate.Kind)
		}
		declared := string(read(t, filepath.Join(folder, "..", goFile)))
		for _, rest := range strings.Split(declared, ` CertificateKind = "`)[1:] {
			if kind, _, _ := strings.Cut(rest, `"`); !slices.Contains(kinds, kind) {
				t.Errorf("no stored summary has a certificate of the kind %q: add a problem that gives one", kind)
			}
		}
		if !strings.Contains(declared, ` CertificateKind = "`) {
			t.Error("the record declares no kind of certificate")
		}
	})
}
