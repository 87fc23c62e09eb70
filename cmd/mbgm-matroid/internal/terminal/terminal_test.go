package terminal

import (
	"fmt"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/google/go-cmp/cmp"
)

func TestEscapeWhereverWritesAreCut(t *testing.T) {
	const text = "naïve\t名前\r\n\x1b]0;title\a\rover\u009b\u202e\xff end\n"
	const want = "naïve\t名前\n" + `\x1b]0;title\a\rover\u009b\u202e\xff end` + "\n"
	for cut := range len(text) {
		var got strings.Builder
		w := Escape(&got)
		fmt.Fprint(w, text[:cut])
		fmt.Fprint(w, text[cut:])
		if diff := cmp.Diff(want, got.String()); diff != "" {
			t.Errorf("cut at %d:\n%s", cut, diff)
		}
	}
}

func TestStatus(t *testing.T) {
	const erased = "\r           \r"
	for name, c := range map[string]struct {
		width int
		lasts time.Duration
		want  string
	}{
		"in a pipe":     {0, time.Minute, "note\n"},
		"a short run":   {80, 900 * time.Millisecond, "note\n"},
		"a long run":    {80, 1100 * time.Millisecond, "\r1s  solving" + erased + "note\n"},
		"a narrow line": {7, 1100 * time.Millisecond, "\r1s  so\r      \rnote\n"},
	} {
		synctest.Test(t, func(t *testing.T) {
			var got strings.Builder
			status := NewStatus(&got, c.width)
			status.Set("reading")
			status.Set("solving")
			time.Sleep(c.lasts)
			fmt.Fprintln(status, "note")
			status.Stop()
			time.Sleep(time.Minute)
			if diff := cmp.Diff(c.want, got.String()); diff != "" {
				t.Errorf("%s:\n%s", name, diff)
			}
		})
	}
}
