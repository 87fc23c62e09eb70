package atomicfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// Check reports, before long work, what would stop the outputs from being
// written: one is an input, two are the same file, or one cannot be created. It
// leaves nothing behind. Empty paths are ignored, and "-" is standard output
// or input, which the shell may have tied to a file.
func Check(outputs, inputs []string) error {
	for at, output := range outputs {
		if output == "" {
			continue
		}
		for _, input := range inputs {
			if same(output, os.Stdout, input, os.Stdin) {
				return &ClashError{fmt.Sprintf("the output %q is also the input, which would be lost: write to another file", output)}
			}
		}
		for _, other := range outputs[:at] {
			if same(output, os.Stdout, other, os.Stdout) {
				return &ClashError{fmt.Sprintf("the outputs %q and %q are the same file: give each its own", other, output)}
			}
		}
		if err := probe(output); err != nil {
			return err
		}
	}
	return nil
}

// probe tries to write no bytes to path, which fails on a device that is full or a
// descriptor that is open only for reading. Pipes and sockets are left alone, since
// their readers would notice.
func probe(path string) error {
	if info, err := stat(path, os.Stdout); err == nil && info.Mode()&(fs.ModeNamedPipe|fs.ModeSocket) != 0 {
		return nil
	}
	if path == "-" {
		_, err := os.Stdout.Write(nil)
		return failure("standard output", err)
	}
	var group Group
	defer group.Discard()
	w, err := group.Create(path)
	if err == nil {
		_, err = w.Write(nil)
	}
	return err
}

// A ClashError is an output that would overwrite an input or another output.
type ClashError struct{ message string }

func (e *ClashError) Error() string { return e.message }

// same reports whether two paths are, or would become, one regular file.
func same(a string, dashA *os.File, b string, dashB *os.File) bool {
	if b == "" {
		return false
	}
	infoA, errA := stat(a, dashA)
	infoB, errB := stat(b, dashB)
	if errA == nil || errB == nil {
		return errA == nil && errB == nil && infoA.Mode().IsRegular() && os.SameFile(infoA, infoB)
	}
	targetA, errA := resolve(a)
	targetB, errB := resolve(b)
	return errA == nil && errB == nil && targetA == targetB
}

func stat(path string, dash *os.File) (fs.FileInfo, error) {
	if path == "-" {
		return dash.Stat()
	}
	return os.Stat(path)
}

// isStream reports whether path is a device, a pipe, or a descriptor that the
// shell has opened.
func isStream(path string) bool {
	info, err := os.Stat(path)
	if err != nil || info.IsDir() {
		return false
	}
	return !info.Mode().IsRegular() || path == "/dev/stdout" || path == "/dev/stderr" || strings.HasPrefix(path, "/dev/fd/")
}

// resolve returns the absolute path that writing to path would reach, even
// through a link to a file that does not exist yet.
func resolve(path string) (string, error) {
	const mostLinks = 40
	for range mostLinks {
		folder, name := filepath.Split(path)
		folder, err := filepath.EvalSymlinks(folder + ".")
		if errors.Is(err, fs.ErrNotExist) {
			return "", errors.New("its folder does not exist")
		} else if err != nil {
			return "", err
		}
		path = filepath.Join(folder, name)
		link, err := os.Readlink(path)
		if err != nil {
			return filepath.Abs(path)
		}
		path = link
		if !filepath.IsAbs(link) {
			path = folder + string(filepath.Separator) + link
		}
	}
	return "", errors.New("it is a loop of symbolic links")
}
