// Command compat records what a release promises. Its tests then hold every later
// commit to each record in testdata, with no need of the repository's history.
//
//	go run ./tools/compat CHECKOUT tools/compat/testdata/releases/NAME
//
// CHECKOUT is the source of the release. A record is written once and never edited.
package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// The parts of a record.
const (
	goFile       = "go.txt"       // the exported declarations of the library
	flagsFile    = "flags.txt"    // the subcommands, flags and flag values
	pythonFile   = "python.json"  // the names and signatures of the Python kit
	protocolFile = "plugin.proto" // the plugin protocol
	runsFile     = "runs.json"    // runs of the command, with what they printed
	storedFolder = "stored"       // the files that the release read and wrote
)

// Paths from the root of a checkout.
const (
	protocolSource = "plugins/proto/mbgm/plugin/v1/plugin.proto"
	kitSource      = "plugins/python"
	thisFolder     = "tools/compat"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 3 {
		log.Fatal("usage, in the root of a clone: go run ./tools/compat CHECKOUT RECORD")
	}
	if err := record(os.Args[1], os.Args[2]); err != nil {
		log.Fatal(err)
	}
}

func record(checkout, folder string) error {
	if _, err := os.Stat(folder); err == nil {
		return fmt.Errorf("%s exists, and a record is never rewritten: name a new folder", folder)
	}
	scratch, err := os.MkdirTemp("", "compat")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	released, err := build(checkout, scratch)
	if err != nil {
		return err
	}
	stored := filepath.Join(folder, storedFolder)
	if err := os.CopyFS(stored, os.DirFS(thisFolder+"/testdata/inputs")); err != nil {
		return err
	}
	for name, produce := range map[string]func() ([]byte, error){
		goFile:       func() ([]byte, error) { return declarations(checkout) },
		flagsFile:    func() ([]byte, error) { return []byte(strings.Join(released.usages(), "\n") + "\n"), nil },
		pythonFile:   func() ([]byte, error) { return kitNames(thisFolder, checkout, "record") },
		protocolFile: func() ([]byte, error) { return os.ReadFile(filepath.Join(checkout, protocolSource)) },
		runsFile: func() ([]byte, error) {
			runs, err := released.recordRuns(stored)
			if err != nil {
				return nil, err
			}
			return json.MarshalIndent(runs, "", "  ")
		},
	} {
		content, err := produce()
		if err == nil {
			err = os.WriteFile(filepath.Join(folder, name), content, 0o644)
		}
		if err != nil {
			return errors.Join(fmt.Errorf("%s: %w", name, err), os.RemoveAll(folder))
		}
	}
	return nil
}

// kitNames runs kitnames.py, which is in folder, on the Python kit of a checkout.
func kitNames(folder, checkout string, args ...string) ([]byte, error) {
	args = append([]string{"-B", filepath.Join(folder, "kitnames.py"), filepath.Join(checkout, kitSource)}, args...)
	return output(exec.Command("python3", args...))
}

// output runs cmd. An error holds what it wrote to standard error.
func output(cmd *exec.Cmd) ([]byte, error) {
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	printed, err := cmd.Output()
	if err != nil {
		err = fmt.Errorf("%w\n%s", err, &stderr)
	}
	return printed, err
}
