package atomicfile

import (
	"errors"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// inFolder moves to an empty folder, and puts a file named old there.
func inFolder(t *testing.T) {
	t.Helper()
	t.Chdir(t.TempDir())
	check(t, os.WriteFile("old", []byte("before"), 0o600))
}

func folderHolds(t *testing.T, want map[string]string) {
	t.Helper()
	entries, err := os.ReadDir(".")
	check(t, err)
	got := map[string]string{}
	for _, entry := range entries {
		content, err := os.ReadFile(entry.Name())
		check(t, err)
		got[entry.Name()] = string(content)
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func started(t *testing.T, paths ...string) *Group {
	t.Helper()
	group := &Group{}
	for _, path := range paths {
		w, err := group.Create(path)
		check(t, err)
		_, err = io.WriteString(w, "after")
		check(t, err)
	}
	return group
}

func TestCommit(t *testing.T) {
	inFolder(t)
	group := started(t, "old", "new")
	if _, err := os.Stat("new"); err == nil {
		t.Error("the file appeared before Commit")
	}
	check(t, group.Commit())
	group.Discard()
	folderHolds(t, map[string]string{"old": "after", "new": "after"})
}

func TestNothingIsLeftHalfWritten(t *testing.T) {
	inFolder(t)
	started(t, "old", "new").Discard()
	interrupted := started(t, "old", "new")
	DiscardAll()
	if interrupted.Commit() == nil {
		t.Error("Commit succeeded after DiscardAll")
	}
	if err := Write("old", func(io.Writer) error { return io.ErrShortWrite }); !errors.Is(err, io.ErrShortWrite) {
		t.Errorf("got %v", err)
	}
	folderHolds(t, map[string]string{"old": "before"})
}

func TestCheck(t *testing.T) {
	inFolder(t)
	check(t, os.Link("old", "linked"))
	check(t, os.WriteFile("locked", nil, 0o400))
	check(t, Check([]string{"new", "", os.DevNull, os.DevNull, "other"}, []string{"old", ""}))
	for outputs, message := range map[string]string{
		"./old":      "also the input",
		"linked":     "also the input",
		"new ./new":  "the same file",
		"absent/new": "folder does not exist",
		".":          "it is a folder",
		"new/":       "folder",
		"locked":     "read-only",
	} {
		if err := Check(strings.Fields(outputs), []string{"old"}); err == nil || !strings.Contains(err.Error(), message) {
			t.Errorf("%s: got %v, want %q", outputs, err, message)
		}
	}
	folderHolds(t, map[string]string{"old": "before", "linked": "before", "locked": ""})
}
