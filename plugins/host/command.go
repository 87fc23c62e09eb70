package host

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
)

// A command is how to run a plugin.
type command struct {
	path   string // absolute
	python string // the interpreter, or empty for an executable
	env    []string
}

// resolve checks the plugin's file and finds what runs it.
func resolve(ctx context.Context, config Config) (command, error) {
	path, err := filepath.Abs(config.Path)
	if err != nil {
		return command{}, err
	}
	isPython := strings.EqualFold(filepath.Ext(path), ".py")
	if runtime.GOOS == "windows" && !isPython {
		if found, err := exec.LookPath(path); err == nil {
			path = found // with its ".exe"
		}
	}
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return command{}, errors.New("no such file")
	case err != nil:
		return command{}, err
	case !info.Mode().IsRegular():
		return command{}, errors.New("is not a file: name the built program, or the .py file")
	case filepath.Ext(path) == ".go":
		return command{}, errors.New("is Go source: run go build, and name the program that it writes")
	case !isPython && runtime.GOOS != "windows" && info.Mode()&0o111 == 0:
		return command{}, errors.New("is not executable: if it is a program, run chmod +x on it")
	}
	if config.SHA256 != "" {
		if err := checkSum(path, config.SHA256); err != nil {
			return command{}, err
		}
	}
	if !isPython {
		return command{path: path}, nil
	}
	python, err := findPython(ctx, config.Python)
	return command{path: path, python: python, env: []string{"PYTHONUNBUFFERED=1", "PYTHONIOENCODING=utf-8"}}, err
}

// checkSum does the work of go-plugin's SecureConfig, which would hash the
// interpreter in place of a Python plugin.
func checkSum(path, want string) error {
	if sum, err := hex.DecodeString(want); err != nil || len(sum) != sha256.Size {
		return fmt.Errorf("%q is no SHA-256 checksum, which has 64 hexadecimal digits", want)
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	hash := sha256.New()
	if _, err := io.Copy(hash, file); err != nil {
		return err
	}
	if got := hex.EncodeToString(hash.Sum(nil)); !strings.EqualFold(got, want) {
		return fmt.Errorf("was not run: its SHA-256 checksum is %s, not the pinned %s", got, want)
	}
	return nil
}
