// Package atomicfile writes files whole or not at all.
//
//	var group atomicfile.Group
//	defer group.Discard()
//	w, err := group.Create(path)
//	…
//	return group.Commit()
//
// The bytes go to a hidden file beside the target, which Commit renames. A
// symbolic link is followed, and a file that is replaced keeps its permissions.
// A device or pipe cannot be replaced, so it is written directly.
package atomicfile

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
)

// unfinished holds the hidden files of all groups, for [DiscardAll].
var unfinished = struct {
	sync.Mutex
	files map[*os.File]bool
}{files: map[*os.File]bool{}}

// A Group is a set of files that appear together. The zero value is ready.
type Group struct{ files []*file }

type file struct {
	out    *os.File
	path   string // as the user gave it
	target string // what out is renamed to; empty if it is written directly
}

func (f *file) Write(p []byte) (int, error) {
	n, err := f.out.Write(p)
	return n, failure(f.path, err)
}

// failure words err in terms of the user's path, not the hidden file's.
func failure(path string, err error) error {
	if err == nil {
		return nil
	}
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return fmt.Errorf("cannot write %q: %w", path, err)
}

// Create starts the file at path. The writer is not buffered.
func (g *Group) Create(path string) (io.Writer, error) {
	f, err := create(path)
	if err != nil {
		return nil, failure(path, err)
	}
	g.files = append(g.files, f)
	return f, nil
}

func create(path string) (*file, error) {
	if isStream(path) {
		out, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
		return &file{out: out, path: path}, err
	}
	target, err := resolve(path)
	if err != nil {
		return nil, err
	}
	mode, replaces := fs.FileMode(0o666), false
	if old, err := os.Stat(target); err == nil {
		if old.IsDir() {
			return nil, errors.New("it is a folder")
		}
		mode, replaces = old.Mode().Perm(), true
		if mode&0o222 == 0 {
			return nil, errors.New("it is read-only")
		}
	} else if !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	unfinished.Lock()
	defer unfinished.Unlock()
	hidden := filepath.Join(filepath.Dir(target), ".mbgm-"+rand.Text()[:12]+".tmp")
	out, err := os.OpenFile(hidden, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return nil, err
	}
	unfinished.files[out] = true
	if replaces {
		_ = out.Chmod(mode) // undoes the umask, where the file system has modes
	}
	return &file{out, path, target}, nil
}

// Commit puts the files in place, once all are safely on disk.
func (g *Group) Commit() error {
	defer g.Discard()
	for _, f := range g.files {
		if f.target != "" {
			if err := f.out.Sync(); err != nil && !errors.Is(err, errors.ErrUnsupported) {
				return failure(f.path, err)
			}
		}
		if err := f.out.Close(); err != nil {
			return failure(f.path, err)
		}
	}
	unfinished.Lock() // so that DiscardAll comes before all renames or after all
	defer unfinished.Unlock()
	for _, f := range g.files {
		if f.target != "" {
			if err := os.Rename(f.out.Name(), f.target); err != nil {
				return failure(f.path, err)
			}
			delete(unfinished.files, f.out)
		}
	}
	return nil
}

// Discard removes the files that are not committed.
func (g *Group) Discard() {
	unfinished.Lock()
	defer unfinished.Unlock()
	for _, f := range g.files {
		discard(f.out)
	}
	g.files = nil
}

// DiscardAll removes the uncommitted files of every group, whose Commit then
// fails. A signal handler calls it before it ends the process.
func DiscardAll() {
	unfinished.Lock()
	defer unfinished.Unlock()
	for out := range unfinished.files {
		discard(out)
	}
}

func discard(out *os.File) {
	_ = out.Close() // it may be closed already, and its bytes are not wanted
	if unfinished.files[out] {
		_ = os.Remove(out.Name())
		delete(unfinished.files, out)
	}
}

// Write makes one file from what write produces.
func Write(path string, write func(io.Writer) error) error {
	var group Group
	defer group.Discard()
	w, err := group.Create(path)
	if err != nil {
		return err
	}
	if err := write(w); err != nil {
		return err
	}
	return group.Commit()
}
