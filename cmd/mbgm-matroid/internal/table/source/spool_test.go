package source

import (
	"bytes"
	"strings"
	"testing"
)

func TestUnpackingIsLimited(t *testing.T) {
	_, err := new(Files).spoolFrom(t.Context(), bytes.NewReader(bytes.Repeat([]byte("1\n"), 1<<20)), 1<<20)
	if err == nil || !strings.Contains(err.Error(), "more than 1 MiB") {
		t.Errorf("got %v, want an error that names the limit", err)
	}
	for packed, want := range map[int64]int64{1: 256 << 20, 1 << 26: 200 << 26, 1 << 40: 64 << 30} {
		if got := UnpackLimit(packed); got != want {
			t.Errorf("UnpackLimit(%d) = %d, want %d", packed, got, want)
		}
	}
}
