//go:build unix

package atomicfile

import (
	"io"
	"os"
	"testing"

	"golang.org/x/sys/unix"
)

func TestLinksAndModesAreKept(t *testing.T) {
	inFolder(t)
	check(t, os.Chmod("old", 0o662))
	check(t, os.Symlink("old", "link"))
	check(t, os.Symlink("new", "dangling"))
	if Check([]string{"link"}, []string{"old"}) == nil || Check([]string{"dangling", "new"}, nil) == nil {
		t.Error("a link hid that two paths are one file")
	}
	check(t, started(t, "link", "dangling").Commit())
	folderHolds(t, map[string]string{"old": "after", "link": "after", "new": "after", "dangling": "after"})
	info, err := os.Stat("old")
	check(t, err)
	if info.Mode() != 0o662 {
		t.Errorf("the mode is now %v", info.Mode())
	}
}

func TestPipeIsWrittenDirectly(t *testing.T) {
	inFolder(t)
	check(t, unix.Mkfifo("pipe", 0o600))
	check(t, Check([]string{"pipe"}, nil)) // must not wait for a reader
	r, err := os.OpenFile("pipe", os.O_RDONLY|unix.O_NONBLOCK, 0)
	check(t, err)
	check(t, started(t, "pipe").Commit())
	got, err := io.ReadAll(r)
	check(t, err)
	check(t, r.Close())
	if string(got) != "after" {
		t.Errorf("read %q", got)
	}
}
